package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Polynomials;

/**
 * How the power without an echo departs from a constant: a receiver that recovers slowly from the
 * pulse, and the tail of the ground clutter. Both are shares of the noise at far ranges.
 *
 * @param slope the receiver's excess at 100 km
 * @param clutter at the first gate that is used
 * @param clutterFallKm over which that falls by e
 */
record Floor(double slope, double clutter, double clutterFallKm) {
  private static final double SLOPE_FROM_KM = 100;
  private static final double SLOPE_FALL_KM = 200;
  private static final int BLOCK_GATES = 20;

  boolean isFlat() {
    return slope == 0 && clutter == 0;
  }

  double recoveryAt(double rangeKm) {
    return slope * Polynomials.exp((SLOPE_FROM_KM - rangeKm) / SLOPE_FALL_KM);
  }

  double clutterAt(double beyondFirstKm) {
    return clutter == 0
        ? 0
        : clutter * Polynomials.exp(Math.max(-100, -beyondFirstKm / clutterFallKm));
  }

  /** The noise at far ranges, roughly: the lowest mean of adjacent gates in the upper half. */
  double sky(double[] gatesKm, double[] level) {
    double least = Double.POSITIVE_INFINITY;
    for (int end = level.length;
        end > 0 && (end > level.length / 2 || Double.isInfinite(least));
        end -= BLOCK_GATES) {
      double sum = 0;
      int count = 0;
      for (int i = Math.max(0, end - BLOCK_GATES); i < end; i++) {
        if (!Double.isNaN(level[i])) {
          sum += level[i];
          count++;
        }
      }
      least =
          count == 0 ? least : Math.min(least, sum / count / (1 + recoveryAt(gatesKm[end - 1])));
    }
    return least;
  }
}
