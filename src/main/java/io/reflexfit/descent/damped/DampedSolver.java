package io.reflexfit.descent.damped;

import io.reflexfit.descent.Vectors;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the step s that minimises |r + Js|² + μ|Ds|² within the bounds.
 *
 * <p>Cholesky's method on JᵀJ is the quickest, but squares the condition number. Where its pivots
 * show that too few digits are left, the same triangle is made from J itself by rotations.
 */
final class DampedSolver {
  /** A Cholesky pivot that cancellation has cut to this share of its start has 6 digits left. */
  private static final double LEAST_PIVOT = 1e-10;

  /** A column that lies this near the span of the others adds only rounding errors. */
  private static final double DEPENDENT = 1e-14;

  private static final double LARGEST_BEND = 0.25;
  private static final double RADIUS_SLACK = 0.1;
  private static final int RADIUS_ROUNDS = 12;

  private final Linearization linear;
  private final boolean[] held;
  private final int[] moving;
  private final double[][] factor;
  private final double[] work;
  private final double[] target;
  private double @Nullable [][] extra;
  private int movingCount;
  private double damping;

  DampedSolver(Linearization linear) {
    this.linear = linear;
    int size = linear.size;
    held = new boolean[size];
    moving = new int[size];
    factor = new double[size][size + 1];
    work = new double[size + 1];
    target = new double[size];
  }

  /** The μ of the last step. */
  double damping() {
    return damping;
  }

  /** Writes the step for a given μ, where D is the diagonal {@code scale}. */
  void damped(Objective objective, double[] point, double[] scale, double mu, double[] step) {
    extra = null;
    begin(objective, point, step);
    solve(scale, mu, step);
    walk(objective, point, scale, step);
  }

  /**
   * Writes the least damped step for which |Ds| is at most about {@code radius} (Moré, 1978).
   * {@code more}, if given, is added to JᵀJ, and may make it indefinite.
   */
  void within(
      Objective objective,
      double[] point,
      double[] scale,
      double radius,
      double @Nullable [][] more,
      double[] step) {
    extra = more;
    double low = 0;
    double high = Double.NaN;
    double mu = 0;
    for (int round = 0; round <= RADIUS_ROUNDS; round++) {
      begin(objective, point, step);
      boolean definite = solve(scale, mu, step);
      double length = definite ? Vectors.length(target, scale) : Double.POSITIVE_INFINITY;
      boolean tooLong = !(length <= (1 + RADIUS_SLACK) * radius);
      if (!tooLong
          && (mu == 0 || length >= (1 - RADIUS_SLACK) * radius || round >= RADIUS_ROUNDS - 1)) {
        break;
      }
      low = tooLong ? mu : low;
      high = round == 0 ? ampleDamping(scale, radius) : tooLong ? high : mu;
      double newton = definite ? mu + (length / radius - 1) / shrinkRate(scale, length) : low;
      mu =
          round == RADIUS_ROUNDS - 1
              ? high
              : newton > low && newton < high
                  ? newton
                  : Math.max(1e-3 * high, Math.sqrt(low * high));
    }
    walk(objective, point, scale, step);
  }

  /**
   * Writes the last step, corrected for the curvature that its residuals show, so that it bends
   * with a valley. Returns whether the correction is small enough to be trusted.
   */
  boolean bend(double[] step, double[] residualsAfter, double[] scale, double[] bent) {
    for (int a = 0; a < movingCount; a++) {
      int k = moving[a];
      double sum =
          Sums.dot(linear.columns[k], residualsAfter)
              - linear.slope[k]
              - Sums.dot(step, linear.gram[k]);
      for (int above = 0; above < a; above++) {
        sum -= factor[above][a] * factor[above][movingCount];
      }
      factor[a][movingCount] = sum / factor[a][a];
    }
    Arrays.fill(target, 0);
    substitute();
    for (int k = 0; k < bent.length; k++) {
      bent[k] = step[k] + target[k];
    }
    return Vectors.length(target, scale) <= LARGEST_BEND * Vectors.length(step, scale);
  }

  private void begin(Objective objective, double[] point, double[] step) {
    for (int k = 0; k < held.length; k++) {
      held[k] = linear.isBlocked(objective, point, k);
      step[k] = 0;
    }
  }

