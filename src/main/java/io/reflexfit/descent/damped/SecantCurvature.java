package io.reflexfit.descent.damped;

import io.reflexfit.descent.Vectors;
import io.reflexfit.numeric.Sums;

/**
 * The part of the curvature that Gauss–Newton leaves out, S = Σ rᵢ∇²rᵢ, estimated from the steps so
 * far (Dennis, Gay and Welsch, 1981). Without it, a fit to a weak signal zigzags for hundreds of
 * iterations.
 */
final class SecantCurvature {
  final double[][] matrix;

  private final double[] step;
  private final double[] slopeChange;
  private final double[] target;

  SecantCurvature(int size) {
    matrix = new double[size][size];
    step = new double[size];
    slopeChange = new double[size];
    target = new double[size];
  }

  void forget() {
    Vectors.clear(matrix);
  }

  /** sᵀSs. */
  double along(double[] direction) {
    return Vectors.form(direction, matrix);
  }

  /** Notes an accepted step, while {@code linear} still describes the point that it left. */
  void leave(Linearization linear, double[] taken, double[] residualsAfter) {
    for (int k = 0; k < step.length; k++) {
      step[k] = taken[k];
      slopeChange[k] = -linear.slope[k];
      target[k] = -Sums.dot(linear.columns[k], residualsAfter);
    }
  }

  /** Makes Ss equal the change in Jᵀ times the new residuals, by the least change to S. */
  void arrive(Linearization linear, double[] scale) {
    for (int k = 0; k < step.length; k++) {
      slopeChange[k] += linear.slope[k];
      target[k] += linear.slope[k];
    }
    if (!(Sums.dot(step, slopeChange) > 0)) {
      for (int k = 0; k < step.length; k++) {
        slopeChange[k] = scale[k] * scale[k] * step[k];
      }
    }
    // S shrinks with the residuals, which the update alone would follow too slowly.
    double before = Math.abs(along(step));
    double now = Math.abs(Sums.dot(step, target));
    double kept = now < before ? now / before : 1;
    double norm = 1 / Sums.dot(step, slopeChange);
    for (int k = 0; k < step.length; k++) {
      target[k] -= kept * Sums.dot(step, matrix[k]);
      slopeChange[k] *= norm;
    }
    double miss = Sums.dot(step, target);
    for (int k = 0; k < step.length; k++) {
      double byChange = target[k] - miss * slopeChange[k];
      for (int j = 0; j < step.length; j++) {
        matrix[k][j] = kept * matrix[k][j] + byChange * slopeChange[j] + slopeChange[k] * target[j];
      }
    }
  }
}
