package io.reflexfit.search;

import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The work spent on one observation so far. */
final class Effort {
  /** The places whose trace is in the log. A million rows may fail on one line. */
  private static final Set<String> LOGGED = ConcurrentHashMap.newKeySet();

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
    if (cause instanceof ModelFailure failure && LOGGED.add(failure.place())) {
      System.getLogger(Engine.class.getName())
          .log(
              System.Logger.Level.WARNING,
              "An observation is invalid, since "
                  + failure.getMessage()
                  + ". Further failures there are not logged.",
              failure.getCause());
    }
    return outcome(
        Status.INVALID, String.valueOf(cause.getMessage()), Double.NaN, Double.NaN, "none");
  }
}
