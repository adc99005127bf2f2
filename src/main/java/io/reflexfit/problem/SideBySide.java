package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.LaneKernels;

/**
 * A model's normal equations for several observations at once, one in each of the {@link
 * LaneKernels#WIDTH} lanes. It may be a little less exact than the model's {@link Forward}, and may
 * fail where that does not, so what it leads to must be confirmed there.
 */
@Internal
@FunctionalInterface
public interface SideBySide {
  /**
   * The observations, laid out as the kernels' curves are. A residual is the prediction times its
   * weight, less its offset.
   *
   * @param columns those of {@link Model#columns}
   */
  @Internal
  record Lanes(double[][] columns, double[] weights, double[] offsets) {}

  /**
   * Writes the upper triangle of [J r]ᵀ[J r] over the first rows, as {@link LaneKernels#sweep}
   * takes it.
   *
   * @param unknowns for each index of the whole vector, its value in each lane
   */
  void sums(double[][] unknowns, Lanes lanes, int rows, LaneKernels kernels, double[] sums);
}
