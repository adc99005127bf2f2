package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.problem.Objective;
import org.jspecify.annotations.Nullable;

/** One observation's descents so far, to which a {@link Strategy} adds. */
@Internal
public interface Attempts {
  Subject subject();

  /** The objective that the next descent will minimise. */
  Objective objective();

  /** The subject's own start, with the values that its neighbours calibrated in place. */
  double[] believedStart();

  /** Null before the first descent. */
  @Nullable Attempt bestSoFar();

  /** The best attempt, once there is one. */
  Attempt best();

  /** The descents that the budget still allows. */
  int startsLeft();

  /** The descents that may still check an accepted fit. */
  int checksLeft();

  /** Whether a fit convinces, or the budget is spent. */
  boolean done();

  /** Descends from a new start, unless the search is done. */
  void tryFrom(Start start);
}
