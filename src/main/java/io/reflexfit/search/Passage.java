package io.reflexfit.search;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.errors.Covariance;
import io.reflexfit.errors.Inheritance;
import io.reflexfit.joint.Belief;
import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.scan.Scanner;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One observation on its way through the first pass, with the steps that need no other. */
final class Passage {
  final int index;
  final Observation observation;
  final Effort effort = new Effort();

  /** Null if the lanes did not take it. */
  final LaneQueue.@Nullable Descended early;

  private @Nullable Search adopted;
  private @Nullable FirstFit first;
  private @Nullable Fit row;

  Passage(int index, Observation observation, LaneQueue.@Nullable Descended early) {
    this.index = index;
    this.observation = observation;
    this.early = early;
  }

  /** Has the model itself check where the lanes arrived. */
  void adopt(Toolkit tools, Belief belief, Scanner scanner) {
    if (early == null) {
      return;
    }
    try {
      Search search =
          new Search(
              tools, early.subject(), tools.descent(), belief, Penalty.none(), 0, effort, scanner);
      if (early.arrival() != null && search.adopt(early.objective(), early.arrival())) {
        effort.started();
        effort.iterated(early.arrival().iterations());
        adopted = search;
      } else {
        effort.collect(early.objective());
      }
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      refuse(e);
    }
  }

  /** Its search, for as long as the lanes' descent stands. */
  @Nullable Search adopted() {
    return adopted;
  }

  boolean isDecided() {
    return first != null;
  }

  FirstFit first() {
    return requireNonNull(first);
  }

  void decide(FirstFit fit) {
    first = fit;
    // Only the lanes give an inverse, so a later descent's solution has none.
    if (fit.status() != Status.OK
        || (adopted != null && adopted.best().solution().inverse() == null)) {
      adopted = null;
    }
  }

  void refuse(RuntimeException cause) {
    decide(FirstFit.unfitted(observation, effort.invalid(cause)));
  }

  /** Makes the final fit too, if the lanes' descent has left all that it needs. */
  void finish(Results results) {
    if (adopted == null) {
      return;
    }
    Attempt best = adopted.best();
    try {
      Settled settled =
          new Settled(
              adopted.subject(),
              best.objective(),
              best.solution(),
              Covariance.of(best.objective(), best.solution(), adopted.tools().cholesky()),
              Status.OK,
              first().outcome().message(),
              Start.GIVEN,
              effort,
              first().reading().millis(),
              best.residuals());
      row = results.of(observation, settled, Optional.empty(), Inheritance.NONE);
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      refuse(e);
    }
  }

  /** In evaluations of one curve at a time: the lanes make many for the price of one. */
  long work() {
    return first().outcome().evaluations() / (adopted == null ? 1 : LaneKernels.WIDTH);
  }

  void deliverTo(FitSink sink) {
    if (row != null) {
      sink.row(index, row);
    }
    sink.first(index, first());
  }
}
