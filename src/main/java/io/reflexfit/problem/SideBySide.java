package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.LaneKernels;

/**
 * A model's prediction and slopes for several observations at once, one in each of the {@link
 * LaneKernels#WIDTH} lanes. It may be a little less exact than the model's {@link Forward}, and may
 * fail where that does not, so what it leads to must be confirmed there.
 */
@Internal
@FunctionalInterface
public interface SideBySide {
  /**
   * Writes the slope by each free unknown to {@code out}, and then the prediction.
   *
   * @param unknowns for each index of the whole vector, its value in each lane
   * @param columns those of {@link Model#columns}, laid out as the kernels' curves are
   */
  void evaluate(
      double[][] unknowns, double[][] columns, int rows, LaneKernels kernels, double[][] out);
}
