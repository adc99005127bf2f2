package io.reflexfit.descent.damped;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.descent.TestProblems;
import io.reflexfit.problem.Objective;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The homotopy and the plain method, against their equations solved by hand for u = 2p. */
class RegularizationTest {
  private static final Objective DOUBLING =
      TestProblems.formula("b1*x", new double[] {2}, new double[] {6}, 0);

  @Test
  void homotopyFollowsTheSigmoid() {
    List<Double> path =
        path("homotopy", "homotopy { beta = 0.7, n0 = 2, scaled = false }", DOUBLING);
    for (int n = 0; n < 6; n++) {
      double lambda = 1 / (1 + Math.exp(0.7 * (n - 2)));
      double step = (1 - lambda) * 2 * (6 - 2 * path.get(n)) / ((1 - lambda) * 4 + lambda);
      assertThat(path.get(n + 1)).isCloseTo(path.get(n) + step, within(1e-12));
    }
  }

  @Test
  void plainMethodShrinksAlphaAfterEachSuccess() {
    List<Double> path =
        path(
            "gradient-regularization",
            "gradient-regularization { alpha = 8, shrink = 0.25, scaled = false }",
            DOUBLING);
    for (int n = 0; n < 4; n++) {
      double step = 2 * (6 - 2 * path.get(n)) / (4 + 8 * Math.pow(0.25, n));
      assertThat(path.get(n + 1)).isCloseTo(path.get(n) + step, within(1e-12));
    }
  }

  @Test
  void scaledHomotopyTakesTheSamePathInAnyUnits() {
    List<Double> small =
        path("homotopy", "", TestProblems.formula("b1*x", new double[] {2}, new double[] {6}, 1));
    List<Double> large =
        path(
            "homotopy",
            "",
            TestProblems.formula("b1*x", new double[] {2e3}, new double[] {6e9}, 1e6));
    for (int n = 0; n < 5; n++) {
      assertThat(large.get(n) / 1e6).isCloseTo(small.get(n), within(1e-9));
    }
  }

  @Test
  void onlyTheSafeguardRefusesAStepUphill() {
    Objective cube = TestProblems.formula("b1^3*x", new double[] {1}, new double[] {8}, 0.6);
    String printed = "homotopy { scaled = false, safeguard = %s }";
    assertThat(path("homotopy", printed.formatted(false), cube).get(1)).isGreaterThan(4);
    assertThat(path("homotopy", printed.formatted(true), cube)).allMatch(p -> p < 2.6);
  }

  private static List<Double> path(String method, String hocon, Objective objective) {
    List<Double> path = new ArrayList<>();
    DampedDescents.watched(
            method, TestProblems.settings(hocon), (iteration, point, cost) -> path.add(point[0]))
        .minimize(objective, objective.start());
    return path;
  }
}
