package io.reflexfit.run.state;

import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A column of measured numbers, which mostly were read from text and have few decimals. It is
 * stored as whole numbers in half or a quarter of the bytes, and the few values that would not come
 * back bit for bit are stored beside those.
 */
final class Decimals {
  static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  private static final int SAMPLED = 64;
  private static final int EXCEPTION_BYTES = Integer.BYTES + Double.BYTES;

  private double[] values = {};
  private int size;
  private double[] wholes = {};
  private double[] restored = {};

  /** So many decimal places, in whole numbers of so many bytes. */
  private record Form(int places, int width) {
    static final Form PLAIN = new Form(0, Double.BYTES);

    double most() {
      return width == Short.BYTES ? Short.MAX_VALUE : Integer.MAX_VALUE;
    }
  }

  void add(double[] more) {
    if (more.length > values.length - size) {
      values = Arrays.copyOf(values, Math.max(Math.addExact(size, more.length), 2 * size));
    }
    System.arraycopy(more, 0, values, size, more.length);
    size += more.length;
  }

  /** Writes the values, and forgets them. */
  void moveTo(Buffer out) {
    Form form = shortestForm();
    out.putInt(size);
    out.putByte(form.width());
    if (form.equals(Form.PLAIN)) {
      ByteBuffer room = out.room(Double.BYTES * size);
      room.asDoubleBuffer().put(values, 0, size);
      room.position(room.position() + Double.BYTES * size);
    } else {
      out.putByte(form.places());
      round(POWERS[form.places()]);
      putWholes(form, out);
      putExceptions(out);
    }
    size = 0;
  }

  /** As a sample shows it. A wrong choice costs only room. */
  private Form shortestForm() {
    int stride = size / SAMPLED | 1;
    int count = (size + stride - 1) / stride;
    Form best = Form.PLAIN;
    int least = count * Double.BYTES;
    for (int places = 0; places < POWERS.length && least > count * Short.BYTES; places++) {
      int[] bytes = {count * Short.BYTES, count * Integer.BYTES};
      for (int i = 0; i < size; i += stride) {
        double whole = Math.rint(values[i] * POWERS[places]);
        double magnitude = whole / POWERS[places] == values[i] ? Math.abs(whole) : Double.MAX_VALUE;
        bytes[0] += magnitude > Short.MAX_VALUE ? EXCEPTION_BYTES : 0;
        bytes[1] += magnitude > Integer.MAX_VALUE ? EXCEPTION_BYTES : 0;
      }
      if (Math.min(bytes[0], bytes[1]) < least) {
        least = Math.min(bytes[0], bytes[1]);
        best = new Form(places, least == bytes[0] ? Short.BYTES : Integer.BYTES);
      }
    }
    return best;
  }

  /** The steps are apart, so that the compiler vectorises each. */
  private void round(double power) {
    if (wholes.length < size) {
      wholes = new double[values.length];
      restored = new double[values.length];
    }
    for (int i = 0; i < size; i++) {
      wholes[i] = Math.rint(values[i] * power) + 0.0; // no whole number is -0
    }
    for (int i = 0; i < size; i++) {
      restored[i] = wholes[i] / power;
    }
  }

  /** One that is too large is made an exception. */
  private void putWholes(Form form, Buffer out) {
    double most = form.most();
    ByteBuffer room = out.room(form.width() * size);
    int at = room.position();
    for (int i = 0; i < size; i++) {
      double whole = wholes[i];
      if (!(Math.abs(whole) <= most)) {
        whole = 0;
        restored[i] = 0;
      }
      if (form.width() == Short.BYTES) {
        room.putShort(at + Short.BYTES * i, (short) whole);
      } else {
        room.putInt(at + Integer.BYTES * i, (int) whole);
      }
    }
    room.position(at + form.width() * size);
  }

  private void putExceptions(Buffer out) {
    int countAt = out.size();
    out.putInt(0);
    int count = 0;
    for (int at = 0, ahead;
        (ahead = Arrays.mismatch(values, at, size, restored, at, size)) >= 0;
        at++, count++) {
      at += ahead;
      out.room(EXCEPTION_BYTES).putInt(at).putDouble(values[at]);
    }
    out.room(0).putInt(countAt, count);
  }
}
