package io.reflexfit.search;

import io.reflexfit.errors.Covariance;
import io.reflexfit.errors.Goodness;
import io.reflexfit.errors.Uncertainty;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Quantity;
import io.reflexfit.problem.ResidualTests;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.scan.Examination;
import io.reflexfit.starts.scan.Survey;
import java.util.Locale;
import java.util.Optional;

/**
 * The status of a finished search.
 *
 * @param rival the other solution, where the status is ambiguous; else empty
 */
record Verdict(Status status, String message, double[] rival) {
  /** By chance, a misfit may understate the noise's variance by this factor. */
  private static final double MOST_UNDERSTATED = 4;

  /** A fit that gains less than this share on a constant has found nothing. */
  private static final double SAME_AS_CONSTANT = 1e-3;

  /** Solutions are distinct if a result differs by this many of the best one's sigmas. */
  private static final double DISTINCT_SIGMAS = 4;

  /** A twin's descent is pulled by priors that do not suit it, which costs it some misfit too. */
  private static final double TWIN_MARGIN = 2 * Survey.LEAST_MARGIN;

  private static final double[] NO_RIVAL = {};

  private Verdict(Status status, String message) {
    this(status, message, NO_RIVAL);
  }

  static Verdict of(Search search, Effort effort) {
    Verdict verdict =
        failure(search)
            .or(() -> ambiguity(search, effort))
            .orElseGet(
                () ->
                    new Verdict(
                        Status.OK, search.examination().map(Examination::exactRival).orElse("")));
    effort.collect(search.best().objective());
    return verdict;
  }

  /** A later descent does not scan, so it cannot answer what the first pass's scan left open. */
  Verdict after(Outcome first, boolean scanned) {
    boolean stands = first.status() == Status.NOT_CONVERGED || first.status() == Status.OK;
    return scanned && stands && status == Status.OK
        ? new Verdict(first.status(), first.message())
        : this;
  }

  private static Optional<Verdict> failure(Search search) {
    Attempt best = search.best();
    if (!Double.isFinite(best.cost())) {
      return verdict(Status.INVALID, best.complaint().orElse(""));
    }
    Optional<Examination> examination = search.examination();
    // A fit that the scan could not vouch for is not the model's fault, so that comes first.
    Optional<Survey.Gap> gap = search.survey().flatMap(Survey::gap);
    if (gap.isPresent() && !examination.orElseThrow().excuses(gap.get())) {
      return verdict(Status.NOT_CONVERGED, gap.get().message());
    }
    if (!best.accepted()) {
      return verdict(Status.POOR_FIT, best.complaint().orElse(""));
    }
    Optional<String> saturated = examination.flatMap(Examination::saturated);
    if (saturated.isPresent()
        && (search.survey().isEmpty() || overConstant(best) > -SAME_AS_CONSTANT)) {
      return verdict(
          Status.NOT_CONVERGED,
          saturated.get() + " never left its start, where it has no effect on the curve");
    }
    Optional<String> runaway = examination.flatMap(Examination::runaway);
    if (runaway.isPresent() || !best.converged()) {
      return verdict(Status.NOT_CONVERGED, runaway.orElse(best.solution().stop().description()));
    }
    // Priors that pass the chi-square test together with the data may well pull a fit off them.
    // So may values that the curve's group lays down.
    boolean vouchedFor =
        (search.subject().absolute() && best.objective().penalty().size() > 0)
            || search.subject().setup().unknowns().anyPooled();
    return !vouchedFor && overConstant(best) > Attempt.SAME_COST
        ? verdict(Status.POOR_FIT, "the fit is worse than a constant")
        : Optional.empty();
  }

  private static Optional<Verdict> verdict(Status status, String message) {
    return Optional.of(new Verdict(status, message));
  }

  /** By what share a fit's misfit exceeds that of the best constant. */
  private static double overConstant(Attempt fit) {
    double constant = Goodness.constantCost(fit.objective());
    double misfit =
        fit.objective().deviance().isPresent()
            ? fit.cost() - fit.objective().penalty().at(fit.unknowns())
            : Goodness.cost(fit.objective(), fit.residuals());
    boolean exact = misfit <= ResidualTests.rounding(fit.objective());
    return exact || fit.objective().whitening().used() < 2 ? -1 : misfit / constant - 1;
  }

  private static Optional<Verdict> ambiguity(Search search, Effort effort) {
    Attempt best = search.best();
    Uncertainty errors = null;
    for (Attempt other : search.attempts()) {
      if (contends(other, search)) {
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
          return Optional.of(new Verdict(Status.AMBIGUOUS, difference.get(), other.unknowns()));
        }
      }
    }
    return Optional.empty();
  }

  /** The same cost to six digits is the same curve, perhaps relabelled: the first start decides. */
  static boolean contends(Attempt other, Search search) {
    Attempt best = search.best();
    double margin =
        search.survey().isPresent() ? search.survey().get().rivalMargin() : Survey.LEAST_MARGIN;
    double excess = other.cost() - best.cost();
    double unit = unit(best, search.subject().absolute());
    return other.accepted()
        && other.converged()
        && Math.abs(excess) > Attempt.SAME_COST * best.cost()
        && (excess < margin * unit
            || (search.isBeyondPriors(other)
                && excess - byPriors(other, search) < TWIN_MARGIN * unit))
        && other.cost() > ResidualTests.rounding(best.objective());
  }

  /** What the model's own priors hold against a solution, more than against the best. */
  private static double byPriors(Attempt other, Search search) {
    Penalty priors = search.subject().setup().penalty();
    return priors.at(other.unknowns()) - priors.at(search.best().unknowns());
  }

  /** The cost of one unit of chi-square. A fit far closer than its sigmas shows them too large. */
  static double unit(Attempt best, boolean absolute) {
    double seen = best.cost() / ChiSquare.freedom(best.objective());
    return absolute ? Math.min(1, MOST_UNDERSTATED * seen) : seen;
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
