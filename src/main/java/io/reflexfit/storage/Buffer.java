package io.reflexfit.storage;

import io.reflexfit.Internal;
import io.reflexfit.memory.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Little-endian bytes that grow as they are written. */
@Internal
public final class Buffer {
  private static final VarHandle FLOATS =
      MethodHandles.byteArrayViewVarHandle(float[].class, ByteOrder.LITTLE_ENDIAN);

  private ByteBuffer bytes = reading(new byte[256]);

  public static ByteBuffer reading(byte[] content) {
    return ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static String text(ByteBuffer in) {
    return Bytes.getText(in);
  }

  public static double[] doubles(ByteBuffer in, int length) {
    return Bytes.getAll(in, length);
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
    Bytes.putText(room(Bytes.roomFor(text)), text);
  }

  /** All that another holds. */
  public void put(Buffer other) {
    room(other.size()).put(other.array(), 0, other.size());
  }

  public void putDoubles(double[] values) {
    Bytes.putAll(room(values.length * Double.BYTES), values);
  }

  /** Each rounded to a float. */
  public void putFloats(double[] values, int from, int to) {
    ByteBuffer out = room((to - from) * Float.BYTES);
    int at = out.position();
    byte[] array = array();
    for (int i = from; i < to; i++, at += Float.BYTES) {
      FLOATS.set(array, at, (float) values[i]);
    }
    out.position(at);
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
