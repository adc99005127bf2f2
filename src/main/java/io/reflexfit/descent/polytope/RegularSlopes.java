package io.reflexfit.descent.polytope;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.problem.Objective;
import java.util.Arrays;

/**
 * The slopes of a regular simplex, centred on the point. The Jacobian is never formed: products of
 * the vertices' residuals give JᵀJ and Jᵀr in O(n²) more.
 */
final class RegularSlopes implements Slopes {
  private final Vertices vertices = new Vertices();
  private final Dense products = new Dense(0, 0);
  private final Dense curvature = new Dense(0, 0);
  private Dense differences = products;
  private final double[] scales;
  private final double[] shifted;
  private final double[] row;
  private final int n;

  RegularSlopes(int size) {
    n = size;
    scales = new double[n];
    shifted = new double[Dense.padded(n + 1)];
    row = shifted.clone();
  }

  @Override
  public boolean measure(Objective objective, double[] point, double[] residuals, double[] edges) {
    Dense points = vertices.points(objective, n + 1);
    for (int k = 0; k < n; k++) {
      double edge = Math.min(edges[k], (objective.upper(k) - objective.lower(k)) / 2);
      // Beside a bound the simplex stands a little off the point, so that no vertex is outside.
      double centre =
          Math.max(objective.lower(k) + edge, Math.min(objective.upper(k) - edge, point[k]));
      double reach = edge * Polytope.HALF_DIAGONAL;
      double common = centre - reach * Polytope.commonShift(n);
      Arrays.fill(points.data(), k * points.stride(), k * points.stride() + n, common);
      points.set(k, k, common + reach);
      points.set(k, n, centre - reach * Polytope.lastShift(n));
      scales[k] = 1 / reach;
    }
    differences = vertices.residualsLess(objective, residuals);
    Kernels.FASTEST.gram(differences, products);
    for (int vertex = 0; vertex <= n; vertex++) {
      shifted[vertex] = shift(products.data(), vertex * products.stride());
    }
    double twiceShifted = shift(shifted, 0);
    curvature.resize(n, n);
    for (int k = 0; k < n; k++) {
      for (int j = 0; j < n; j++) {
        curvature.set(
            k,
            j,
            (products.get(k, j) - (shifted[k] + shifted[j]) + twiceShifted)
                * (scales[k] * scales[j]));
      }
    }
    return Double.isFinite(twiceShifted);
  }

  /** Column k of J is vertex k's residuals less this blend of all the vertices'. */
  private double shift(double[] values, int at) {
    double sum = 0;
    for (int vertex = 0; vertex < n; vertex++) {
      sum += values[at + vertex];
    }
    return sum * Polytope.commonShift(n) + values[at + n] * Polytope.lastShift(n);
  }

  @Override
  public Dense curvature() {
    return curvature;
  }

  @Override
  public void gradient(double[] residuals, double[] gradient) {
    project(residuals);
    double shift = shift(row, 0);
    for (int k = 0; k < n; k++) {
      gradient[k] = (row[k] - shift) * scales[k];
    }
  }

  @Override
  public void bestVertex(double[] residuals, double[] out) {
    project(residuals);
    int best = 0;
    for (int vertex = 1; vertex <= n; vertex++) {
      if (2 * row[vertex] + products.get(vertex, vertex)
          < 2 * row[best] + products.get(best, best)) {
        best = vertex;
      }
    }
    vertices.copy(best, out);
  }

  private void project(double[] residuals) {
    Arrays.fill(row, 0);
    Kernels.FASTEST.addRows(differences, 0, differences.rows(), residuals, 0, 0, row, 0);
  }
}