  /** Moves towards the target, and solves anew for the others whenever an unknown meets a bound. */
  private void walk(Objective objective, double[] point, double[] scale, double[] step) {
    while (true) {
      int first = -1;
      double share = 1;
      double room = 0;
      for (int a = 0; a < movingCount; a++) {
        int k = moving[a];
        double limit = (target[k] > step[k] ? objective.upper(k) : objective.lower(k)) - point[k];
        if (Math.abs(limit - step[k]) < share * Math.abs(target[k] - step[k])) {
          first = k;
          share = (limit - step[k]) / (target[k] - step[k]);
          room = limit;
        }
      }
      for (int a = 0; a < movingCount; a++) {
        step[moving[a]] += share * (target[moving[a]] - step[moving[a]]);
      }
      if (first < 0) {
        return;
      }
      step[first] = room;
      held[first] = true;
      solve(scale, damping, step);
    }
  }

  /**
   * Sets the target: the best step, given that the held unknowns take theirs from {@code step}.
   * Returns false, with a target of no step, if the extra curvature leaves no best one.
   */
  private boolean solve(double[] scale, double mu, double[] step) {
    damping = mu;
    while (true) {
      movingCount = 0;
      for (int k = 0; k < held.length; k++) {
        target[k] = held[k] ? step[k] : 0;
        if (!held[k]) {
          moving[movingCount++] = k;
        }
      }
      if (cholesky(scale) || (extra == null && rotations(scale))) {
        substitute();
        return true;
      }
      if (extra != null) {
        return false;
      }
    }
  }

  private void substitute() {
    for (int a = movingCount - 1; a >= 0; a--) {
      double sum = -factor[a][movingCount];
      for (int b = a + 1; b < movingCount; b++) {
        sum -= factor[a][b] * target[moving[b]];
      }
      target[moving[a]] = sum / factor[a][a];
    }
  }

  private boolean cholesky(double[] scale) {
    int count = movingCount;
    for (int a = 0; a < count; a++) {
      int k = moving[a];
      double[] row = factor[a];
      for (int b = a; b < count; b++) {
        row[b] = linear.gram[k][moving[b]];
      }
      row[count] = linear.slope[k] + (count < held.length ? Sums.dot(target, linear.gram[k]) : 0);
      if (extra != null) {
        for (int b = a; b < count; b++) {
          row[b] += extra[k][moving[b]];
        }
        row[count] += Sums.dot(target, extra[k]);
      }
      row[a] += damping * scale[k] * scale[k];
      double diagonal = row[a];
      for (int above = 0; above < a; above++) {
        double[] earlier = factor[above];
        double multiple = earlier[a];
        for (int b = a; b <= count; b++) {
          row[b] -= multiple * earlier[b];
        }
      }
      if (!(row[a] > LEAST_PIVOT * Math.abs(diagonal))) {
        return false;
      }
      double inverse = 1 / Math.sqrt(row[a]);
      for (int b = a; b <= count; b++) {
        row[b] *= inverse;
      }
    }
    return true;
  }

  /** Returns false after holding an unknown whose effect the others have already. */
  private boolean rotations(double[] scale) {
    for (int a = 0; a < movingCount; a++) {
      Arrays.fill(factor[a], 0);
      factor[a][a] = Math.sqrt(damping) * scale[moving[a]];
    }
    for (double[] row : linear.triangle()) {
      for (int a = 0; a < movingCount; a++) {
        work[a] = row[moving[a]];
      }
      work[movingCount] = row[held.length] + Sums.dot(target, row);
      Vectors.rotateInto(factor, work, movingCount);
    }
    for (int a = 0; a < movingCount; a++) {
      int k = moving[a];
      if (!(Math.abs(factor[a][a]) > DEPENDENT * Math.sqrt(linear.gram[k][k]))) {
        held[k] = true;
        return false;
      }
    }
    return true;
  }

  /** The rate at which the logarithm of |Ds| falls as μ grows. */
  private double shrinkRate(double[] scale, double length) {
    double rate = 0;
    for (int a = 0; a < movingCount; a++) {
      int k = moving[a];
      double sum = scale[k] * (scale[k] * target[k] / length);
      for (int above = 0; above < a; above++) {
        sum -= factor[above][a] * work[above];
      }
      work[a] = sum / factor[a][a];
      rate += work[a] * work[a];
    }
    return rate;
  }

  /** A μ at which the step is sure to exist, and to be within the radius. */
  private double ampleDamping(double[] scale, double radius) {
    double slopes = 0;
    double extras = 0;
    for (int a = 0; a < movingCount; a++) {
      int k = moving[a];
      double slope = linear.slope[k] / scale[k];
      slopes += slope * slope;
      for (int b = 0; extra != null && b < movingCount; b++) {
        double entry = extra[k][moving[b]] / (scale[k] * scale[moving[b]]);
        extras += entry * entry;
      }
    }
    return Math.sqrt(slopes) / radius + 2 * Math.sqrt(extras);
  }
}
