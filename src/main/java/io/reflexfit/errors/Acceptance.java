package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.descent.Solution;
import io.reflexfit.joint.Belief;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.ResidualTests;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Residuals;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Judges where a descent ended. */
@Internal
public final class Acceptance {
  private static final double MEDIAN_OF_SQUARED_NORMAL = 0.4549;

  private Acceptance() {}

  public static Attempt judge(
      Subject subject, Belief belief, Start start, Objective objective, Solution solution) {
    double[] unknowns = objective.whole(solution.point());
    double[] weighted = new double[objective.pointCount()];
    objective.rawResiduals(solution.point(), weighted);
    double rss = Sums.squares(weighted);
    if (!Double.isFinite(rss) || !Double.isFinite(solution.cost())) {
      return new Attempt(
          start,
          objective,
          solution,
          unknowns,
          weighted,
          rss,
          Optional.of(notFinite(subject, weighted)),
          false);
    }
    double[] residuals = objective.scores(solution.point(), weighted);
    // The adaptive weights set their own size, so theirs says nothing of the fit.
    double penalty = subject.setup().adaptsWeights() ? 0 : objective.penalty().at(unknowns);
    Optional<String> complaint =
        objective.deviance().flatMap(noise -> noise.objection(objective.fitted(solution.point())));
    if (complaint.isEmpty() && subject.absolute()) {
      complaint = misfit(subject, objective, residuals, penalty);
    }
    if (complaint.isEmpty()) {
      complaint =
          subject
              .setup()
              .guide()
              .objection(unknowns, subject.observation())
              .or(() -> belief.conflict(subject, unknowns));
    }
    boolean convincing =
        complaint.isEmpty()
            && (subject.absolute()
                ? solution.stop().converged()
                    && subject.setup().strategy().trusts(objective, residuals, penalty)
                : rss <= ResidualTests.rounding(objective)
                    || (solution.stop().converged()
                        && Residuals.leaveNoDoubt(
                            objective,
                            residuals,
                            residuals == weighted ? rss : Sums.squares(residuals))));
    return new Attempt(start, objective, solution, unknowns, residuals, rss, complaint, convincing);
  }

  /** Names the first point at which the model fails, unless it fails at all of them. */
  private static String notFinite(Subject subject, double[] residuals) {
    int[] failed =
        IntStream.range(0, residuals.length).filter(i -> !Double.isFinite(residuals[i])).toArray();
    if (failed.length == 0 || (failed.length == residuals.length && failed.length > 1)) {
      return "the model is not finite at any start";
    }
    Observation observation = subject.observation();
    List<String> columns = subject.setup().columns();
    String point =
        (columns.isEmpty() ? Stream.of("x") : columns.stream())
            .map(
                name ->
                    name
                        + " = "
                        + String.valueOf(observation.column(name)[failed[0]])
                            .replaceFirst("\\.0$", ""))
            .collect(Collectors.joining(", "));
    int others = failed.length - 1;
    return "the model is not finite at "
        + point
        + (others == 0
            ? ""
            : others == 1 ? " and one other point" : " and " + others + " other points")
        + ", from any start";
  }

  private static Optional<String> misfit(
      Subject subject, Objective objective, double[] residuals, double penalty) {
    double limit = ChiSquare.limit(subject.setup(), objective);
    double freedom = ChiSquare.freedom(objective);
    double chi2 =
        objective.loss().isSquared() ? Sums.squares(residuals) : robustChi2(objective, residuals);
    if (chi2 > limit) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the model does not explain the data: reduced chi-square%s is above %.3g",
              objective.deviance().isPresent() ? " of its standardised residuals" : "",
              limit / freedom));
    }
    if (chi2 + penalty > limit + Math.min(objective.penalty().size(), objective.size())) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "the data and the priors disagree: the priors add %.0f to chi-square",
              penalty));
    }
    return Optional.empty();
  }

  /** A robust loss expects outliers, so only the median residual is tested. */
  private static double robustChi2(Objective objective, double[] residuals) {
    double[] squares = Arrays.stream(residuals).map(r -> r * r).sorted().toArray();
    int used = objective.whitening().used();
    return used * squares[squares.length - used + (used - 1) / 2] / MEDIAN_OF_SQUARED_NORMAL;
  }
}
