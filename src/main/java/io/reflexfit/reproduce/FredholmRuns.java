package io.reflexfit.reproduce;

import io.reflexfit.dual.CoordinateDescent;
import io.reflexfit.dual.Equation;
import io.reflexfit.dual.Estimate;
import io.reflexfit.dual.InteriorPoint;
import io.reflexfit.dual.LinearForward;
import io.reflexfit.dual.Spectrum;
import io.reflexfit.dual.Tikhonov;
import io.reflexfit.models.fredholm.FredholmProvider;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import java.util.Arrays;

/** The dual paper's three figures: the recovered Gaussians, the speed-up and the convergence. */
final class FredholmRuns {
  private static final int NODES = 100;
  private static final double[] TRUTH =
      Arrays.stream(Axis.evenlySpaced(-10, 10, NODES))
          .map(
              s ->
                  10
                      / Math.sqrt(2 * Math.PI)
                      * (Math.exp(-s * s / 32) / 4 + Math.exp(-(s - 4) * (s - 4) / 2)))
          .toArray();
  private static final double TOLERANCE = 1e-7;
  private static final double PUBLISHED_SERIAL_SHARE = 0.06;
  private static final int TIMED_POINT_STEPS = 20_000_000;
  private static final int TIMINGS = 5;
  private static final int STEPS = 1_000_000;

  private FredholmRuns() {}

  static void run(Comparison table) {
    accuracy(table);
    Equation usual = equation(NODES);
    vary(table, "30 million steps", usual, 30 * STEPS);
    vary(table, "10 points", equation(10), STEPS);
    vary(table, "30 points", equation(30), STEPS);
    // The printed Q lacks a factor of 2, which in effect halves alpha.
    vary(table, "half the alpha", usual.withAlpha(usual.alpha() / 2), STEPS);
    vary(table, "alpha 1e-4", usual.withAlpha(1e-4), STEPS);
    vary(table, "alpha 1e-2", usual.withAlpha(1e-2), STEPS);
    speedUp(table, NODES);
    speedUp(table, 2000);
  }

  static void accuracy(Comparison table) {
    Equation equation = equation(NODES);
    Estimate optimum = InteriorPoint.solve(equation, TOLERANCE);
    Comparison.Run finished = table.run(Paper.DUAL, "two gaussians", "dual");
    finished.add("error_pct", errorPct(optimum));
    finished.add("objective", optimum.objective());
    finished.add("duality_gap", optimum.gap());
    table
        .run(Paper.DUAL, "two gaussians", "tikhonov")
        .add("error_pct", errorPct(Tikhonov.solve(equation)));

    CoordinateDescent descent = new CoordinateDescent(equation);
    for (int steps = 10, taken = 0; steps <= STEPS; taken = steps, steps *= 10) {
      descent.advance(steps - taken, 0, 1);
      Estimate estimate = descent.estimate();
      Comparison.Run run =
          table.run(Paper.DUAL, "two gaussians after " + steps + " steps", "dual without finisher");
      run.add("dual_distance", optimum.objective() - estimate.lowerBound());
      run.add("objective", estimate.objective());
      run.add("error_pct", errorPct(estimate));
    }
  }

  /** The coordinate steps, with one assumption changed. */
  private static void vary(Comparison table, String change, Equation equation, int steps) {
    Estimate optimum = InteriorPoint.solve(equation, TOLERANCE);
    CoordinateDescent descent = new CoordinateDescent(equation);
    descent.advance(steps, 0, 1);
    Estimate estimate = descent.estimate();
    Comparison.Run run =
        table.run(Paper.DUAL, "two gaussians with " + change, "dual without finisher");
    run.add("objective_over_optimum", estimate.objective() / optimum.objective());
    run.add("error_pct", errorPct(estimate));
    run.add("error_at_optimum_pct", errorPct(optimum));
  }

  private static void speedUp(Comparison table, int points) {
    Equation equation = equation(points);
    int cores = Math.max(2, Runtime.getRuntime().availableProcessors());
    double alone = secondsPerStep(equation, 1);
    String method = "dual without finisher";
    table.run(Paper.DUAL, points + " points on 1 thread", method).add("step_us", 1e6 * alone);
    for (int threads = 2; threads <= Math.min(cores, 16); threads *= 2) {
      double seconds = secondsPerStep(equation, threads);
      Comparison.Run run =
          table.run(Paper.DUAL, points + " points on " + threads + " threads", method);
      run.add("step_us", 1e6 * seconds);
      run.add("speed_up", threads / ((threads - 1) * PUBLISHED_SERIAL_SHARE + 1), alone / seconds);
      run.add(
          "serial_share", PUBLISHED_SERIAL_SHARE, (threads * seconds / alone - 1) / (threads - 1));
    }
  }

  /** The best of several timings, since other work and the compiler only ever add to one. */
  private static double secondsPerStep(Equation equation, int threads) {
    CoordinateDescent descent = new CoordinateDescent(equation);
    int steps = Math.min(20_000, TIMED_POINT_STEPS / equation.y().length);
    double best = Double.POSITIVE_INFINITY;
    for (int timing = 0; timing < TIMINGS; timing++) {
      long started = System.nanoTime();
      descent.advance(steps, 0, threads);
      best = Math.min(best, (System.nanoTime() - started) / 1e9 / steps);
    }
    return best;
  }

  /** The model's defaults are the paper's problem. Its data come from the same quadrature. */
  private static Equation equation(int points) {
    FredholmProvider provider = new FredholmProvider();
    double[] y = new double[points];
    Observation blank = Observation.of("", Axis.evenlySpaced(-10, 10, points), y.clone());
    LinearForward linear = (LinearForward) provider.create(provider.defaults()).forward(blank);
    linear.predict(TRUTH, y);
    return new Equation(
        new Spectrum(linear.matrix(), linear.nodeSteps()),
        y,
        linear.pointStep(),
        linear.alpha().orElseThrow());
  }

  private static double errorPct(Estimate estimate) {
    return 100
        * Problems.distance(estimate.unknowns(), TRUTH)
        / Problems.distance(TRUTH, new double[NODES]);
  }
}
