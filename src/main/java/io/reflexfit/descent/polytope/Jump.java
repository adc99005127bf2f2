package io.reflexfit.descent.polytope;

import io.reflexfit.numeric.Cholesky;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.problem.Objective;
import java.util.Arrays;

/** The damped Gauss–Newton point within the bounds, by an active-set method. */
final class Jump {
  private static final int MOST_ACTIVE_SETS = 8;

  /** Keeps a direction that the data do not determine from making the matrix singular. */
  private static final double RIDGE = 1e-13;

  private final Cholesky cholesky = new Cholesky();
  private final int n;
  private final double[] step;
  private final double[] pushed;
  private final double[] weights;

  /** For each unknown: -1 if held at its lower bound, 1 at its upper, 0 if free. */
  private final int[] held;

  private final int[] factoredFor;
  private double factoredDamping = Double.NaN;

  Jump(int size) {
    n = size;
    step = new double[n];
    weights = new double[n];
    pushed = new double[Dense.padded(n)];
    held = new int[n];
    factoredFor = new int[n];
  }

  /** Forgets the last factor. Damping will act on steps measured in units of {@code sizes}. */
  void reset(double[] sizes) {
    factoredDamping = Double.NaN;
    for (int k = 0; k < n; k++) {
      weights[k] = 1 / (sizes[k] * sizes[k]);
    }
  }

  /** Writes the point, and returns the gain that the linear model predicts, or NaN. */
  double from(
      Objective objective,
      double[] point,
      Dense curvature,
      double[] gradient,
      double damping,
      double[] out) {
    for (int k = 0; k < n; k++) {
      boolean low = point[k] <= objective.lower(k) && gradient[k] > 0;
      held[k] = low ? -1 : point[k] >= objective.upper(k) && gradient[k] < 0 ? 1 : 0;
    }
    int round = 0;
    do {
      if (!solve(objective, point, curvature, gradient, damping)) {
        return Double.NaN;
      }
    } while (++round < MOST_ACTIVE_SETS
        && changeActiveSet(objective, point, curvature, gradient, damping));
    for (int k = 0; k < n; k++) {
      out[k] =
          held[k] == 0 ? point[k] + step[k] : held[k] < 0 ? objective.lower(k) : objective.upper(k);
    }
    objective.clamp(out);
    for (int k = 0; k < n; k++) {
      step[k] = out[k] - point[k];
    }
    Arrays.fill(pushed, 0);
    Kernels.FASTEST.addRows(curvature, 0, n, step, 0, 0, pushed, 0);
    double gain = 0;
    for (int k = 0; k < n; k++) {
      gain -= step[k] * (2 * gradient[k] + pushed[k]);
    }
    return gain;
  }

  /** The squared length of the last step, in the units that damping acts on. */
  double squaredLength() {
    double sum = 0;
    for (int k = 0; k < n; k++) {
      sum += step[k] * step[k] * weights[k];
    }
    return sum;
  }

  private boolean solve(
      Objective objective, double[] point, Dense curvature, double[] gradient, double damping) {
    if (!(damping == factoredDamping && Arrays.equals(held, factoredFor))
        && !factor(curvature, damping)) {
      return false;
    }
    Arrays.fill(pushed, 0);
    for (int k = 0; k < n; k++) {
      step[k] =
          held[k] == 0 ? 0 : (held[k] < 0 ? objective.lower(k) : objective.upper(k)) - point[k];
      for (int j = 0; step[k] != 0 && j < n; j++) {
        pushed[j] += step[k] * curvature.get(k, j);
      }
    }
    for (int k = 0; k < n; k++) {
      step[k] = held[k] == 0 ? -gradient[k] - pushed[k] : step[k];
    }
    cholesky.solve(step);
    return true;
  }

  private boolean factor(Dense curvature, double damping) {
    Dense matrix = cholesky.matrix(n);
    matrix.copyFrom(curvature);
    for (int k = 0; k < n; k++) {
      double diagonal = curvature.get(k, k) * (1 + RIDGE) + damping * weights[k];
      for (int j = 0; held[k] != 0 && j < n; j++) {
        matrix.set(k, j, 0);
        matrix.set(j, k, 0);
      }
      matrix.set(k, k, held[k] != 0 || diagonal == 0 ? 1 : diagonal);
    }
    boolean definite = cholesky.factor();
    factoredDamping = definite ? damping : Double.NaN;
    System.arraycopy(held, 0, factoredFor, 0, n);
    return definite;
  }

  /** Holds what crossed a bound, and frees what is pulled off one. Returns whether any changed. */
  private boolean changeActiveSet(
      Objective objective, double[] point, Dense curvature, double[] gradient, double damping) {
    boolean changed = false;
    for (int k = 0; k < n; k++) {
      double target = point[k] + step[k];
      int wanted = target < objective.lower(k) ? -1 : target > objective.upper(k) ? 1 : 0;
      if (held[k] != 0) {
        double slope = gradient[k] + curvature.rowTimes(k, step) + damping * weights[k] * step[k];
        wanted = held[k] * slope > 0 ? 0 : held[k];
      }
      changed |= wanted != held[k];
      held[k] = wanted;
    }
    return changed;
  }
}
