package io.reflexfit.models.faraday;

import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/** Draws normal deviates with a given correlation by lag, through its banded Cholesky factor. */
final class CorrelatedNoise {
  private static final double NEGLIGIBLE = 1e-12;

  /** Keeps a correlation that is very smooth positive definite. */
  private static final double RIDGE = 1e-8;

  private final int band;

  /** In row i, the factor's entry for the deviate k places before i. */
  private final double[][] factor;

  CorrelatedNoise(int count, IntToDoubleFunction correlation) {
    int longest = count - 1;
    while (Math.abs(correlation.applyAsDouble(longest)) < NEGLIGIBLE) {
      longest--;
    }
    band = longest;
    factor = new double[count][band + 1];
    for (int i = 0; i < count; i++) {
      for (int k = Math.min(band, i); k >= 0; k--) {
        double left = correlation.applyAsDouble(k) + (k == 0 && band > 0 ? RIDGE : 0);
        for (int j = k + 1; j <= Math.min(band, i); j++) {
          left -= factor[i][j] * factor[i - k][j - k];
        }
        factor[i][k] = k == 0 ? Math.sqrt(left) : left / factor[i - k][0];
      }
    }
  }

  boolean isWhite() {
    return band == 0;
  }

  double[] draw(SplittableRandom random) {
    double[] white = new double[factor.length];
    double[] drawn = new double[factor.length];
    for (int i = 0; i < drawn.length; i++) {
      white[i] = random.nextGaussian();
      for (int k = 0; k <= Math.min(band, i); k++) {
        drawn[i] += factor[i][k] * white[i - k];
      }
    }
    return drawn;
  }
}
