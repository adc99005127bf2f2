package io.reflexfit.run.state;

import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** A column of whole numbers that mostly repeat, stored as runs. */
final class Repeats {
  private final Buffer runs = new Buffer();
  private int value;
  private int length;

  void add(int next) {
    if (next != value) {
      endRun();
      value = next;
    }
    length++;
  }

  /** Writes the values, and forgets them. */
  void moveTo(Buffer out) {
    endRun();
    out.put(runs);
    runs.clear();
  }

  static int[] read(ByteBuffer in, int size) {
    int[] values = new int[size];
    for (int from = 0, to; from < size; from = to) {
      to = from + in.getInt();
      Arrays.fill(values, from, to, in.getInt());
    }
    return values;
  }

  /** For a column of lengths: where each stretch begins, and at last where all end. */
  static int[] readBounds(ByteBuffer in, int size) {
    int[] bounds = new int[size + 1];
    for (int row = 0; row < size; ) {
      for (int end = row + in.getInt(), each = in.getInt(); row < end; row++) {
        bounds[row + 1] = bounds[row] + each;
      }
    }
    return bounds;
  }

  private void endRun() {
    if (length > 0) {
      runs.room(2 * Integer.BYTES).putInt(length).putInt(value);
      length = 0;
    }
  }
}
