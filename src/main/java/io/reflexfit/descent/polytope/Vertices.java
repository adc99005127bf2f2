package io.reflexfit.descent.polytope;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.problem.LaneForward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Whitening;
import java.util.Arrays;

/** The vertices of a polytope, one a column, and their residuals. Its arrays are reused. */
final class Vertices {
  private final Dense points = new Dense(0, 0);
  private final Dense whole = new Dense(0, 0);
  private final Dense residuals = new Dense(0, 0);
  private double[] point = {};
  private double[] column = {};
  private double[] offsets = {};
  private double[] ones = {};
  private double[] zeros = {};
  private double[] costs = {};

  /** Makes room for {@code count} vertices, and returns the matrix to write them into. */
  Dense points(Objective objective, int count) {
    points.resize(objective.size(), count);
    residuals.resize(objective.residualCount(), count);
    if (point.length != objective.size()) {
      point = new double[objective.size()];
    }
    if (zeros.length < objective.residualCount()) {
      column = new double[objective.residualCount()];
      offsets = column.clone();
      zeros = column.clone();
      ones = column.clone();
      Arrays.fill(ones, 1);
    }
    if (costs.length < points.stride()) {
      costs = new double[points.stride()];
    }
    return points;
  }

  void copy(int vertex, double[] out) {
    for (int k = 0; k < out.length; k++) {
      out[k] = points.get(k, vertex);
    }
  }

  /** The objective at each vertex; not finite where the model fails. */
  double[] costs(Objective objective) {
    Kernels.FASTEST.columnSquares(residualsLess(objective, zeros), costs);
    return costs;
  }

  /** Each vertex's residuals less a reference, which keeps the digits of small differences. */
  Dense residualsLess(Objective objective, double[] reference) {
    if (objective.forward() instanceof LaneForward forward && objective.isLeastSquares()) {
      inLanes(objective, forward, reference);
    } else {
      oneByOne(objective, reference);
    }
    return residuals;
  }

  private void oneByOne(Objective objective, double[] reference) {
    for (int vertex = 0; vertex < points.columns(); vertex++) {
      copy(vertex, point);
      objective.residuals(point, column);
      for (int i = 0; i < residuals.rows(); i++) {
        residuals.set(i, vertex, column[i] - reference[i]);
      }
    }
  }

  private void inLanes(Objective objective, LaneForward forward, double[] reference) {
    spreadUnknowns(objective);
    objective.count(points.columns());

    Whitening whitening = objective.whitening();
    int data = whitening.size();
    for (int i = 0; i < data; i++) {
      offsets[i] = whitening.offsets()[i] + reference[i];
    }
    if (!whitening.correlated()) {
      ModelFailure.run(
          "Forward.predict", () -> forward.predict(whole, whitening.weights(), offsets, residuals));
    } else {
      ModelFailure.run("Forward.predict", () -> forward.predict(whole, ones, zeros, residuals));
      Kernels.FASTEST.filter(residuals, 0, data, whitening.weights(), whitening.lagged(), offsets);
    }
    Penalty penalty = objective.penalty();
    for (int row = 0; row < penalty.size(); row++) {
      offsets[row] = penalty.target(row) + reference[data + row];
    }
    Kernels.FASTEST.times(penalty.rows(), whole, residuals, data);
    Kernels.FASTEST.filter(residuals, data, penalty.size(), ones, zeros, offsets);
  }

  /** Adds the fixed unknowns, and fills the spare lanes with a harmless copy of the first. */
  private void spreadUnknowns(Objective objective) {
    int[] free = objective.unknowns().free();
    int stride = points.stride();
    whole.resize(objective.unknowns().size(), points.columns());
    for (int row = 0, k = 0; row < whole.rows(); row++) {
      boolean isFree = k < free.length && free[k] == row;
      Arrays.fill(
          whole.data(),
          row * stride,
          (row + 1) * stride,
          isFree ? points.get(k, 0) : objective.fixed(row));
      if (isFree) {
        System.arraycopy(points.data(), k++ * stride, whole.data(), row * stride, points.columns());
      }
    }
  }
}
