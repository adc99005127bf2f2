package io.reflexfit.descent.polytope;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.problem.Objective;

/**
 * A small simplex with a jump. The residuals at the vertices determine a Jacobian, and the damped
 * Gauss–Newton point is one more candidate beside them. As a jump costs one evaluation and a
 * simplex n + 1, it jumps again from the same simplex for as long as that pays.
 */
final class JumpingSimplex implements Descent {
  private static final int MOST_TRIALS = 16;
  private static final int MOST_FOLLOWING_JUMPS = 5;
  private static final int MOST_SHRINKS = 3;
  private static final double DAMPING_FACTOR = 6;

  /** At one conditional sigma some descents stall; at this share of it none did. */
  private static final double EDGE_IN_SIGMAS = 0.01;

  /** A shorter edge, relative to the value, would drown in rounding. */
  private static final double LEAST_RELATIVE_EDGE = 1e-8;

  /**
   * Closing less than this share of the way to the goal, so many times running, is a wrong valley.
   */
  private static final double HOPELESS_PROGRESS = 0.1;

  private static final int HOPELESS_ITERATIONS = 2;

  private final Limits limits;
  private final double edgeInSteps;
  private final Slopes regular;
  private final Slopes packed;
  private final Jump jump;
  private final double[] point;
  private final double[] trial;
  private final double[] gradient;
  private final double[] edges;
  private final double[] sizes;
  private Slopes slopes;
  private double[] residuals = {};
  private double[] trialResiduals = {};
  private double cost;
  private double damping;

  JumpingSimplex(Limits limits, double edgeInSteps, int size) {
    this.limits = limits;
    this.edgeInSteps = edgeInSteps;
    regular = new RegularSlopes(size);
    packed = new PackedSlopes(size);
    slopes = regular;
    jump = new Jump(size);
    point = new double[size];
    trial = point.clone();
    gradient = point.clone();
    edges = point.clone();
    sizes = point.clone();
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    if (residuals.length < objective.residualCount()) {
      residuals = new double[objective.residualCount()];
      trialResiduals = residuals.clone();
    }
    slopes = PackedSlopes.suits(objective) ? packed : regular;
    System.arraycopy(start, 0, point, 0, point.length);
    objective.clamp(point);
    cost = objective.residuals(point, residuals);
    damping = 0;
    int crawling = 0;
    for (int iteration = 1; iteration <= limits.maxIterations(); iteration++) {
      if (!Double.isFinite(cost) || !measure(objective, iteration > 1)) {
        return new Solution(
            point.clone(),
            cost,
            iteration - 1,
            iteration == 1 ? StopReason.NOT_FINITE : StopReason.STALLED);
      }
      double before = cost;
      boolean converged = jumpAndFollow(objective);
      if (!converged && cost == before) {
        slopes.bestVertex(residuals, trial);
        if (!moveIfBetter(objective) || before - cost <= limits.tolerance() * cost) {
          return solution(iteration, StopReason.CENTRE_IS_BEST);
        }
      }
      if (converged) {
        return solution(iteration, StopReason.COST_CONVERGED);
      }
      crawling = before - cost < HOPELESS_PROGRESS * (cost - objective.goal()) ? crawling + 1 : 0;
      if (crawling == HOPELESS_ITERATIONS) {
        return solution(iteration, StopReason.STALLED);
      }
    }
    return solution(limits.maxIterations(), StopReason.ITERATION_LIMIT);
  }

  private Solution solution(int iterations, StopReason stop) {
    return new Solution(point.clone(), cost, iterations, stop)
        .withCurvature(slopes.curvature().copy());
  }

  private boolean measure(Objective objective, boolean curvatureKnown) {
    for (int k = 0; k < point.length; k++) {
      sizes[k] = objective.step(k, point[k]);
      double variance =
          curvatureKnown ? cost / objective.residualCount() / slopes.curvature().get(k, k) : 0;
      double edge = edgeInSteps * sizes[k];
      edge =
          variance > 0
              ? Math.max(Math.min(edge, EDGE_IN_SIGMAS * Math.sqrt(variance)), 1e-4 * edge)
              : edge;
      edges[k] = Math.max(edge, LEAST_RELATIVE_EDGE * Math.abs(point[k]));
    }
    jump.reset(sizes);
    for (int shrinks = 0; shrinks <= MOST_SHRINKS; shrinks++) {
      if (slopes.measure(objective, point, residuals, edges)) {
        return true;
      }
      for (int k = 0; k < point.length; k++) {
        edges[k] /= 10;
      }
    }
    return false;
  }

  /** Moves if any damping gains. Returns whether the descent has converged. */
  private boolean jumpAndFollow(Objective objective) {
    slopes.gradient(residuals, gradient);
    double before = cost;
    double enough = limits.tolerance() * cost;
    for (int trials = 0; trials < MOST_TRIALS; trials++) {
      double predicted = jump.from(objective, point, slopes.curvature(), gradient, damping, trial);
      if (predicted >= 0 && predicted <= enough && (damping == 0 || trials > 0)) {
        moveIfBetter(objective);
        return true;
      }
      if (predicted >= 0 && predicted <= enough) {
        damping = 0; // Only an undamped jump can show that nothing is left to gain.
      } else if (predicted > 0 && moveIfBetter(objective)) {
        return follow(objective, before - cost, predicted);
      } else {
        double natural = (predicted > 0 ? predicted : cost) / jump.squaredLength() / DAMPING_FACTOR;
        damping = Math.max(DAMPING_FACTOR * damping, Double.isFinite(natural) ? natural : cost);
      }
    }
    return false;
  }

  private boolean follow(Objective objective, double firstGain, double firstPredicted) {
    boolean undamped = damping == 0;
    double total = firstGain;
    double firstCorrection = Double.NaN;
    boolean settled = false;
    for (int jumps = 0; jumps < MOST_FOLLOWING_JUMPS && !settled; jumps++) {
      slopes.gradient(residuals, gradient);
      double predicted = jump.from(objective, point, slopes.curvature(), gradient, damping, trial);
      firstCorrection = jumps == 0 ? predicted : firstCorrection;
      settled = predicted <= limits.tolerance() * cost;
      double before = cost;
      if (settled || !(predicted > 0) || !moveIfBetter(objective)) {
        break;
      }
      total += before - cost;
      if (before - cost < predicted / 4) {
        break;
      }
    }
    if (total > firstPredicted * 0.7) {
      damping /= DAMPING_FACTOR;
    }
    // The correction shows how far the slopes turned along the jump, and so how much of the
    // misfit that the unknowns can absorb a fresh simplex would still find.
    double hidden =
        4
            * firstCorrection
            / firstPredicted
            * Math.min(total, cost * point.length / objective.residualCount());
    return total <= limits.tolerance() * cost
        || (undamped && settled && hidden <= limits.tolerance() * cost);
  }

  private boolean moveIfBetter(Objective objective) {
    double trialCost = objective.residuals(trial, trialResiduals);
    if (!(trialCost < cost)) {
      return false;
    }
    double[] spare = residuals;
    residuals = trialResiduals;
    trialResiduals = spare;
    System.arraycopy(trial, 0, point, 0, point.length);
    cost = trialCost;
    return true;
  }
}
