package io.reflexfit.search;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.errors.Outliers;
import io.reflexfit.joint.Belief;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.joint.Linearisation;
import io.reflexfit.joint.Reading;
import io.reflexfit.joint.Testimony;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Tuning;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One observation of a sample, which is fitted again and again as its instrument is tuned. */
final class Probe {
  /** The step of a difference, as a share of its constant's spread. */
  private static final double DIFFERENCE_SHARE = 0.01;

  /**
   * The priors pull every fit the same way, which no sample averages out. So they are this many
   * times wider when a fit speaks of the instrument.
   */
  private static final double PRIOR_WIDENING = 5;

  private static final double[] NONE = {};

  private final Toolkit tools;
  private final Ranking ranking;
  private final int rank;
  private Observation given;
  private Reading reading;
  private @Nullable Search search;

  /** {@code rank} is its place in its series. */
  Probe(Toolkit tools, Ranking ranking, int rank, Observation given) {
    this.tools = tools;
    this.ranking = ranking;
    this.rank = rank;
    this.given = given;
    reading = Reading.silent(given);
  }

  /** The same observation, with nothing remembered of its fits. */
  Probe afresh() {
    return new Probe(tools, ranking, rank, given);
  }

  /**
   * Descends from its last solution, and tries up to so many starts until a fit convinces: those of
   * {@code others}, or with none the images.
   */
  void fit(Tuning tuning, Belief belief, int starts, List<double[]> others) {
    double[] last = search == null ? NONE : search.best().unknowns();
    given = given.withTuning(tuning);
    reading = Reading.silent(given);
    search = null;
    try {
      Subject subject = Subject.of(tools.setup(), given);
      subject = subject.masking(Outliers.byEdges(subject));
      if (tools.setup().strategy().noSignal(subject).isPresent()) {
        return;
      }
      Effort effort = new Effort();
      Search tried =
          new Search(
              tools,
              subject,
              tools.descent(),
              belief,
              tools.sobolev().penalty(subject, last),
              starts,
              effort);
      if (last.length > 0) {
        tried.resume(new Start(last, Start.GIVEN));
      }
      others.forEach(other -> tried.tryFrom(new Start(other, Start.NEIGHBOUR)));
      if (others.isEmpty()) {
        tried.tryImages(ranking);
      }
      search = Double.isFinite(tried.best().cost()) ? tried : null;
      reading = tried.best().accepted() ? Readings.of(tried, effort) : reading;
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      // It has no say. Its own row will tell why.
      search = null;
    }
  }

  int rank() {
    return rank;
  }

  Observation given() {
    return given;
  }

  Reading reading() {
    return reading;
  }

  /** Whether it has a signal and a solution. The methods below need one. */
  boolean isFitted() {
    return search != null;
  }

  Attempt best() {
    return requireNonNull(search).best();
  }

  boolean hadBelief() {
    return requireNonNull(search).belief().saysAnything();
  }

  /** Whether the model trusts this fit to show the instrument. */
  boolean vouches() {
    return tools.setup().guide().calibrates(best().unknowns(), subject().observation());
  }

  double misfit() {
    return best().rss() / ChiSquare.freedom(best().objective());
  }

  /** −2 ln of the likelihood for each point, but for a constant. It compares different weights. */
  double deviance() {
    return reducedCost() + lnVariance();
  }

  /** The same, were the noise's size unknown. */
  double scaledDeviance() {
    return StrictMath.log(reducedCost()) + lnVariance();
  }

  private double reducedCost() {
    return best().cost() / ChiSquare.freedom(best().objective());
  }

  private double lnVariance() {
    return -2
        * Arrays.stream(best().objective().whitening().weights())
            .filter(weight -> weight > 0)
            .map(StrictMath::log)
            .average()
            .orElse(0);
  }

  Testimony testimony(List<Apparatus.Constant> constants, boolean[] free) {
    Objective objective = best().objective();
    double[] unknowns = best().unknowns();
    Linearisation fit =
        Linearisation.at(
            objective, unknowns, Linearisation.movable(objective.unknowns(), unknowns));
    double[][] shared = new double[constants.size()][objective.residualCount()];
    try {
      double[] values = given.tuning().orElseThrow().values();
      Retuning retuning = new Retuning(given, subject(), objective, unknowns);
      for (int a = 0; a < shared.length; a++) {
        Apparatus.Shape shape = constants.get(a).shape().orElse(null);
        if (shape != null && free[a]) {
          double step = DIFFERENCE_SHARE * shape.spread();
          retuning.slope(a, values[a] + step <= shape.max() ? step : -step, shared[a]);
        }
      }
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      return Testimony.silent(constants.size(), misfit());
    }
    for (int row = objective.pointCount(); row < objective.residualCount(); row++) {
      fit.residuals()[row] /= PRIOR_WIDENING;
      for (double[] column : fit.own()) {
        column[row] /= PRIOR_WIDENING;
      }
    }
    return Testimony.of(fit.withCommon(shared), misfit());
  }

  Apparatus.Witness witness(KnownValues known) {
    double[] unknowns = best().unknowns();
    Map<String, Double> ratios = new HashMap<>();
    for (KnownValues.Series one : known.series()) {
      known
          .at(one, given)
          .ifPresent(
              other ->
                  ratios.put(
                      one.result().name(),
                      other.value()
                          / one.result().evaluate(unknowns, new double[unknowns.length])));
    }
    return new Apparatus.Witness(
        given, subject().observation(), unknowns, subject().predict(unknowns), ratios);
  }

  private Subject subject() {
    return requireNonNull(search).subject();
  }
}
