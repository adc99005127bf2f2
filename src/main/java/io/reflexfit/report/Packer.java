package io.reflexfit.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes the digest's values into a growing buffer; its static methods read them back. */
final class Packer {
  private static final int LONGEST_TEXT = 400;

  private ByteBuffer buffer = ByteBuffer.allocate(256);

  /** The buffer, with room for this many more bytes. */
  ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity() + bytes).put(buffer.flip());
    }
    return buffer;
  }

  Packer whole(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  Packer count(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  Packer bytes(byte[] values) {
    count(values.length).room(values.length).put(values);
    return this;
  }

  Packer text(String text) {
    return bytes(shortened(text, LONGEST_TEXT).getBytes(UTF_8));
  }

  Packer exact(double... values) {
    count(values.length);
    for (double value : values) {
      room(Double.BYTES).putDouble(value);
    }
    return this;
  }

  /** Enough to draw: floats, shifted and scaled so that no unit or offset costs them digits. */
  Packer rough(double[] values) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      low = Double.isFinite(value) ? Math.min(low, value) : low;
      high = Double.isFinite(value) ? Math.max(high, value) : high;
    }
    double offset = low > 0 ? low : Math.min(high, 0);
    double scale = Math.max(Math.max(high - offset, offset - low), Double.MIN_NORMAL);
    ByteBuffer out = exact(offset, scale).count(values.length).room(Float.BYTES * values.length);
    for (double value : values) {
      out.putFloat((float) ((value - offset) / scale));
    }
    return this;
  }

  byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  static String shortened(String text, int longest) {
    return text.length() > longest ? text.substring(0, longest) + "…" : text;
  }

  /** A count of things that follow, which a damaged digest must not turn into a huge array. */
  static int readCount(ByteBuffer in) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining()) {
      throw new IllegalArgumentException("A count of " + count + " exceeds the data");
    }
    return count;
  }

  static byte[] readBytes(ByteBuffer in) {
    byte[] values = new byte[readCount(in)];
    in.get(values);
    return values;
  }

  static String readText(ByteBuffer in) {
    return new String(readBytes(in), UTF_8);
  }

  static double[] readExact(ByteBuffer in) {
    double[] values = new double[readCount(in)];
    Arrays.setAll(values, i -> in.getDouble());
    return values;
  }

  /** At least so many values: a digest of format 1 has fewer results, and the rest are NaN. */
  static double[] readExact(ByteBuffer in, int least) {
    double[] stored = readExact(in);
    double[] values = Arrays.copyOf(stored, Math.max(least, stored.length));
    Arrays.fill(values, stored.length, values.length, Double.NaN);
    return values;
  }

  static double[] readRough(ByteBuffer in) {
    double[] frame = readExact(in);
    double[] values = new double[readCount(in)];
    Arrays.setAll(values, i -> frame[0] + frame[1] * in.getFloat());
    return values;
  }
}
