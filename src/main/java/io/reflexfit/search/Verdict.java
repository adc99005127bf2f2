package io.reflexfit.search;

import io.reflexfit.errors.Covariance;
import io.reflexfit.errors.Uncertainty;
import io.reflexfit.problem.Quantity;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Setup;
import java.util.Locale;
import java.util.Optional;

/**
 * The status of a finished search.
 *
 * @param rival the other solution, where the status is ambiguous; else empty
 */
record Verdict(Status status, String message, double[] rival) {
  /** A rival within this much chi-square of the best is not ruled out: odds of about 1 in 20. */
  private static final double UNDECIDED_CHI2 = 6;

  /** Solutions are distinct if a result differs by this many of the best one's sigmas. */
  private static final double DISTINCT_SIGMAS = 4;

  private Verdict(Status status, String message) {
    this(status, message, new double[0]);
  }

  static Verdict of(Search search, Effort effort) {
    Attempt best = search.best();
    if (!Double.isFinite(best.cost())) {
      return new Verdict(Status.INVALID, best.complaint().orElse(""));
    }
    if (!best.accepted()) {
      return new Verdict(Status.POOR_FIT, best.complaint().orElse(""));
    }
    if (!best.converged()) {
      return new Verdict(Status.NOT_CONVERGED, best.solution().stop().description());
    }
    Uncertainty errors = null;
    for (Attempt other : search.attempts()) {
      if (contends(other, best, search.subject().absolute())) {
        if (errors == null) {
          Covariance covariance =
              Covariance.of(best.objective(), best.solution(), search.tools().cholesky());
          errors =
              new Uncertainty(
                  best.objective(),
                  covariance,
                  best.unknowns(),
                  search.subject().absolute(),
                  best.rss(),
                  1);
          effort.collect(best.objective());
        }
        Optional<String> difference = difference(search.subject().setup(), best, other, errors);
        if (difference.isPresent()) {
          return new Verdict(Status.AMBIGUOUS, difference.get(), other.unknowns());
        }
      }
    }
    return new Verdict(Status.OK, "");
  }

  /** The same cost to six digits is the same curve, perhaps relabelled: the first start decides. */
  private static boolean contends(Attempt other, Attempt best, boolean absolute) {
    double unit = absolute ? 1 : best.cost() / ChiSquare.freedom(best.objective());
    double excess = other.cost() - best.cost();
    return other.accepted()
        && other.converged()
        && excess < UNDECIDED_CHI2 * unit
        && Math.abs(excess) > Attempt.SAME_COST * best.cost();
  }

  private static Optional<String> difference(
      Setup setup, Attempt best, Attempt other, Uncertainty errors) {
    for (Quantity result : setup.results()) {
      double[] gradient = new double[best.unknowns().length];
      double value = result.evaluate(best.unknowns(), gradient);
      double rival = result.evaluate(other.unknowns(), new double[gradient.length]);
      if (Math.abs(rival - value)
          > DISTINCT_SIGMAS * Math.sqrt(errors.between(gradient, gradient))) {
        return Optional.of(
            String.format(
                Locale.ROOT,
                "another solution fits as well, with %s = %.4g against %.4g",
                result.name(),
                rival,
                value));
      }
    }
    return Optional.empty();
  }
}
