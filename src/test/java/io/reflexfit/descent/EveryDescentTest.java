package io.reflexfit.descent;

import static io.reflexfit.descent.TestProblems.descend;
import static io.reflexfit.descent.TestProblems.grid;
import static io.reflexfit.descent.TestProblems.map;
import static io.reflexfit.descent.TestProblems.objective;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Parameter;
import io.reflexfit.search.Descents;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every general descent must do. */
@ParameterizedClass
@MethodSource("names")
class EveryDescentTest {
  private static final List<String> ON_A_GRID =
      List.of("simplex-published", "orthoplex", "hypercube");
  private static final double GRID_STEP = 0.002;
  private static final double[] X = map(grid(9, 0.25), x -> x - 1);

  private final String name;

  EveryDescentTest(String name) {
    this.name = name;
  }

  static Stream<String> names() {
    return Descents.NAMES.stream().filter(name -> !LinearDescents.NAMES.contains(name));
  }

  @Test
  void findsTheLeastSquaresLine() {
    Random random = new Random(1);
    double[] y = map(X, x -> 2 * x + 1 + 0.1 * random.nextGaussian());
    Solution solution = solve(objective(y, EveryDescentTest::line, at("a", 1), at("b", 0)));
    // The points are centred on 0, so the two normal equations are apart.
    assertEndsAt(solution, Sums.dot(X, y) / Sums.dot(X, X), Arrays.stream(y).sum() / y.length);
  }

  @Test
  void recoversADecay() {
    assertEndsAt(solve(decay()), 2, 0.7);
  }

  @Test
  void reportsTheCostOfItsPointAndLeavesTheStartAlone() {
    Objective objective = decay();
    double[] start = objective.start();
    Solution solution = descent().minimize(objective, start);
    assertThat(start).containsExactly(objective.start());
    assertThat(solution.cost()).isCloseTo(objective.cost(solution.point()), within(1e-12));
    assertThat(solution.diagnostics()).hasSameSizeAs(descent().diagnostics(2));
  }

  @Test
  void answersAlikeWhateverItSolvedBefore() {
    Descent descent = descent();
    Solution first = descent.minimize(decay(), decay().start());
    descent.minimize(
        objective(X, EveryDescentTest::line, at("a", 1.3), at("b", 0.2)), new double[] {1.3, 0.2});
    Solution again = descent.minimize(decay(), decay().start());
    assertThat(again.point()).containsExactly(first.point());
    assertThat(again.iterations()).isEqualTo(first.iterations());
  }

  @Test
  void neverEvaluatesBeyondABoundAndSolvesForTheRest() {
    Forward watched =
        (p, out) -> {
          assertThat(p[0]).isBetween(0.0, 1.5);
          Arrays.setAll(out, i -> p[0] * (X[i] + 0.5) + p[1]);
        };
    double[] y = map(X, x -> 2 * (x + 0.5));
    assertEndsAt(solve(objective(y, watched, at("a", 1).between(0, 1.5), at("b", 1))), 1.5, 0.25);
  }

  @Test
  void leavesABoundThatItStartsOn() {
    double[] y = map(X, x -> 0.5 * x + 1);
    assertEndsAt(
        solve(
            objective(y, EveryDescentTest::line, at("a", 0).atLeast(0), at("b", 1.5).atMost(1.5))),
        0.5,
        1);
  }

  @Test
  void keepsAFixedParameterOutOfThePoint() {
    double[] y = map(X, x -> 2 * x + 1);
    assertEndsAt(solve(objective(y, EveryDescentTest::line, at("a", 5).fixed(), at("b", 0.5))), 1);
  }

  @Test
  void copesWithParametersOfVeryDifferentSizes() {
    double[] kelvin = map(X, x -> 600 + 200 * x);
    Forward arrhenius =
        (p, out) -> Arrays.setAll(out, i -> Math.exp(p[0] - p[1] * (1 / kelvin[i] - 1 / 600.0)));
    double[] y = new double[X.length];
    arrhenius.predict(new double[] {-5.3, 3000}, y);
    Solution solution =
        solve(
            objective(
                y,
                arrhenius,
                at("ln_d", -5),
                Parameter.of("e_d", 2500).withStep(2500 * GRID_STEP)));
    assertThat(solution.stop().converged()).as(solution.stop().name()).isTrue();
    assertThat(solution.point()[0]).isCloseTo(-5.3, within(5 * accuracy()));
    assertThat(solution.point()[1]).isCloseTo(3000, within(3000 * accuracy()));
  }

