package io.reflexfit.storage;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import org.apache.hadoop.fs.FSInputStream;

/** A local file's bytes, without the statistics that make Hadoop's own stream slow to open. */
final class LocalInput extends FSInputStream {
  private final RandomAccessFile file;
  private long position;

  LocalInput(File path) throws IOException {
    file = new RandomAccessFile(path, "r");
  }

  @Override
  public void seek(long target) throws IOException {
    if (target < 0) {
      throw new EOFException("Cannot seek to " + target);
    }
    file.seek(target);
    position = target;
  }

  @Override
  public long getPos() {
    return position;
  }

  @Override
  public boolean seekToNewSource(long target) {
    return false;
  }

  @Override
  public int available() throws IOException {
    return (int) Math.max(0, Math.min(Integer.MAX_VALUE, file.length() - position));
  }

  @Override
  public int read() throws IOException {
    int value = file.read();
    position += value < 0 ? 0 : 1;
    return value;
  }

  /** In parts, for the reason that {@link ForcedOutput} writes so. */
  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = file.read(into, offset, Math.min(length, ForcedOutput.BUFFER_BYTES));
    position += Math.max(0, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
