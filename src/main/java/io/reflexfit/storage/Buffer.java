package io.reflexfit.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Little-endian bytes that grow as they are written. */
@Internal
public final class Buffer {
  private ByteBuffer bytes = reading(new byte[4096]);

  public static ByteBuffer reading(byte[] content) {
    return ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static String text(ByteBuffer in) {
    byte[] text = new byte[in.getInt()];
    in.get(text);
    return new String(text, UTF_8);
  }

  public static double[] doubles(ByteBuffer in, int length) {
    double[] values = new double[length];
    in.asDoubleBuffer().get(values);
    in.position(in.position() + length * Double.BYTES);
    return values;
  }

  /** The underlying buffer, with room for at least this many more bytes. */
  public ByteBuffer room(int needed) {
    if (bytes.remaining() < needed) {
      int capacity = Math.toIntExact(Math.max((long) size() + needed, size() * 3L / 2));
      bytes = reading(new byte[capacity]).put(bytes.flip());
    }
    return bytes;
  }

  public void putByte(int value) {
    room(1).put((byte) value);
  }

  public void putInt(int value) {
    room(Integer.BYTES).putInt(value);
  }

  public void putLong(long value) {
    room(Long.BYTES).putLong(value);
  }

  public void putDouble(double value) {
    room(Double.BYTES).putDouble(value);
  }

  public void putText(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    room(Integer.BYTES + encoded.length).putInt(encoded.length).put(encoded);
  }

  public void putDoubles(double[] values) {
    ByteBuffer out = room(values.length * Double.BYTES);
    out.asDoubleBuffer().put(values);
    out.position(out.position() + values.length * Double.BYTES);
  }

  public int size() {
    return bytes.position();
  }

  /** The backing array, valid up to {@link #size} and until the next write. */
  @SuppressWarnings("ByteBufferBackingArray") // always wraps a whole array
  public byte[] array() {
    return bytes.array();
  }

  public byte[] toBytes() {
    return Arrays.copyOf(array(), size());
  }

  public void clear() {
    bytes.clear();
  }
}
