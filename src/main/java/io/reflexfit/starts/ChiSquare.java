package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.problem.Objective;

/** What noise alone can leave of a misfit, where there is a sigma. */
@Internal
public final class ChiSquare {
  /** A normal deviate that chance exceeds once in 100,000 times. */
  private static final double RARE_DEVIATE = 4.26;

  private static final double EFFICIENCY_OF_MEDIAN = 0.37;

  /** A wrong valley leaves smooth residuals, which sums over this many points bring out. */
  private static final int LUMP_POINTS = 12;

  private static final int FEWEST_LUMPS = 8;

  private ChiSquare() {}

  /** The chi-square above which this objective's fit is poor. */
  public static double limit(Setup setup, Objective objective) {
    return limit(setup, objective, freedom(objective));
  }

  /** The same, for a fit with this many degrees of freedom. */
  public static double limit(Setup setup, Objective objective, double freedom) {
    double given = setup.options().maxReducedChi2();
    if (!Double.isNaN(given)) {
      return given * freedom;
    }
    double efficiency = objective.loss().isSquared() ? 1 : EFFICIENCY_OF_MEDIAN / 2;
    return rarelyAbove(freedom * efficiency) / efficiency;
  }

  /** What chi-square exceeds once in 100,000 times. */
  public static double rarelyAbove(double freedom) {
    return quantile(freedom, RARE_DEVIATE);
  }

  /** The chi-square that is as rare as this normal deviate. */
  public static double quantile(double freedom, double deviate) {
    // Wilson and Hilferty: the cube root of a reduced chi-square is nearly normal.
    double variance = 2 / (9 * freedom);
    double root = 1 - variance + deviate * Math.sqrt(variance);
    return freedom * root * root * root;
  }

  /** The degrees of freedom. A function's coefficients are bound by a penalty, and take few. */
  public static double freedom(Objective objective) {
    return Math.max(
        1,
        objective.whitening().used()
            - (objective.unknowns().functions().isEmpty() ? objective.size() : 0));
  }

  /** Whether sums over adjacent residuals pass the test too. */
  static boolean featureless(Objective objective, double[] residuals, double penalty) {
    int lumps = residuals.length / LUMP_POINTS;
    if (lumps < FEWEST_LUMPS || !objective.loss().isSquared()) {
      return true;
    }
    double chi2 = penalty;
    for (int lump = 0; lump < lumps; lump++) {
      double sum = 0;
      for (int i = 0; i < LUMP_POINTS; i++) {
        sum += residuals[lump * LUMP_POINTS + i];
      }
      chi2 += sum * sum / LUMP_POINTS;
    }
    return chi2 <= lumps + RARE_DEVIATE * Math.sqrt(2.0 * lumps);
  }
}
