package io.reflexfit.storage;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/**
 * A local file that is forced to disk as it is closed. Its failures name it, unlike the system's.
 */
final class ForcedOutput extends OutputStream {
  static final int BUFFER_BYTES = 1 << 16;

  private final File file;
  private final FileOutputStream out;
  private boolean closed;

  ForcedOutput(File file) throws IOException {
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

  /** Writes all that remains of the bytes. */
  void writeAt(long position, ByteBuffer bytes) throws IOException {
    try {
      for (long at = position; bytes.hasRemaining(); ) {
        at += out.getChannel().write(bytes, at);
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
