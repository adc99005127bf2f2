package io.reflexfit.descent.damped;

import static io.reflexfit.descent.TestProblems.descend;
import static io.reflexfit.descent.TestProblems.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.descent.TestProblems;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Parameter;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Iteration counts are from table 2 of Mazurov, Elesin and Kadyrova (2009). */
class TwoStepTest {
  @Test
  void crossesRosenbrocksValleyInOneIteration() {
    assertThat(descend("two-step", "max-iterations = 1", TestProblems.rosenbrock()).point())
        .containsExactly(new double[] {1, 1}, within(1e-10));
  }

  @Test
  void baselineTakesThePublishedIterations() {
    assertThat(iterations("marquardt-baseline", TestProblems.rosenbrock()))
        .isCloseTo(26, within(1));
    assertThat(iterations("marquardt-baseline", TestProblems.powell())).isCloseTo(30, within(1));
    assertThat(iterations("marquardt-baseline", TestProblems.exponential()))
        .isCloseTo(18, within(1));
  }

  @Test
  void takesAtMostHalfAgainThePublishedIterations() {
    assertThat(iterations("two-step", TestProblems.powell())).isLessThanOrEqualTo(9);
    assertThat(iterations("two-step", TestProblems.exponential())).isLessThanOrEqualTo(6);
  }

  @Test
  void oneStepCannotCutTheBend() {
    assertThat(iterations("one-step", TestProblems.rosenbrock())).isBetween(2, 26);
  }

  @Test
  void reservesOfASquareProblemAddUpToItsMisfit() {
    Solution solution = descend("two-step", "max-iterations = 1", TestProblems.powell());
    double[] values = solution.diagnostics();
    assertThat(values[1]).isPositive().isCloseTo(solution.cost(), within(1e-9));
    assertThat(Arrays.stream(values, 2, 6).sum()).isCloseTo(values[1], within(1e-12));
  }

  @Test
  void reservesAreListedFromTheSteepestAxis() {
    Objective diagonal =
        TestProblems.objective(
            new double[] {3, 4},
            (p, out) -> Arrays.setAll(out, i -> p[i] * (i == 0 ? 1 : 100)),
            Parameter.of("flat", 0),
            Parameter.of("steep", 0));
    Descent stopped =
        DampedDescents.watched("two-step", settings(""), (iteration, point, cost) -> false);
    assertThat(stopped.diagnostics(2))
        .containsExactly("rolled_back", "reserve_total", "reserve_1", "reserve_2");
    assertThat(stopped.minimize(diagonal, diagonal.start()).diagnostics())
        .containsExactly(new double[] {0, 25, 16, 9}, within(1e-6));
  }

  @Test
  void rollBackReturnsToTheEarliestIterateWithinHalfAgainOfTheFirstSlowOne() {
    RollBack history = new RollBack();
    for (double cost : new double[] {100, 99.9, 16, 14, 11, 10, 9.95, 9.94, 9.93}) {
      assertThat(history.hasSlowed()).isFalse();
      history.add(new Position(new double[0], new double[0], cost));
    }
    assertThat(history.hasSlowed()).isTrue();
    assertThat(history.answer().cost()).isEqualTo(14);
    assertThat(history.stepsBack()).isEqualTo(5);
  }

  @Test
  void rollBackKeepsAnIllPosedFitNearerTheTruth() {
    Solution through = descend("two-step", "max-iterations = 30", blurred());
    Solution back = descend("two-step", "two-step.roll-back = true", blurred());
    assertThat(back.stop()).isEqualTo(StopReason.NOISE_REACHED);
    assertThat(back.diagnostics()[0]).isPositive();
    assertThat(Sums.dot(back.point(), back.point()))
        .isLessThan(Sums.dot(through.point(), through.point()) / 2);
  }

  /** Twelve logarithms, all truly 0, seen through a wide blur and noise. */
  private static Objective blurred() {
    Random random = new Random(3);
    Parameter[] logarithms = new Parameter[12];
    Arrays.setAll(logarithms, k -> Parameter.of("p" + k, 1));
    double[] y = new double[40];
    blur(new double[12], y);
    Arrays.setAll(y, i -> y[i] + 0.02 * random.nextGaussian());
    return TestProblems.objective(y, TwoStepTest::blur, logarithms);
  }

  private static void blur(double[] logarithms, double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < out.length; i++) {
      for (int k = 0; k < logarithms.length; k++) {
        out[i] += Math.exp(logarithms[k] - Math.pow((0.3 * i - k) / 3, 2));
      }
    }
  }

  /** The iterations until every residual is below 1e-6, with the paper's unscaled unknowns. */
  private static int iterations(String method, Objective objective) {
    double[] residuals = new double[objective.residualCount()];
    Watcher watcher =
        (iteration, point, cost) -> {
          objective.residuals(point, residuals);
          return Arrays.stream(residuals).anyMatch(r -> Math.abs(r) >= 1e-6);
        };
    Solution solution =
        DampedDescents.watched(method, settings("two-step.scaled = false"), watcher)
            .minimize(objective, objective.start());
    assertThat(solution.cost()).isLessThan(1e-11);
    return solution.iterations();
  }
}
