package io.reflexfit.descent.damped;

import io.reflexfit.Internal;
import io.reflexfit.descent.Vectors;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;

/** An objective's Jacobian J at one point, with JᵀJ and Jᵀr. Its arrays serve many points. */
@Internal
public final class Linearization {
  /** How far, as a share of its typical size, an unknown moves off a singular derivative. */
  private static final double NUDGE = 1e-9;

  final int size;
  final int count;
  final double[][] columns;
  public final double[][] gram;

  /** Jᵀr, which is half the gradient of the cost. */
  final double[] slope;

  public final double[] residuals;

  /** R and Qᵀr of J = QR, made only when the Gram matrix proves too inexact. */
  private final double[][] triangle;

  private boolean triangulated;

  public Linearization(Objective objective) {
    size = objective.size();
    count = objective.residualCount();
    columns = new double[size][count];
    gram = new double[size][size];
    slope = new double[size];
    residuals = new double[count];
    triangle = new double[size][size + 1];
  }

  public boolean suits(Objective objective) {
    return size == objective.size() && count == objective.residualCount();
  }

  /** Linearises at a point with these residuals. Returns whether the derivatives are finite. */
  public boolean at(Objective objective, double[] point, double[] residualsThere) {
    if (!objective.jacobian(point, columns)
        && !objective.jacobian(nudged(objective, point, NUDGE), columns)
        && !objective.jacobian(nudged(objective, point, -NUDGE), columns)) {
      return false;
    }
    System.arraycopy(residualsThere, 0, residuals, 0, count);
    triangulated = false;
    boolean finite = true;
    for (int k = 0; k < size; k++) {
      slope[k] = Sums.dot(columns[k], residuals);
      for (int j = 0; j <= k; j++) {
        gram[k][j] = Sums.dot(columns[k], columns[j]);
        gram[j][k] = gram[k][j];
      }
      finite &= Double.isFinite(gram[k][k]);
    }
    return finite;
  }

  /** A derivative may be infinite where the value is not, as that of sqrt(a) on the bound 0. */
  public static double[] nudged(Objective objective, double[] point, double share) {
    double[] moved = point.clone();
    for (int k = 0; k < moved.length; k++) {
      double shift = share * Math.max(objective.typical(k), Math.abs(point[k]));
      boolean fits =
          point[k] + shift <= objective.upper(k) && point[k] + shift >= objective.lower(k);
      moved[k] += fits ? shift : -shift;
    }
    objective.clamp(moved);
    return moved;
  }

  /** Whether an unknown cannot move: it has no effect, or the slope presses it to its bound. */
  boolean isBlocked(Objective objective, double[] point, int k) {
    return gram[k][k] == 0
        || (point[k] <= objective.lower(k) && slope[k] >= 0)
        || (point[k] >= objective.upper(k) && slope[k] <= 0);
  }

  /** By how much the cost would fall after this step, were the residuals linear. */
  double gain(double[] step) {
    double square = 0;
    for (int k = 0; k < size; k++) {
      if (triangulated) {
        double change = Sums.dot(step, triangle[k]);
        square += change * change;
      } else {
        square += step[k] * Sums.dot(step, gram[k]);
      }
    }
    return -2 * Sums.dot(slope, step) - square;
  }

  /** The rows of R, each followed by its entry of Qᵀr. */
  double[][] triangle() {
    if (!triangulated) {
      Vectors.clear(triangle);
      double[] row = new double[size + 1];
      for (int i = 0; i < count; i++) {
        for (int k = 0; k < size; k++) {
          row[k] = columns[k][i];
        }
        row[size] = residuals[i];
        Vectors.rotateInto(triangle, row, size);
      }
      triangulated = true;
    }
    return triangle;
  }
}
