package io.reflexfit.descent.gradient;

import io.reflexfit.descent.Vectors;
import io.reflexfit.descent.damped.Linearization;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Objective;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An objective as the gradient descents see it: 1 at an origin, over offsets from there in units
 * that give each unknown the same curvature. Without them, ln D = -5 beside E = 3000 is hopeless.
 * It remembers the best point that it was asked about.
 */
final class ScaledObjective {
  /** Beyond this many unknowns, a Jacobian by differences would undo the gain of an adjoint. */
  private static final int MOST_DIFFERENCED = 32;

  private static final double NUDGE = 1e-9;
  private static final double RIDGE = 1e-12;
  private static final double SHORTENING = 0.25;

  private final Objective objective;
  private final double[] origin;
  private final double originCost;
  private final double[] units;
  private final double[] point;
  private double @Nullable [][] curvature;
  private double[] best;
  private double bestCost;
  private boolean lastFailed;

  /** {@code reach} is the largest unit, as a share of an unknown's size. */
  ScaledObjective(Objective objective, double[] origin, double originCost, double reach) {
    this.objective = objective;
    this.origin = origin;
    this.originCost = originCost;
    best = origin;
    bestCost = originCost;
    point = new double[origin.length];
    units = new double[origin.length];
    Arrays.setAll(units, k -> reach * Vectors.size(objective, origin, k));
    if (affordsJacobian(objective)) {
      Linearization linear = new Linearization(objective);
      curvature = linear.at(objective, origin, linear.residuals) ? equilibrate(linear.gram) : null;
    }
  }

  static boolean affordsJacobian(Objective objective) {
    return objective.size() <= MOST_DIFFERENCED
        || !(objective.forward() instanceof Forward.WithAdjoint);
  }

  /** Adds to JᵀJ what keeps a flat direction's step within reach, and scales its diagonal to 1. */
  private double[][] equilibrate(double[][] gram) {
    for (int k = 0; k < units.length; k++) {
      gram[k][k] = gram[k][k] * (1 + RIDGE) + originCost / units[k] / units[k];
      units[k] = Math.sqrt(originCost / gram[k][k]);
    }
    for (int k = 0; k < units.length; k++) {
      for (int j = 0; j < units.length; j++) {
        gram[k][j] *= units[k] * units[j] / originCost;
      }
    }
    return gram;
  }

  /** About half the second derivatives at the origin, and positive definite. Null if too costly. */
  double @Nullable [][] curvature() {
    return curvature;
  }

  int size() {
    return units.length;
  }

  double lower(int k) {
    return (objective.lower(k) - origin[k]) / units[k];
  }

  double upper(int k) {
    return (objective.upper(k) - origin[k]) / units[k];
  }

  /** Returns the scaled cost, which is infinite where the model fails, and writes its gradient. */
  double evaluate(double[] offset, double[] gradient) {
    for (int k = 0; k < point.length; k++) {
      point[k] =
          offset[k] <= lower(k)
              ? objective.lower(k)
              : offset[k] >= upper(k) ? objective.upper(k) : origin[k] + units[k] * offset[k];
    }
    objective.clamp(point);
    double cost = Double.POSITIVE_INFINITY;
    if (Arrays.stream(point).allMatch(Double::isFinite)) {
      cost = objective.gradient(point, gradient);
      if (Double.isInfinite(cost) && touchesBound()) {
        boolean sloped =
            Double.isFinite(
                objective.gradient(Linearization.nudged(objective, point, NUDGE), gradient));
        cost = sloped ? objective.cost(point) : cost;
      }
    }
    lastFailed = Double.isInfinite(cost);
    if (cost < bestCost) {
      best = point.clone();
      bestCost = cost;
    }
    for (int k = 0; k < point.length; k++) {
      gradient[k] = lastFailed ? 0 : gradient[k] * units[k] / originCost;
    }
    return cost / originCost;
  }

  /** Tries ever shorter steps straight down from the origin, until one gains or none could. */
  void probeDownhill(double tolerance) {
    double[] slope = new double[size()];
    double[] offset = new double[size()];
    double[] unused = new double[size()];
    evaluate(offset, slope);
    for (int k = 0; k < slope.length; k++) {
      slope[k] = (slope[k] > 0 ? lower(k) : upper(k)) == 0 ? 0 : slope[k];
    }
    double steepness = Math.sqrt(Sums.squares(slope));
    // A sum of squares cannot fall below 0, so no step need promise more than the whole cost.
    for (double promise = Math.min(1, steepness); promise > tolerance; promise *= SHORTENING) {
      for (int k = 0; k < slope.length; k++) {
        offset[k] = -promise / steepness * (slope[k] / steepness);
      }
      if (evaluate(offset, unused) < 1 - tolerance) {
        return;
      }
    }
  }

  private boolean touchesBound() {
    for (int k = 0; k < point.length; k++) {
      if (point[k] == objective.lower(k) || point[k] == objective.upper(k)) {
        return true;
      }
    }
    return false;
  }

  double[] best() {
    return best;
  }

  double bestCost() {
    return bestCost;
  }

  boolean lastFailed() {
    return lastFailed;
  }
}
