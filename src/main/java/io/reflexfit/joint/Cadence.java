package io.reflexfit.joint;

import java.util.Arrays;
import java.util.function.IntToLongFunction;

/** The usual time between observations: the time scale of a model that states none. */
final class Cadence {
  private Cadence() {}

  /**
   * The median step between the distinct times within {@code reach} places of an index, or 0 if
   * there is none. {@code millisAt} gives {@link Reading#NO_TIME} beyond the ends.
   */
  static long millisAround(int index, int reach, IntToLongFunction millisAt) {
    long[] steps = new long[2 * reach];
    int count = 0;
    for (int i = index - reach; i < index + reach; i++) {
      long from = millisAt.applyAsLong(i);
      long to = millisAt.applyAsLong(i + 1);
      if (from != Reading.NO_TIME && to > from) {
        steps[count++] = to - from;
      }
    }
    Arrays.sort(steps, 0, count);
    return count == 0 ? 0 : steps[(count - 1) / 2];
  }
}
