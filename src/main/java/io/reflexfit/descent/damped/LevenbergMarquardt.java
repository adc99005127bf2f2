package io.reflexfit.descent.damped;

import io.reflexfit.Internal;
import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.descent.Vectors;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg–Marquardt as a trust region, in which each unknown is measured by the largest effect
 * that it has had on the residuals (Moré, 1978). An iteration allocates nothing.
 */
@Internal
public final class LevenbergMarquardt implements Descent {
  /** A change in the cost below this share of it may be rounding alone. */
  private static final double COST_ROUNDING = 1e-12;

  private static final double NEGLIGIBLE_STEP = 1e-15;

  /** The shares of the promised gain below which the region shrinks, and above which it grows. */
  private static final double POOR_GAIN = 0.25;

  private static final double GOOD_GAIN = 0.75;

  /** While a step removes this share of the cost, Gauss–Newton is the better model. */
  private static final double BRISK_GAIN = 0.2;

  /** A start this near 0, beside the residuals, says nothing of how far to go. */
  private static final double NEAR_ORIGIN = 1e-4;

  /** A scale this many times its unknown's present effect holds that unknown still. */
  private static final double STALE_SCALE = 1e6;

  private static final double WORTH_A_RESTART = 0.5;

  /** Enough halvings to cross all doubles. With data that overflow, the region may never shrink. */
  private static final int MOST_SHRINKS = 2100;

  private final Limits limits;
  private @Nullable Run run;

  public LevenbergMarquardt(Limits limits) {
    this.limits = limits;
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    if (run == null || !run.linear.suits(objective)) {
      run = new Run(objective);
    }
    return run.from(objective, start);
  }

  /** The state of one descent, kept for the next one of the same shape. */
  private final class Run {
    private final Linearization linear;
    private final DampedSolver solver;
    private final SecantCurvature secant;
    private final double[] effects;
    private final double[] scale;
    private final double[] step;
    private final double[] point;
    private final double[] trial;
    private final double[] residuals;
    private final double[] bent;
    private final double[] bentResiduals;
    private double cost;
    private double radius;
    private double lastPromise;
    private boolean hasShrunk;
    private boolean restarting;

    /**
     * Whether the region last shrank because the model failed, as where an exponential overflows.
     */
    private boolean walled;

    private double costAtRestart;

    /** Whether the secant curvature foretold the last gain better than Gauss–Newton alone. */
    private boolean augmented;

    Run(Objective objective) {
      linear = new Linearization(objective);
      solver = new DampedSolver(linear);
      secant = new SecantCurvature(linear.size);
      effects = new double[linear.size];
      scale = new double[linear.size];
      step = new double[linear.size];
      point = new double[linear.size];
      trial = new double[linear.size];
      residuals = new double[linear.count];
      bent = new double[linear.size];
      bentResiduals = new double[linear.count];
    }

    Solution from(Objective objective, double[] start) {
      System.arraycopy(start, 0, point, 0, point.length);
      objective.clamp(point);

      cost = objective.residuals(point, residuals);
      costAtRestart = Double.POSITIVE_INFINITY;
      restarting = false;
      int iterations = 0;
      StopReason stop = Double.isFinite(cost) ? null : StopReason.NOT_FINITE;
      while (stop == null) {
        if (cost == 0) {
          stop = StopReason.COST_CONVERGED;
        } else if (iterations == limits.maxIterations()) {
          stop = StopReason.ITERATION_LIMIT;
        } else if (!linear.at(objective, point, residuals)) {
          stop = iterations == 0 ? StopReason.NOT_FINITE : StopReason.STALLED;
        } else {
          rescale(objective, iterations++ == 0);
          stop = iterate(objective);
          if (stop != null && iterations < limits.maxIterations() && deservesRestart(stop)) {
            costAtRestart = cost;
            restarting = true;
            objective.residuals(point, residuals);
            stop = null;
          }
        }
      }
      Solution solution = new Solution(point.clone(), cost, iterations, stop);
      return stop.converged() && iterations > 0 ? solution.withCurvature(curvature()) : solution;
    }

    private Dense curvature() {
      Dense curvature = new Dense(linear.size, linear.size);
      for (int k = 0; k < linear.size; k++) {
        System.arraycopy(linear.gram[k], 0, curvature.data(), k * curvature.stride(), linear.size);
      }
      return curvature;
    }

    private void rescale(Objective objective, boolean first) {
      boolean afresh = first || restarting;
      for (int k = 0; k < scale.length; k++) {
        effects[k] = Math.sqrt(linear.gram[k][k]);
        // After a restart, an unknown with almost no effect may move only by about its own size.
        double least =
            restarting ? Math.sqrt(cost) / Vectors.size(objective, point, k) : first ? 0 : scale[k];
        scale[k] = Math.max(least, effects[k]);
      }
      if (afresh) {
        // A bolder first step can throw a rate so far that it has no effect, and never returns.
        radius = Math.max(Vectors.length(point, scale), NEAR_ORIGIN * Math.sqrt(cost));
        lastPromise = Double.POSITIVE_INFINITY;
        hasShrunk = false;
        walled = false;
        augmented = false;
        restarting = false;
        secant.forget();
      } else {
        secant.arrive(linear, scale);
      }
    }

