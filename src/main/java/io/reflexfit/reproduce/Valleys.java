package io.reflexfit.reproduce;

import io.reflexfit.descent.Solution;
import io.reflexfit.descent.damped.DampedDescents;
import io.reflexfit.problem.Objective;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The two-step paper's table 2: iterations until every residual is under 10⁻⁶. */
final class Valleys {
  static final List<String> METHODS = List.of("two-step", "marquardt-baseline", "one-step");

  private Valleys() {}

  static void run(Comparison table) {
    valley(
        table, "rosenbrock", () -> Problems.sumOfSquares(Valleys::rosenbrock, 2, -1.2, 1), 1, 26);
    valley(table, "powell", () -> Problems.sumOfSquares(Valleys::powell, 4, 3, -1, 0, 1), 6, 30);
    valley(
        table, "exponential", () -> Problems.sumOfSquares(Valleys::exponential, 10, 1, 1), 4, 18);
  }

  private static void valley(
      Comparison table, String name, Supplier<Objective> problem, int twoStep, int baseline) {
    Settings settings = Problems.settings("tolerance = 0, two-step.scaled = false");
    double[] published = {twoStep, baseline, Comparison.UNPUBLISHED};
    for (int m = 0; m < METHODS.size(); m++) {
      Objective objective = problem.get();
      Solution solution =
          DampedDescents.watched(METHODS.get(m), settings, Problems.untilTarget(objective))
              .minimize(objective, objective.start());
      Comparison.Run run = table.run(Paper.TWO_STEP, name, METHODS.get(m));
      run.add("iterations", published[m], solution.iterations());
      run.add("evaluations", (double) objective.evaluations());
      run.add("max_residual", Problems.largestResidual(objective, solution.point()));
    }
  }

  private static void rosenbrock(double[] x, double[] residuals) {
    residuals[0] = 10 * (x[0] * x[0] - x[1]);
    residuals[1] = 1 - x[0];
  }

  /** The paper misprints the first term as x₁ + 10x₂². */
  private static void powell(double[] x, double[] residuals) {
    residuals[0] = x[0] + 10 * x[1];
    residuals[1] = Math.sqrt(5) * (x[2] - x[3]);
    residuals[2] = Math.pow(x[1] - 2 * x[2], 2);
    residuals[3] = Math.sqrt(10) * Math.pow(x[0] - x[3], 2);
  }

  private static void exponential(double[] x, double[] residuals) {
    Arrays.setAll(
        residuals,
        i -> {
          double a = (i + 1) / 10.0;
          return Math.exp(-a * x[0]) - Math.exp(-a * x[1]) - Math.exp(-a) + Math.exp(-10 * a);
        });
  }
}
