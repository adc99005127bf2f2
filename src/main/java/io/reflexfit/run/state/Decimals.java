package io.reflexfit.run.state;

import io.reflexfit.memory.Bytes;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;

/**
 * Numbers that were read from text mostly have few decimals. Such an array is stored as whole
 * numbers, in half or a quarter of the bytes, if that gives back the very same bits.
 */
final class Decimals {

  private static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  private static final int MISSING = Integer.MIN_VALUE;

  /** Added to the count of places, it says that each number has two bytes. None is then missing. */
  private static final int SHORT = 16;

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
    ByteBuffer room = out.room(1 + Integer.BYTES * wholes.length);
    if (!areShort()) {
      Bytes.putInts(room.put((byte) places), wholes);
      return;
    }
    int at = room.put((byte) (places + SHORT)).position();
    for (int i = 0; i < wholes.length; i++) {
      room.putShort(at + Short.BYTES * i, (short) wholes[i]);
    }
    room.position(at + Short.BYTES * wholes.length);
  }

  private boolean areShort() {
    for (int whole : wholes) {
      if (whole != (short) whole) {
        return false;
      }
    }
    return true;
  }

  double[] read(ByteBuffer in, int length) {
    int form = in.get();
    double power = POWERS[form % SHORT];
    double[] values = new double[length];
    if (form >= SHORT) {
      int at = in.position();
      for (int i = 0; i < length; i++) {
        values[i] = in.getShort(at + Short.BYTES * i);
      }
      in.position(at + Short.BYTES * length);
    } else {
      wholes = wholes.length == length ? wholes : new int[length];
      Bytes.getInts(in, wholes);
      for (int i = 0; i < length; i++) {
        values[i] = wholes[i] == MISSING ? Double.NaN : wholes[i];
      }
    }
    // Apart, so that the compiler vectorises it.
    for (int i = 0; i < length; i++) {
      values[i] /= power;
    }
    return values;
  }
}
