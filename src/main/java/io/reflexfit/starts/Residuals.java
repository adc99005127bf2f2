package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.ResidualTests;

/** What the residuals say of a fit when there is no sigma for a chi-square test. */
@Internal
public final class Residuals {
  /** A fit that leaves less than this share of the data's variation has found its signal. */
  private static final double LITTLE_LEFT = 0.02;

  /** The correlation of neighbours, in its own standard errors, up to which they pass as noise. */
  private static final double CHANCE_CORRELATION = 1.5;

  private Residuals() {}

  /** Whether they are small and look like noise, so that no other valley is worth a search. */
  public static boolean leaveNoDoubt(Objective objective, double[] residuals, double squares) {
    return squares < LITTLE_LEFT * objective.variation() && areNoise(residuals, squares);
  }

  static boolean areNoise(double[] residuals) {
    return areNoise(residuals, Sums.squares(residuals));
  }

  private static boolean areNoise(double[] residuals, double squares) {
    return ResidualTests.likeness(residuals, squares) <= CHANCE_CORRELATION;
  }
}
