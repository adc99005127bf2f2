package io.reflexfit.input;

import io.reflexfit.storage.Folder;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.jspecify.annotations.Nullable;

/**
 * One reading of a file, up to its listed length. It sums the bytes as they pass, so that the
 * checksum costs no second reading. And it remembers a failure of the file system, which a decoder
 * would report as damage.
 */
final class FileBytes {
  private static final int GAP_BYTES = 1 << 16;

  private final Folder.Io<FSDataInputStream> opener;
  private final long length;
  private final CRC32C crc = new CRC32C();
  private long summedFrom;
  private long summed;
  private long sumUntil;
  private @Nullable IOException failure;

  FileBytes(Folder.Io<FSDataInputStream> opener, long length) {
    this.opener = opener;
    this.length = length;
  }

  long length() {
    return length;
  }

  /** Chooses the stretch to sum. It is read only once if the reader goes through it forward. */
  void sum(long from, long until) {
    summedFrom = from;
    summed = from;
    sumUntil = until;
  }

  long summedBytes() {
    return sumUntil - summedFrom;
  }

  /** The stretch's checksum, for which it reads what the reader left out at the end. */
  long checksum() throws IOException {
    if (summed < sumUntil) {
      try (Cursor in = open()) {
        in.seek(sumUntil);
      }
    }
    return crc.getValue();
  }

  @Nullable IOException failure() {
    return failure;
  }

  Cursor open() throws IOException {
    return new Cursor(watched(opener));
  }

  private <T> T watched(Folder.Io<T> action) throws IOException {
    try {
      return action.get();
    } catch (IOException | FSError | UncheckedIOException e) {
      failure = e instanceof IOException io ? io : new IOException(e.getMessage(), e);
      throw failure;
    }
  }

  /** A stream that can seek. */
  final class Cursor extends InputStream {
    private final FSDataInputStream in;
    private long position;

    private Cursor(FSDataInputStream in) {
      this.in = in;
    }

    long position() {
      return position;
    }

    void seek(long target) throws IOException {
      if (target < 0 || target > length) {
        throw new EOFException("it points outside itself");
      }
      if (summed < target && target <= sumUntil) {
        position = summed;
        byte[] gap = new byte[GAP_BYTES];
        while (position < target) {

          readNBytes(gap, 0, (int) Math.min(gap.length, target - position));
        }
      }
      position = target;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int most) throws IOException {
      int wanted = (int) Math.min(most, length - position);
      if (wanted == 0) {
        return most == 0 ? 0 : -1;
      }
      int count = watched(() -> fetch(into, offset, wanted));
      long end = Math.min(position + count, sumUntil);
      if (position <= summed && summed < end) {
        crc.update(into, offset + (int) (summed - position), (int) (end - summed));
        summed = end;
      }
      position += count;
      return count;
    }

    private int fetch(byte[] into, int offset, int wanted) throws IOException {
      if (in.getPos() != position) {
        in.seek(position);
      }
      int count = in.read(into, offset, wanted);
      if (count < 0) {
        throw new EOFException("it has become shorter since it was listed");
      }
      return count;
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
