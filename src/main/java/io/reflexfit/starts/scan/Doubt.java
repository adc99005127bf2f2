package io.reflexfit.starts.scan;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Loss;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.ResidualTests;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import java.util.function.BooleanSupplier;

/** How much reason a fit gives to look for a better valley, the least first. */
@Internal
public enum Doubt {
  /** The fit is exact, or the model has one valley. */
  NONE,
  /** What is left is noise, and far smaller than any term, so no other curve could do better. */
  CLEAR,
  /** What is left looks like noise and every term is significant, but the noise is large. */
  PLAUSIBLE,
  OPEN;

  /** A term that explains less chi-square than this may be the best of many noise peaks. */
  private static final double SIGNIFICANT = 50;

  /** A clear term explains this many times the misfit; fewer, if a sigma vouches for that. */
  private static final double DOMINANT = 5;

  private static final double DOMINANT_WITH_SIGMA = 2;

  /** On uneven points, a wave of another frequency can be nearly the same curve. */
  private static final double DOMINANT_OVER_ALIASES = 50;

  /** A chi-square more than so many standard errors above its mean passes by a narrow margin. */
  private static final double COMFORTABLE = 2.5;

  /**
   * The correlation of neighbouring residuals, in its standard errors, that is none, and is some.
   */
  private static final double UNLIKE = 1.5;

  private static final double ALIKE = 3;

  /**
   * One term that leaves so little has no other to trade with, and its residuals get more leeway.
   */
  private static final double DOMINANT_WHEN_LONE = 20;

  private static final double UNLIKE_WHEN_LONE = 2.5;

  /** A shape's error may move its term by this share at most, or it is not pinned down. */
  private static final double PINNED = 0.5;

  static boolean looksLikeNoise(double[] ordered) {
    return looksLikeNoise(ordered, ResidualTests.likeness(ordered));
  }

  private static boolean looksLikeNoise(double[] ordered, double likeness) {
    return likeness <= ALIKE && !ResidualTests.haveRun(ordered);
  }

  static Doubt of(
      Landscape landscape,
      Structure structure,
      Attempt attempt,
      Precision precision,
      boolean absolute,
      BooleanSupplier mayAlias) {
    Objective objective = attempt.objective();
    if (structure.shapes().isEmpty()
        && attempt.converged()
        && objective.loss().kind() != Loss.Kind.CAUCHY) {
      return NONE;
    }
    if (!attempt.accepted()) {
      return OPEN;
    }
    if (attempt.cost() <= landscape.rounding()) {
      return NONE;
    }
    double[] residuals = ResidualTests.inOrder(objective, attempt.residuals());
    double misfit = Sums.squares(residuals);
    double likeness = ResidualTests.likeness(residuals, misfit);
    double freedom = ChiSquare.freedom(objective);
    if (!attempt.converged()
        || !looksLikeNoise(residuals, likeness)
        || (absolute && misfit > freedom + COMFORTABLE * Math.sqrt(2 * freedom))) {
      return OPEN;
    }
    double unit = absolute ? Math.min(1, 2 * misfit / freedom) : misfit / freedom;
    double weakest = objective.variation() - attempt.rss();
    int[] free = objective.unknowns().free();
    for (int i = 0; i < free.length; i++) {
      int k = free[i];
      if (structure.shapes().get(k)) {
        double explained = precision.leastExplainedWith(k);
        double value = attempt.unknowns()[k];
        weakest = Math.min(weakest, explained);
        if (landscape.onBound(k, value)
            || !(unit * precision.inflation(k) < PINNED * PINNED * explained)
            || !(Math.sqrt(unit) * precision.error(k) < Math.abs(value) + objective.typical(i))) {
          return OPEN;
        }
      }
    }
    if (!(weakest > SIGNIFICANT * unit)) {
      return OPEN;
    }
    boolean dominant =
        weakest > DOMINANT_OVER_ALIASES * misfit
            || (weakest > (absolute ? DOMINANT_WITH_SIGMA : DOMINANT) * misfit
                && !mayAlias.getAsBoolean());
    boolean lone = structure.blocks().size() == 1 && weakest > DOMINANT_WHEN_LONE * misfit;
    // Among many terms that overlap, another arrangement can give nearly the same curve.
    boolean crowded =
        structure.blocks().size() > 2
            && structure.shapes().stream().anyMatch(precision::isEntangled);
    return dominant
            && !crowded
            && (absolute ? attempt.convincing() : likeness <= (lone ? UNLIKE_WHEN_LONE : UNLIKE))
        ? CLEAR
        : PLAUSIBLE;
  }
}
