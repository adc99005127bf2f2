package io.reflexfit.descent.gradient;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.descent.damped.LevenbergMarquardt;
import io.reflexfit.descent.damped.Position;
import io.reflexfit.problem.Objective;

/**
 * Runs a gradient method in rounds, each from the best point so far and in units made there. A
 * round also gains nothing in a narrow valley or after a failed line search, so its end is checked.
 */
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
    double exactFit = ROUNDING * ROUNDING * objective.dataSquares();
    boolean affordsJacobian = ScaledObjective.affordsJacobian(objective);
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
        boolean failed = scaled.lastFailed();
        double enough = tolerance * cost;
        if (!affordsJacobian && !failed && cost - scaled.bestCost() <= enough) {
          scaled.probeDownhill(tolerance);
        }
        if (cost - scaled.bestCost() > enough) {
          reach = Math.min(1, reach / CAUTION);
        } else if (failed) {
          reach *= CAUTION;
          stop = reach < LEAST_REACH ? StopReason.STALLED : null;
        } else if (iterations < limits.maxIterations()) {
          stop = reach < 1 ? StopReason.STALLED : StopReason.COST_CONVERGED;
        }
        point = scaled.best();
        cost = scaled.bestCost();
      }
    }
    Solution end = new Solution(point, cost, iterations, stop);
    boolean unproven =
        (stop == StopReason.COST_CONVERGED || stop == StopReason.STALLED)
            && cost > exactFit
            && point.length > 0
            && iterations < limits.maxIterations();
    return unproven && affordsJacobian ? finished(objective, end) : end;
  }

  /** Levenberg–Marquardt confirms a minimum in one iteration, and else goes on to it. */
  private Solution finished(Objective objective, Solution end) {
    Limits left = new Limits(limits.tolerance(), limits.maxIterations() - end.iterations());
    Solution finish = new LevenbergMarquardt(left).minimize(objective, end.point());
    return new Solution(
        finish.point(),
        finish.cost(),
        end.iterations() + finish.iterations(),
        finish.stop() == StopReason.NOT_FINITE ? StopReason.STALLED : finish.stop());
  }
}
