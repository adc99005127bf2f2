package io.reflexfit.descent.damped;

import io.reflexfit.Internal;

/** Sees a descent's iterates, and may end it. */
@Internal
@FunctionalInterface
public interface Watcher {
  Watcher NONE = (iteration, point, cost) -> true;

  /**
   * Called with a copy of the start, as iteration 0, and of each iterate. False ends the descent.
   */
  boolean proceed(int iteration, double[] point, double cost);
}
