package io.reflexfit.descent;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Dense;
import org.jspecify.annotations.Nullable;

/**
 * Where a descent ended.
 *
 * @param point the free unknowns
 * @param cost the objective there, penalties included
 * @param diagnostics a value for each of {@link Descent#diagnostics}
 * @param curvature JᵀJ near the point, where the descent has it at no cost
 * @param inverse likewise its inverse, where that is well determined
 */
@Internal
public record Solution(
    double[] point,
    double cost,
    int iterations,
    StopReason stop,
    double[] diagnostics,
    @Nullable Dense curvature,
    @Nullable Dense inverse) {
  private static final double[] NONE = {};

  public Solution(double[] point, double cost, int iterations, StopReason stop) {
    this(point, cost, iterations, stop, NONE, null, null);
  }

  public Solution withDiagnostics(double... values) {
    return new Solution(point, cost, iterations, stop, values, curvature, inverse);
  }

  public Solution withCurvature(Dense matrix) {
    return new Solution(point, cost, iterations, stop, diagnostics, matrix, null);
  }

  public static Solution minimum(
      double[] point, double cost, int iterations, Dense curvature, Dense inverse) {
    return new Solution(
        point, cost, iterations, StopReason.COST_CONVERGED, NONE, curvature, inverse);
  }
}
