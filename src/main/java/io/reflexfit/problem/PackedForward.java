package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.PackedColumns;
import java.util.List;

/**
 * A model in which each unknown acts on a stretch of the points, so that the slopes of unknowns far
 * apart can be found, and stored, together. It predicts into an array of any length that is enough.
 */
@Internal
public interface PackedForward extends Forward {
  /**
   * The predictions' slopes, each times its weight, in one matrix for each run of points. The first
   * point has {@code weights[at]}. The next call may reuse the matrices.
   */
  List<PackedColumns> slopes(double[] unknowns, double[] weights, int at);
}
