package io.reflexfit.descent;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;

/** Runs a gradient method in rounds, each from the best point so far and in units made there. */
final class GradientDescent implements Descent {
  /** One round of a gradient method. */
  @FunctionalInterface
  interface Method {
    /** Descends from the offset 0, and returns the iterations used: from 1 to {@code budget}. */
    int round(ScaledObjective objective, int budget, double tolerance);
  }

  private static final double ROUNDING = 1e-15;
  private static final double CAUTION = 0.01;
  private static final double LEAST_REACH = 1e-12;

  private final Limits limits;
  private final Method method;

  GradientDescent(Limits limits, Method method) {
    this.limits = limits;
    this.method = method;
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    Position first = Position.at(objective, start);
    double[] point = first.point();
    double cost = first.cost();
    double tolerance = Math.max(ROUNDING, limits.tolerance());
    double exactFit =
        ROUNDING
            * ROUNDING
            * Sums.dot(objective.whitening().offsets(), objective.whitening().offsets());
    double reach = 1;
    int iterations = 0;
    StopReason stop = Double.isFinite(cost) ? null : StopReason.NOT_FINITE;
    while (stop == null) {
      if (cost <= exactFit || point.length == 0) {
        stop = StopReason.COST_CONVERGED;
      } else if (iterations >= limits.maxIterations()) {
        stop = StopReason.ITERATION_LIMIT;
      } else {
        ScaledObjective scaled = new ScaledObjective(objective, point, cost, reach);
        iterations += method.round(scaled, limits.maxIterations() - iterations, tolerance);
        if (cost - scaled.bestCost() > tolerance * cost) {
          reach = Math.min(1, reach / CAUTION);
        } else if (scaled.lastFailed()) {
          reach *= CAUTION;
          stop = reach < LEAST_REACH ? StopReason.STALLED : null;
        } else if (iterations < limits.maxIterations()) {
          stop = reach < 1 ? StopReason.STALLED : StopReason.COST_CONVERGED;
        }
        point = scaled.best();
        cost = scaled.bestCost();
      }
    }
    return new Solution(point, cost, iterations, stop);
  }
}