    /** Whether the descent may have ended only because its scales no longer suit the point. */
    private boolean deservesRestart(StopReason stop) {
      boolean stale = false;
      for (int k = 0; k < scale.length; k++) {
        stale |= scale[k] > STALE_SCALE * effects[k];
      }
      return (stop == StopReason.STALLED || (stale && solver.damping() > 0))
          && cost > 0
          && cost < WORTH_A_RESTART * costAtRestart;
    }

    /** Shrinks the region until a step succeeds. Returns null if the descent goes on. */
    private @Nullable StopReason iterate(Objective objective) {
      double negligible = NEGLIGIBLE_STEP * Vectors.length(point, effects);
      double rounding = COST_ROUNDING * cost + 2 * negligible * Math.sqrt(cost);
      boolean failedToSolve = false;
      for (int shrinks = 0; shrinks < MOST_SHRINKS; shrinks++) {
        solver.within(objective, point, scale, radius, augmented ? secant.matrix : null, step);
        boolean undamped = solver.damping() == 0;
        double length = Vectors.length(step, scale);
        boolean moves = Vectors.length(step, effects) > negligible;
        double plainPromise = linear.gain(step);
        double secantPromise = plainPromise - secant.along(step);
        double promise = augmented ? secantPromise : plainPromise;
        double enough = limits.tolerance() * cost;
        if (augmented && !(moves && promise > enough)) {
          // An estimate that is too large would feign a minimum, so Gauss–Newton has the last word.
          augmented = false;
          continue;
        }
        if (!(moves && promise > 0)) {
          return failedToSolve
                  || (walled && !undamped)
                  || Double.isNaN(length)
                  || Sums.dot(effects, effects) == 0
              ? StopReason.STALLED
              : length == 0 ? StopReason.GRADIENT_CONVERGED : StopReason.STEP_CONVERGED;
        }
        double trialCost = attempt(objective, promise);
        failedToSolve = Double.isInfinite(trialCost);
        double gain = cost - trialCost;
        boolean converged =
            promise <= enough && Math.abs(gain) <= enough && (undamped || hasShrunk);
        // The slope still points to the minimum after the cost has run out of digits to show it.
        boolean belowRounding =
            undamped && promise < lastPromise && Math.max(promise, -gain) < rounding;
        if (!belowRounding) {
          resize(gain, promise, length);
        }
        boolean accepted = belowRounding || gain > 1e-4 * promise;
        if (Math.max(promise, Math.abs(gain)) > rounding) {
          augmented =
              Math.abs(gain - secantPromise) < Math.abs(gain - plainPromise)
                  && gain < BRISK_GAIN * cost;
        }
        if (accepted) {
          accept(trialCost, promise);
        }
        if (converged || accepted) {
          return !converged
              ? null
              : walled && !undamped ? StopReason.STALLED : StopReason.COST_CONVERGED;
        }
      }
      return StopReason.STALLED;
    }

    private void accept(double trialCost, double promise) {
      for (int k = 0; k < step.length; k++) {
        step[k] = trial[k] - point[k];
        point[k] = trial[k];
      }
      secant.leave(linear, step, residuals);
      cost = trialCost;
      lastPromise = promise;
    }

    /** Evaluates the step, or its bent form where that does better, and returns the cost. */
    private double attempt(Objective objective, double promise) {
      Vectors.move(objective, point, step, trial);
      double straight = objective.residuals(trial, residuals);
      if (cost - straight < GOOD_GAIN * promise
          && solver.damping() > 0
          && !augmented
          && Double.isFinite(straight)
          && solver.bend(step, residuals, scale, bent)) {
        Vectors.move(objective, point, bent, bent);
        double bentCost = objective.residuals(bent, bentResiduals);
        if (bentCost < straight) {
          System.arraycopy(bent, 0, trial, 0, trial.length);
          System.arraycopy(bentResiduals, 0, residuals, 0, residuals.length);
          return bentCost;
        }
      }
      return straight;
    }

    private void resize(double gain, double promise, double length) {
      if (gain < POOR_GAIN * promise) {
        // The minimum of the parabola along the step, within a tenth and a half of it.
        double fall = -Sums.dot(linear.slope, step);
        double share = gain >= 0 ? 0.5 : Math.max(0.1, fall / (2 * fall - gain));
        radius = Math.min(0.5, share) * Math.min(radius, length);
        hasShrunk = true;
        walled = gain == Double.NEGATIVE_INFINITY;
      } else if (gain > GOOD_GAIN * promise) {
        radius = Math.max(radius, 2 * length);
      }
    }
  }
}
