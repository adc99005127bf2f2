package io.reflexfit.run.state;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A column that {@link Decimals} wrote. It stays packed, and only what is asked for is unpacked.
 */
final class StoredDecimals {
  private final int width;
  private final double power;
  private final ByteBuffer packed;
  private final int[] exceptionPlaces;
  private final double[] exceptions;

  /** It goes on using the buffer's bytes. */
  StoredDecimals(ByteBuffer in) {
    int size = in.getInt();
    width = in.get();
    boolean plain = width == Double.BYTES;
    power = plain ? 1 : Decimals.POWERS[in.get()];
    packed = in.slice(in.position(), width * size).order(in.order());
    in.position(in.position() + width * size);
    exceptionPlaces = new int[plain ? 0 : in.getInt()];
    exceptions = new double[exceptionPlaces.length];
    for (int i = 0; i < exceptions.length; i++) {
      exceptionPlaces[i] = in.getInt();
      exceptions[i] = in.getDouble();
    }
  }

  double[] stretch(int from, int to) {
    double[] values = new double[to - from];
    if (width == Double.BYTES) {
      packed.asDoubleBuffer().get(from, values);
      return values;
    }
    if (width == Short.BYTES) {
      unpackShorts(from, values);
    } else {
      unpackInts(from, values);
    }
    // Apart, so that the compiler vectorises it.
    for (int i = 0; i < values.length; i++) {
      values[i] /= power;
    }
    int found = Arrays.binarySearch(exceptionPlaces, from);
    for (int i = Math.max(found, -found - 1);
        i < exceptions.length && exceptionPlaces[i] < to;
        i++) {
      values[exceptionPlaces[i] - from] = exceptions[i];
    }
    return values;
  }

  private void unpackShorts(int from, double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = packed.getShort(Short.BYTES * (from + i));
    }
  }

  private void unpackInts(int from, double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = packed.getInt(Integer.BYTES * (from + i));
    }
  }
}
