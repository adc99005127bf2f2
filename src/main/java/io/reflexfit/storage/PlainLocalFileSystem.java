package io.reflexfit.storage;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;

/**
 * The local disk without Hadoop's side files of checksums. Unlike Hadoop's own, it creates a file
 * in one step with the check that none exists, and forces it to disk as it is closed.
 */
final class PlainLocalFileSystem extends RawLocalFileSystem {
  private static final int BUFFER_BYTES = 1 << 16;

  PlainLocalFileSystem(Configuration hadoop) throws IOException {
    initialize(URI.create("file:///"), hadoop);
  }

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    File file = pathToFile(path);
    File parent = file.getParentFile();
    if (parent != null && !parent.isDirectory()) {
      Files.createDirectories(parent.toPath());
    }
    if (!overwrite) {
      try {
        Files.createFile(file.toPath());
      } catch (java.nio.file.FileAlreadyExistsException e) {
        throw new FileAlreadyExistsException("'" + file + "' exists already");
      }
    }
    return new FSDataOutputStream(new BufferedOutputStream(new Forced(file), BUFFER_BYTES), null);
  }

  void force(Path folder) {
    try (FileChannel names = FileChannel.open(pathToFile(folder).toPath())) {
      names.force(true);
    } catch (IOException e) {
      // The folder is not there, or its file system cannot force one, as on Windows.
    }
  }

  /** Its failures name the file, which the system's own do not. */
  private static final class Forced extends OutputStream {
    private final File file;
    private final FileOutputStream out;
    private boolean closed;

    Forced(File file) throws IOException {
      this.file = file;
      this.out = new FileOutputStream(file);
    }

    @Override
    public void write(int value) throws IOException {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        // The JVM copies each write to native memory, which is fresh and slow if it is long.
        for (int done = 0; done < length; done += BUFFER_BYTES) {
          out.write(bytes, offset + done, Math.min(BUFFER_BYTES, length - done));
        }
      } catch (IOException e) {
        throw named(e);
      }
    }

    @Override
    public void close() throws IOException {
      if (!closed) {
        closed = true;
        try (out) {
          if (!UnforcedFiles.take(file.toPath())) {
            out.getChannel().force(false);
          }
        } catch (IOException e) {
          throw named(e);
        }
      }
    }

    private IOException named(IOException failure) {
      return new IOException(file + ": " + failure.getMessage(), failure);
    }
  }
}
