package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.LaneKernels;

/**
 * A prediction that is a base plus amplitudes times their columns, and that can give those parts
 * for many vectors of unknowns at once.
 */
@Internal
public interface Separable extends Forward {
  /** Stands for the base, the prediction with every amplitude at 0, in a list of parts. */
  int BASE = -1;

  /** Some parts of the prediction. */
  @Internal
  @FunctionalInterface
  interface Parts {
    /**
     * Writes each part as {@link LaneKernels} lays curves out. Unknown k has the value {@code
     * unknowns[k][lane]}. Only the first {@code lanes} lanes need be written.
     */
    void evaluate(double[][] unknowns, int lanes, LaneKernels kernels, double[][] out);
  }

  /** The parts that {@code wanted} lists, each of which is one of the amplitudes or the base. */
  Parts parts(int[] amplitudes, int[] wanted);
}
