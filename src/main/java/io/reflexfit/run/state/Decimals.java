package io.reflexfit.run.state;

import io.reflexfit.memory.Bytes;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;

/**
 * Numbers that were read from text mostly have few decimals. Such an array is stored as whole
 * numbers, in half the bytes, if that gives back the very same bits.
 */
final class Decimals {

  private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  private static final int MISSING = Integer.MIN_VALUE;

  private int[] wholes = {};
  private int places;

  /** Takes the values, to be written next. Returns false if they have too many digits. */
  boolean take(double[] values) {
    wholes = wholes.length == values.length ? wholes : new int[values.length];
    // An archive's arrays mostly have as many decimals as the one before.
    if (fits(values)) {
      return true;
    }
    for (places = 0; places < POWERS.length; places++) {
      if (fits(values)) {
        return true;
      }
    }
    places = 0;
    return false;
  }

  private boolean fits(double[] values) {
    double power = POWERS[places];
    for (int i = 0; i < values.length; i++) {
      int whole = (int) Math.rint(values[i] * power);
      if (whole == MISSING
          || Double.doubleToRawLongBits(whole / power) != Double.doubleToRawLongBits(values[i])) {
        if (!Double.isNaN(values[i])) {
          return false;
        }
        whole = MISSING;
      }
      wholes[i] = whole;
    }
    return true;
  }

  void writeTo(Buffer out) {
    ByteBuffer room = out.room(1 + Integer.BYTES * wholes.length).put((byte) places);
    Bytes.putInts(room, wholes);
  }

  double[] read(ByteBuffer in, int length) {
    double power = POWERS[in.get()];
    wholes = wholes.length == length ? wholes : new int[length];
    Bytes.getInts(in, wholes);
    double[] values = new double[length];
    for (int i = 0; i < length; i++) {
      values[i] = wholes[i] == MISSING ? Double.NaN : wholes[i];
    }
    // Apart, so that the compiler vectorises it.
    for (int i = 0; i < length; i++) {
      values[i] /= power;
    }
    return values;
  }
}
