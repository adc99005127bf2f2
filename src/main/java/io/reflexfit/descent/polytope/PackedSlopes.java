package io.reflexfit.descent.polytope;

import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.numeric.PackedColumns;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.PackedForward;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Whitening;
import java.util.Arrays;
import java.util.List;

/**
 * The slopes of a {@link PackedForward}, which gives them far more cheaply than a simplex would.
 * The vertices, one along each axis, are not evaluated: the slopes predict them.
 */
final class PackedSlopes implements Slopes {
  private final Dense curvature = new Dense(0, 0);
  private final Dense overWhole = new Dense(0, 0);
  private final double[] corner;
  private List<PackedColumns> blocks = List.of();
  private Penalty penalty = Penalty.none();
  private int[] free = {};
  private int points;
  private final double[] steps;

  private double[] wholeGradient = {};

  PackedSlopes(int size) {
    corner = new double[size];
    steps = new double[size];
  }

  static boolean suits(Objective objective) {
    return objective.forward() instanceof PackedForward && objective.isLeastSquares();
  }

  @Override
  public boolean measure(Objective objective, double[] point, double[] residuals, double[] edges) {
    adopt(objective);
    System.arraycopy(point, 0, corner, 0, corner.length);
    for (int k = 0; k < free.length; k++) {
      double edge = Math.min(edges[k], (objective.upper(k) - objective.lower(k)) / 2);
      steps[k] = point[k] + edge <= objective.upper(k) ? edge : -edge;
    }
    measureData(objective, point);
    int unknowns = wholeGradient.length;
    Dense products = free.length == unknowns ? curvature : overWhole;
    products.resize(unknowns, unknowns);
    products.clear();
    for (PackedColumns block : blocks) {
      block.addPairsTo(products);
    }
    products.fold();
    penalty.addCurvatureTo(products);
    if (free.length < unknowns) {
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
    if (wholeGradient.length != objective.unknowns().size()) {
      wholeGradient = new double[objective.unknowns().size()];
    }
  }

  private void measureData(Objective objective, double[] point) {
    Whitening whitening = objective.whitening();
    double[] weights = whitening.weights();
    if (whitening.correlated()) {
      weights = new double[points];
      Arrays.fill(weights, 1);
    }
    objective.count(free.length);
    try {
      blocks = ((PackedForward) objective.forward()).slopes(objective.whole(point), weights, 0);
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      throw ModelFailure.in("Forward.slopes", e);
    }
    for (int b = 0, from = 0; whitening.correlated() && b < blocks.size(); b++) {
      Dense lanes = blocks.get(b).lanes();
      int to = from + lanes.rows();
      Kernels.FASTEST.filter(
          lanes,
          0,
          lanes.rows(),
          Arrays.copyOfRange(whitening.weights(), from, to),
          Arrays.copyOfRange(whitening.lagged(), from, to),
          new double[lanes.rows()]);
      from = to;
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
    Arrays.fill(wholeGradient, 0);
    int from = 0;
    for (PackedColumns block : blocks) {
      block.addProducts(residuals, from, wholeGradient);
      from += block.lanes().rows();
    }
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
      double step = steps[k];
      double rise = step * (2 * out[k] + step * curvature.get(k, k));
      best = rise < leastRise ? k : best;
      leastRise = Math.min(rise, leastRise);
    }
    System.arraycopy(corner, 0, out, 0, corner.length);
    out[best] += steps[best];
  }
}
