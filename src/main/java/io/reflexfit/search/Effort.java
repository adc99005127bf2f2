package io.reflexfit.search;

import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;

/** The work spent on one observation so far. */
final class Effort {
  private int iterations;
  private long evaluations;
  private int starts;

  Effort() {}

  /** Goes on from the work of an earlier pass. */
  Effort(Outcome earlier) {
    iterations = earlier.iterations();
    evaluations = earlier.evaluations();
    starts = earlier.starts();
  }

  long evaluations() {
    return evaluations;
  }

  void started() {
    starts++;
  }

  void iterated(int count) {
    iterations += count;
  }

  /** Takes over the evaluations that an objective has counted since it was last collected. */
  void collect(Objective objective) {
    evaluations += objective.takeEvaluations();
  }

  Outcome outcome(Status status, String message, double rss, double reducedChi2, String origin) {
    return new Outcome(status, message, rss, reducedChi2, iterations, evaluations, starts, origin);
  }

  /** The outcome for an observation that was refused, or whose model threw. */
  Outcome invalid(RuntimeException cause) {
    if (cause instanceof ModelFailure failure) {
      failure.logOnce("An observation is invalid");
    }
    return outcome(
        Status.INVALID, String.valueOf(cause.getMessage()), Double.NaN, Double.NaN, "none");
  }
}
