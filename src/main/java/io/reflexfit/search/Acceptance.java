package io.reflexfit.search;

import io.reflexfit.descent.Solution;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import java.util.Arrays;
import java.util.Locale;

/** Judges where a descent ended. */
final class Acceptance {
  /** A normal deviate that chance exceeds once in 100,000 times. */
  private static final double RARE_DEVIATE = 4.26;

  private static final double MEDIAN_OF_SQUARED_NORMAL = 0.4549;
  private static final double EFFICIENCY_OF_MEDIAN = 0.37;

  /** A misfit this small a share of the data is exact, and no other start can do better. */
  private static final double EXACT_SHARE = 1e-20;

  /** A wrong valley leaves smooth residuals, which sums over this many points bring out. */
  private static final int LUMP_POINTS = 12;

  private static final int FEWEST_LUMPS = 8;

  private Acceptance() {}

  static Attempt judge(
      Subject subject, Belief belief, Start start, Objective objective, Solution solution) {
    double[] unknowns = objective.whole(solution.point());
    double[] residuals = new double[objective.pointCount()];
    objective.rawResiduals(solution.point(), residuals);
    double rss = Sums.squares(residuals);
    if (!Double.isFinite(rss) || !Double.isFinite(solution.cost())) {
      return new Attempt(
          start,
          objective,
          solution,
          unknowns,
          residuals,
          rss,
          "the model is not finite at any start",
          false);
    }
    // The adaptive weights set their own size, so theirs says nothing of the fit.
    double penalty = subject.setup().sobolev().applies() ? 0 : objective.penalty().at(unknowns);
    String complaint =
        subject.absolute() ? misfit(subject, objective, residuals, rss, penalty) : "";
    if (complaint.isEmpty()) {
      complaint =
          subject
              .setup()
              .guide()
              .objection(unknowns, subject.observation())
              .or(() -> belief.conflict(subject, unknowns))
              .orElse("");
    }
    boolean convincing =
        complaint.isEmpty()
            && (subject.absolute()
                ? solution.stop().converged()
                    && (!subject.setup().options().tuned()
                        || featureless(objective, residuals, penalty))
                : rss <= EXACT_SHARE * Sums.squares(objective.whitening().offsets())
                    || (solution.stop().converged()
                        && Residuals.leaveNoDoubt(objective, residuals)));
    return new Attempt(start, objective, solution, unknowns, residuals, rss, complaint, convincing);
  }

  /** The chi-square above which this objective's fit is poor. */
  static double limit(Setup setup, Objective objective) {
    double freedom = freedom(objective);
    double given = setup.options().maxReducedChi2();
    if (!Double.isNaN(given)) {
      return given * freedom;
    }
    // Wilson and Hilferty: the cube root of a reduced chi-square is nearly normal.
    double variance =
        2 / (9 * freedom * (objective.loss().isSquared() ? 1 : EFFICIENCY_OF_MEDIAN / 2));
    double root = 1 - variance + RARE_DEVIATE * Math.sqrt(variance);
    return freedom * root * root * root;
  }

  /** The degrees of freedom. A function's coefficients are bound by a penalty, and take few. */
  static double freedom(Objective objective) {
    return Math.max(
        1,
        objective.whitening().used()
            - (objective.unknowns().functions().isEmpty() ? objective.size() : 0));
  }

  private static String misfit(
      Subject subject, Objective objective, double[] residuals, double rss, double penalty) {
    double limit = limit(subject.setup(), objective);
    double freedom = freedom(objective);
    double chi2 = objective.loss().isSquared() ? rss : robustChi2(objective, residuals);
    if (chi2 > limit) {
      return String.format(
          Locale.ROOT,
          "the model does not explain the data: reduced chi-square is above %.3g",
          limit / freedom);
    }
    if (chi2 + penalty > limit + Math.min(objective.penalty().size(), objective.size())) {
      return String.format(
          Locale.ROOT,
          "the data and the priors disagree: the priors add %.0f to chi-square",
          penalty);
    }
    return "";
  }

  /** A robust loss expects outliers, so only the median residual is tested. */
  private static double robustChi2(Objective objective, double[] residuals) {
    double[] squares = Arrays.stream(residuals).map(r -> r * r).sorted().toArray();
    int used = objective.whitening().used();
    return used * squares[squares.length - used + (used - 1) / 2] / MEDIAN_OF_SQUARED_NORMAL;
  }

  private static boolean featureless(Objective objective, double[] residuals, double penalty) {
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
