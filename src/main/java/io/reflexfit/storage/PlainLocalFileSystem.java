package io.reflexfit.storage;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.BufferedFSInputStream;
import org.apache.hadoop.fs.FSDataInputStream;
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

  PlainLocalFileSystem(Configuration hadoop) throws IOException {
    initialize(URI.create("file:///"), hadoop);
  }

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    ForcedOutput out = new ForcedOutput(begin(path, overwrite));
    return new FSDataOutputStream(new BufferedOutputStream(out, ForcedOutput.BUFFER_BYTES), null);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    return new FSDataInputStream(
        new BufferedFSInputStream(new LocalInput(pathToFile(path)), buffer));
  }

  /** A new file that is not to be read soon. */
  OutputStream createUncached(Path path) throws IOException {
    File file = begin(path, false);
    return new UncachedOutput(file.toPath(), new ForcedOutput(file));
  }

  private File begin(Path path, boolean overwrite) throws IOException {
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
    return file;
  }

  void force(Path folder) {
    try (FileChannel names = FileChannel.open(pathToFile(folder).toPath())) {
      names.force(true);
    } catch (IOException e) {
      // The folder is not there, or its file system cannot force one, as on Windows.
    }
  }
}
