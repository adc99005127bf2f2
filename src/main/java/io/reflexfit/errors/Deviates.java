package io.reflexfit.errors;

import io.reflexfit.Internal;
import org.apache.commons.numbers.gamma.InverseErf;
import org.apache.commons.numbers.gamma.RegularizedBeta;

/** How many standard errors an interval reaches to each side. */
@Internal
public final class Deviates {
  private static final int HALVINGS = 50;

  private Deviates() {}

  /**
   * Student's t for a two-sided level. The freedom is infinite where the noise is known. NaN where
   * there is none.
   */
  public static double of(double level, double freedom) {
    if (freedom == Double.POSITIVE_INFINITY) {
      return Math.sqrt(2) * InverseErf.value(level);
    }
    if (!(freedom > 1e-6)) {
      return Double.NaN;
    }
    // With t = √freedom · tan(angle), the level is an incomplete beta function of sin²(angle).
    double low = 0;
    double high = Math.PI / 2;
    for (int i = 0; i < HALVINGS; i++) {
      double angle = (low + high) / 2;
      if (RegularizedBeta.value(Math.pow(Math.sin(angle), 2), 0.5, freedom / 2) < level) {
        low = angle;
      } else {
        high = angle;
      }
    }
    return Math.sqrt(freedom) * Math.tan((low + high) / 2);
  }
}
