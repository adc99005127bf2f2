package io.reflexfit.descent.polytope;

import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.ColumnKernels;
import io.reflexfit.numeric.Columns;
import io.reflexfit.numeric.Dense;
import io.reflexfit.problem.CornerForward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Whitening;
import java.util.Arrays;

/**
 * The slopes of a corner simplex: the point itself, and one vertex along each axis. It serves a
 * {@link CornerForward}, for which that is far cheaper than a regular simplex.
 */
final class CornerSlopes implements Slopes {
  private final Dense curvature = new Dense(0, 0);
  private final Dense overWhole = new Dense(0, 0);
  private final double[] corner;
  private Columns columns = new Columns(0, 0);
  private Penalty penalty = Penalty.none();
  private int[] free = {};
  private int points;
  private double[] steps = {};
  private double[] weights = {};
  private double[] padded = {};
  private double[] wholeGradient = {};

  CornerSlopes(int size) {
    corner = new double[size];
  }

  static boolean suits(Objective objective) {
    return objective.forward() instanceof CornerForward && objective.isLeastSquares();
  }

  @Override
  public boolean measure(Objective objective, double[] point, double[] residuals, double[] edges) {
    adopt(objective);
    System.arraycopy(point, 0, corner, 0, corner.length);
    for (int k = 0; k < free.length; k++) {
      double edge = Math.min(edges[k], (objective.upper(k) - objective.lower(k)) / 2);
      steps[free[k]] = point[k] + edge <= objective.upper(k) ? edge : -edge;
    }
    measureData(objective, point);
    Dense products = free.length == steps.length ? curvature : overWhole;
    ColumnKernels.FASTEST.gram(columns, products);
    penalty.addCurvatureTo(products);
    if (free.length < steps.length) {
      keepFreeUnknowns();
    }
    double trace = 0;
    for (int k = 0; k < free.length; k++) {
      trace += curvature.get(k, k);
    }
    return Double.isFinite(trace);
  }

  private void adopt(Objective objective) {
    points = objective.pointCount();
    penalty = objective.penalty();
    free = objective.unknowns().free();
    int unknowns = objective.unknowns().size();
    if (columns.length() != Columns.wholeBlocks(points) || columns.count() != unknowns) {
      columns = new Columns(points, unknowns);
      weights = new double[columns.length()];
      padded = weights.clone();
      steps = new double[unknowns];
      wholeGradient = steps.clone();
    }
    Arrays.fill(steps, 0);
    Arrays.fill(weights, points, weights.length, 0);
    Arrays.fill(padded, points, padded.length, 0);
  }

  private void measureData(Objective objective, double[] point) {
    Whitening whitening = objective.whitening();
    if (whitening.correlated()) {
      Arrays.fill(weights, 0, points, 1);
    } else {
      System.arraycopy(whitening.weights(), 0, weights, 0, points);
    }
    objective.count(free.length);
    CornerForward forward = (CornerForward) objective.forward();
    double[] corner = objective.whole(point);
    try {
      forward.slopes(corner, steps, weights, columns);
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      throw ModelFailure.in("Forward.slopes", e);
    }
    for (int k = 0; whitening.correlated() && k < columns.count(); k++) {
      // Whitening carries each change on to the next point.
      int end = Math.min(columns.length(), columns.to(k) + Columns.BLOCK);
      whitening.linear(
          columns.spanning(k, columns.from(k), end), columns.from(k), Math.min(end, points));
    }
  }

  private void keepFreeUnknowns() {
    curvature.resize(free.length, free.length);
    for (int k = 0; k < free.length; k++) {
      for (int j = 0; j < free.length; j++) {
        curvature.set(k, j, overWhole.get(free[k], free[j]));
      }
    }
  }

  @Override
  public Dense curvature() {
    return curvature;
  }

  @Override
  public void gradient(double[] residuals, double[] gradient) {
    System.arraycopy(residuals, 0, padded, 0, points);
    ColumnKernels.FASTEST.project(columns, padded, wholeGradient);
    BandedRows rows = penalty.rows();
    for (int row = 0; row < rows.size(); row++) {
      rows.addRow(row, residuals[points + row], wholeGradient);
    }
    for (int k = 0; k < free.length; k++) {
      gradient[k] = wholeGradient[free[k]];
    }
  }

  @Override
  public void bestVertex(double[] residuals, double[] out) {
    gradient(residuals, out);
    int best = 0;
    double leastRise = Double.POSITIVE_INFINITY;
    for (int k = 0; k < free.length; k++) {
      double step = steps[free[k]];
      double rise = step * (2 * out[k] + step * curvature.get(k, k));
      best = rise < leastRise ? k : best;
      leastRise = Math.min(rise, leastRise);
    }
    System.arraycopy(corner, 0, out, 0, corner.length);
    out[best] += steps[free[best]];
  }
}
