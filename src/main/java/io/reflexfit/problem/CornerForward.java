package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Columns;

/**
 * A model that evaluates a corner simplex, in which each vertex differs from the corner in one
 * unknown, by reusing all that a vertex leaves unchanged.
 */
@Internal
public interface CornerForward extends Forward {
  /**
   * Column k of {@code out} gets the change in the predictions when unknown k moves by {@code
   * steps[k]}, over that step, and each times its weight. A step of 0 gives an empty column. The
   * weights are as long as the columns, with zeros after the last point.
   */
  void slopes(double[] unknowns, double[] steps, double[] weights, Columns out);
}
