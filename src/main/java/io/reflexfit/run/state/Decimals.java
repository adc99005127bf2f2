package io.reflexfit.run.state;

import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A column of measured numbers, which mostly were read from text and have few decimals. It is
 * stored as whole numbers in half or a quarter of the bytes. The few values that would not come
 * back bit for bit are exceptions, and are stored after those. {@link StoredDecimals} reads it.
 */
final class Decimals {
  static final double[] POWERS = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9};
  private static final int SAMPLED = 64;
  private static final int EXCEPTION_BYTES = Integer.BYTES + Double.BYTES;

  /** So many values are packed at a time, so that a long column is never copied whole. */
  private static final int CHUNK = 512;

  private final List<double[]> parts = new ArrayList<>();
  private int size;

  /** So many decimal places, in whole numbers of so many bytes. */
  private record Form(int places, int width) {
    static final Form PLAIN = new Form(0, Double.BYTES);
  }

  void add(double[] more) {
    parts.add(more);
    size = Math.addExact(size, more.length);
  }

  /** Writes the values, and forgets them. */
  void moveTo(Buffer out) {
    Form form = shortestForm(sample());
    out.putInt(size);
    out.putByte(form.width());
    out.room(Math.multiplyExact(form.width(), size + 2));
    if (form.equals(Form.PLAIN)) {
      parts.forEach(out::putDoubles);
    } else {
      out.putByte(form.places());
      Packer packer = new Packer(form, Math.min(CHUNK, size), out);
      parts.forEach(packer::add);
      packer.finish();
    }
    parts.clear();
    size = 0;
  }

  /** The stride is odd, so that it does not keep to a few places of curves of an even length. */
  private double[] sample() {
    int stride = (size / SAMPLED) | 1;
    double[] sample = new double[(size + stride - 1) / stride];
    int count = 0;
    int at = 0;
    for (double[] part : parts) {
      for (; at < part.length; at += stride) {
        sample[count++] = part[at];
      }
      at -= part.length;
    }
    return sample;
  }

  /** A wrong choice costs only room. */
  private static Form shortestForm(double[] sample) {
    Form best = Form.PLAIN;
    int least = sample.length * Double.BYTES;
    for (int places = 0; places < POWERS.length && least > sample.length * Short.BYTES; places++) {
      int asShorts = sample.length * Short.BYTES;
      int asInts = sample.length * Integer.BYTES;
      for (double value : sample) {
        double whole = Math.rint(value * POWERS[places]);
        double magnitude = whole / POWERS[places] == value ? Math.abs(whole) : Double.MAX_VALUE;
        asShorts += magnitude > Short.MAX_VALUE ? EXCEPTION_BYTES : 0;
        asInts += magnitude > Integer.MAX_VALUE ? EXCEPTION_BYTES : 0;
      }
      if (Math.min(asShorts, asInts) < least) {
        least = Math.min(asShorts, asInts);
        best = new Form(places, least == asShorts ? Short.BYTES : Integer.BYTES);
      }
    }
    return best;
  }

  /** Each of its steps is a loop of its own, so that the compiler can vectorise it. */
  private static final class Packer {
    private final Form form;
    private final Buffer out;
    private final double[] values;
    private final double[] wholes;
    private final Buffer exceptions = new Buffer();
    private int filled;
    private int done;

    Packer(Form form, int chunk, Buffer out) {
      this.form = form;
      this.out = out;
      values = new double[chunk];
      wholes = new double[chunk];
    }

    void add(double[] part) {
      for (int from = 0, count; from < part.length; from += count) {
        count = Math.min(part.length - from, values.length - filled);
        System.arraycopy(part, from, values, filled, count);
        filled += count;
        if (filled == values.length) {
          pack();
        }
      }
    }

    void finish() {
      pack();
      out.putInt(exceptions.size() / EXCEPTION_BYTES);
      out.put(exceptions);
    }

    private void pack() {
      double power = POWERS[form.places()];
      for (int i = 0; i < filled; i++) {
        wholes[i] = Math.rint(values[i] * power);
      }
      ByteBuffer room = out.room(form.width() * filled);
      if (form.width() == Short.BYTES) {
        putShorts(room, room.position());
      } else {
        putInts(room, room.position());
      }
      room.position(room.position() + form.width() * filled);
      for (int i = 0; i < filled; i++) {
        wholes[i] /= power;
      }
      for (int at = 0, ahead;
          (ahead = Arrays.mismatch(values, at, filled, wholes, at, filled)) >= 0;
          at++) {
        at += ahead;
        exceptions.room(EXCEPTION_BYTES).putInt(done + at).putDouble(values[at]);
      }
      done += filled;
      filled = 0;
    }

    /** Like {@link #putInts}, it leaves each number as it will be read. */
    private void putShorts(ByteBuffer room, int at) {
      for (int i = 0; i < filled; i++) {
        short whole = (short) wholes[i];
        room.putShort(at + Short.BYTES * i, whole);
        wholes[i] = whole;
      }
    }

    private void putInts(ByteBuffer room, int at) {
      for (int i = 0; i < filled; i++) {
        int whole = (int) wholes[i];
        room.putInt(at + Integer.BYTES * i, whole);
        wholes[i] = whole;
      }
    }
  }
}