  @Test
  void takesADivergedSolveAsARejectedStep() {
    // The undamped step from 1 lands at 4.1, where the model fails.
    Forward cubic = (p, out) -> Arrays.fill(out, p[0] > 2.2 ? Double.NaN : p[0] * p[0] * p[0]);
    assertEndsAt(solve(objective(new double[] {10.3, 10.3}, cubic, at("a", 1))), Math.cbrt(10.3));
  }

  @Test
  void saysSoWhenTheStartIsNotFinite() {
    Solution solution = solve(objective(X, (p, out) -> Arrays.fill(out, Double.NaN), at("a", 1)));
    assertThat(solution.stop()).isEqualTo(StopReason.NOT_FINITE);
    assertThat(solution.point()).containsExactly(1);
  }

  @Test
  void stopsAtTheIterationLimitNoWorseThanItBegan() {
    Objective objective = decay();
    Solution solution = descend(name, "max-iterations = 1", objective);
    assertThat(solution.stop()).isEqualTo(StopReason.ITERATION_LIMIT);
    assertThat(solution.iterations()).isEqualTo(1);
    assertThat(solution.cost()).isLessThan(objective.cost(objective.start()));
  }

  @Test
  void findsASumWhoseTermsAreNotDetermined() {
    Forward sum = (p, out) -> Arrays.setAll(out, i -> (p[0] + p[1]) * X[i]);
    Solution solution = solve(objective(map(X, x -> 2 * x + 0.1), sum, at("a", 0.3), at("b", 0.5)));
    assertThat(solution.stop().converged()).as(solution.stop().name()).isTrue();
    assertThat(solution.point()[0] + solution.point()[1]).isCloseTo(2, within(accuracy()));
  }

  @Test
  void ignoresAParameterWithNoEffect() {
    Solution solution =
        solve(
            objective(
                X, (p, out) -> Arrays.setAll(out, i -> p[0] * X[i]), at("a", 0.3), at("b", 7)));
    assertThat(solution.stop().converged()).as(solution.stop().name()).isTrue();
    assertThat(solution.point()[0]).isCloseTo(1, within(accuracy()));
  }

  @Test
  void passesOnTheModelsException() {
    Forward failing =
        (p, out) -> {
          if (p[0] > 1.5) {
            throw new IllegalStateException("the model broke");
          }
          Arrays.fill(out, p[0]);
        };
    assertThatThrownBy(() -> solve(objective(new double[] {2, 2}, failing, at("a", 1))))
        .isInstanceOf(ModelFailure.class)
        .hasRootCauseMessage("the model broke");
  }

  private static void line(double[] p, double[] out) {
    Arrays.setAll(out, i -> p[0] * X[i] + p[1]);
  }

  private static Objective decay() {
    return objective(
        map(X, x -> 2 * Math.exp(-0.7 * x)),
        (p, out) -> Arrays.setAll(out, i -> p[0] * Math.exp(-p[1] * X[i])),
        at("height", 1.5),
        at("rate", 0.2));
  }

  private static Parameter at(String parameter, double start) {
    return Parameter.of(parameter, start).withStep(GRID_STEP);
  }

  private Descent descent() {
    return Descents.of(TestProblems.settings("").with("descent", name), 2);
  }

  private Solution solve(Objective objective) {
    return descend(name, ON_A_GRID.contains(name) ? "max-iterations = 20000" : "", objective);
  }

  /** A grid processor ends some of its steps short, the more the narrower the valley. */
  private double accuracy() {
    return ON_A_GRID.contains(name) ? 15 * GRID_STEP : 5e-5;
  }

  private void assertEndsAt(Solution solution, double... expected) {
    assertThat(solution.point()).containsExactly(expected, within(accuracy()));
    assertThat(solution.stop().converged()).as(solution.stop().name()).isTrue();
  }
}
