package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;

/** What the residuals say of a fit when there is no sigma for a chi-square test. */
@Internal
public final class Residuals {
  /** A fit that leaves less than this share of the data's variation has found its signal. */
  private static final double LITTLE_LEFT = 0.02;

  /** The correlation of neighbours, in its own standard errors, up to which they pass as noise. */
  private static final double CHANCE_CORRELATION = 1.5;

  private Residuals() {}

  /** Whether they are small and look like noise, so that no other valley is worth a search. */
  public static boolean leaveNoDoubt(Objective objective, double[] residuals) {
    return Sums.squares(residuals) < LITTLE_LEFT * variation(objective) && areNoise(residuals);
  }

  /** A wrong valley leaves part of the signal behind, so neighbouring residuals are alike. */
  static boolean areNoise(double[] residuals) {
    double lagged = 0;
    for (int i = 1; i < residuals.length; i++) {
      lagged += residuals[i] * residuals[i - 1];
    }
    return lagged * Math.sqrt(residuals.length) <= CHANCE_CORRELATION * Sums.squares(residuals);
  }

  /** The weighted sum of squares of the data about their mean. */
  private static double variation(Objective objective) {
    double[] weights = objective.whitening().weights();
    double[] weighted = objective.whitening().offsets();
    double mean = 0;
    for (int i = 0; i < weights.length; i++) {
      mean += weights[i] * weighted[i];
    }
    mean /= Sums.squares(weights);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      double deviation = weighted[i] - weights[i] * mean;
      sum += deviation * deviation;
    }
    return sum;
  }
}
