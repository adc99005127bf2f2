package io.reflexfit.descent;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import java.util.Arrays;

/** The small array operations that the least-squares descents share. */
@Internal
public final class Vectors {
  private Vectors() {}

  /** vᵀMv. */
  public static double form(double[] vector, double[][] matrix) {
    double sum = 0;
    for (int k = 0; k < vector.length; k++) {
      sum += vector[k] * Sums.dot(vector, matrix[k]);
    }
    return sum;
  }

  /** The length of a vector whose entry k counts {@code scale[k]} times. */
  public static double length(double[] vector, double[] scale) {
    double sum = 0;
    for (int k = 0; k < vector.length; k++) {
      double scaled = vector[k] * scale[k];
      sum += scaled * scaled;
    }
    return Math.sqrt(sum);
  }

  /** Writes {@code point + step} within the bounds. A step that reaches one lands exactly on it. */
  public static void move(Objective objective, double[] point, double[] step, double[] moved) {
    for (int k = 0; k < point.length; k++) {
      double lower = objective.lower(k);
      double upper = objective.upper(k);
      moved[k] =
          step[k] <= lower - point[k]
              ? lower
              : step[k] >= upper - point[k] ? upper : point[k] + step[k];
    }
    objective.clamp(moved);
  }

  /** The size of unknown k at a point: its value, or its typical size if that is larger. */
  public static double size(Objective objective, double[] point, int k) {
    double span = objective.upper(k) - objective.lower(k);
    return Math.max(objective.typical(k), Math.min(span, Math.abs(point[k])));
  }

  public static void clear(double[][] matrix) {
    for (double[] row : matrix) {
      Arrays.fill(row, 0);
    }
  }

  /** Absorbs a row of {@code size} entries and a right-hand side into a triangle, by Givens. */
  public static void rotateInto(double[][] triangle, double[] row, int size) {
    for (int k = 0; k < size; k++) {
      double[] pivot = triangle[k];
      double length = Math.sqrt(pivot[k] * pivot[k] + row[k] * row[k]);
      if (row[k] != 0 && length > 0) {
        double cos = pivot[k] / length;
        double sin = row[k] / length;
        for (int j = k; j <= size; j++) {
          double upper = pivot[j];
          pivot[j] = cos * upper + sin * row[j];
          row[j] = cos * row[j] - sin * upper;
        }
      }
    }
  }
}
