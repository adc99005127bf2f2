package io.reflexfit.descent.damped;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.problem.Objective;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The loop that the papers' damped Gauss–Newton methods share: linearise, test, and step. */
final class DampedDescent implements Descent {
  /**
   * How the loop runs.
   *
   * @param scaled whether each unknown is measured by its own size
   * @param rollBack whether to stop on slow progress, and return to before the noise was fitted
   */
  record Options(Limits limits, boolean scaled, boolean rollBack, Watcher watcher) {}

  /**
   * How a descent ended.
   *
   * @param undone the number of iterations that the roll-back undid
   * @param iterate linearises at the solution, unless that is done already; null if not finite
   */
  record Ending(Solution solution, int undone, Supplier<@Nullable Iterate> iterate) {}

  private final Options options;
  private final Supplier<StepRule> rules;

  DampedDescent(Options options, Supplier<StepRule> rules) {
    this.options = options;
    this.rules = rules;
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    return descend(objective, start).solution();
  }

  Ending descend(Objective objective, double[] start) {
    StepRule rule = rules.get();
    Linearization linear = new Linearization(objective);
    Position now = Position.at(objective, start);
    Position best = now;
    RollBack history = new RollBack();
    Iterate iterate = null;
    int iterations = 0;
    StopReason stop = Double.isFinite(now.cost()) ? null : StopReason.NOT_FINITE;
    while (stop == null) {
      best = best.orBetter(now);
      if (options.rollBack()) {
        history.add(now);
      }
      if (!options.watcher().proceed(iterations, now.point().clone(), now.cost())) {
        stop = StopReason.ITERATION_LIMIT;
      } else if (now.cost() == 0) {
        stop = StopReason.COST_CONVERGED;
      } else if (history.hasSlowed()) {
        stop = StopReason.NOISE_REACHED;
      } else {
        iterate = linearized(objective, now, linear);
        stop = reasonToStop(iterate, iterations);
        if (iterate != null && stop == null) {
          Position next = rule.advance(iterate);
          if (Double.isInfinite(next.cost())) {
            stop = StopReason.STALLED;
          } else if (next.equals(now)) {
            stop = StopReason.STEP_CONVERGED;
          } else {
            now = next;
            iterations++;
          }
        }
      }
    }
    // A rule without a safeguard may have left a better point for a worse minimum.
    boolean strayed = now.cost() > (1 + Math.sqrt(options.limits().tolerance())) * best.cost();
    stop = strayed && stop.converged() ? StopReason.STALLED : stop;
    int undone = stop.converged() ? history.stepsBack() : 0;
    Position answer = undone > 0 ? history.answer() : best;
    Iterate last = iterate;
    return new Ending(
        new Solution(
            answer.point(),
            answer.cost(),
            iterations,
            undone > 0 ? StopReason.NOISE_REACHED : stop),
        undone,
        () ->
            last != null && last.position.equals(answer)
                ? last
                : linearized(objective, answer, linear));
  }

  /** Null if the derivatives are not finite. */
  private @Nullable Iterate linearized(
      Objective objective, Position position, Linearization linear) {
    return linear.at(objective, position.point(), position.residuals())
        ? new Iterate(objective, position, linear, options.scaled(), options.limits().tolerance())
        : null;
  }

  private @Nullable StopReason reasonToStop(@Nullable Iterate iterate, int iterations) {
    if (iterate == null) {
      return iterations == 0 ? StopReason.NOT_FINITE : StopReason.STALLED;
    }
    if (iterate.isNegligible(iterate.damped(0))) {
      return StopReason.COST_CONVERGED;
    }
    return iterations == options.limits().maxIterations() ? StopReason.ITERATION_LIMIT : null;
  }
}
