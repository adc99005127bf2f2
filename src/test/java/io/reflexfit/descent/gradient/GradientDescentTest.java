package io.reflexfit.descent.gradient;

import static io.reflexfit.descent.TestProblems.descend;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.TestProblems;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Parameter;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradientDescentTest {
  /** Each prediction is its own unknown plus half the one before. */
  private static final class Chain implements Forward.WithAdjoint {
    @Override
    public void predict(double[] unknowns, double[] predicted) {
      Arrays.setAll(predicted, i -> unknowns[i] + (i > 0 ? 0.5 * unknowns[i - 1] : 0));
    }

    @Override
    public void pullBack(double[] unknowns, double[] weights, double[] gradient) {
      Arrays.setAll(
          gradient, k -> weights[k] + (k + 1 < weights.length ? 0.5 * weights[k + 1] : 0));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"heavy-ball", "lbfgs"})
  void solvesALargeAdjointProblemForLessThanOneJacobianByDifferences(String name) {
    int size = 1000;
    double[] truth = TestProblems.map(TestProblems.grid(size, 1), Math::sin);
    double[] y = new double[size];
    new Chain().predict(truth, y);
    Parameter[] parameters = new Parameter[size];
    Arrays.setAll(parameters, k -> Parameter.of("p" + k, 0));
    Objective objective = TestProblems.objective(y, new Chain(), parameters);
    assertThat(descend(name, "max-iterations = 200", objective).point())
        .containsExactly(truth, within(1e-6));
    assertThat(objective.evaluations()).isLessThan(2L * size);
  }

  @ParameterizedTest
  @ValueSource(strings = {"heavy-ball", "lbfgs"})
  void followsRosenbrocksValley(String name) {
    assertThat(descend(name, "", TestProblems.rosenbrock()).point())
        .containsExactly(new double[] {1, 1}, within(1e-6));
  }

  /** NIST's MGH17 from its far start, with its certified sum of squares. */
  @ParameterizedTest
  @ValueSource(strings = {"heavy-ball", "lbfgs"})
  void goesOnFromWhereTheMethodComesToRest(String name) {
    double[] y = {
      0.844, 0.908, 0.932, 0.936, 0.925, 0.908, 0.881, 0.85, 0.818, 0.784, 0.751, 0.718, 0.685,
      0.658, 0.628, 0.603, 0.58, 0.558, 0.538, 0.522, 0.506, 0.49, 0.478, 0.467, 0.457, 0.448,
      0.438, 0.431, 0.424, 0.42, 0.414, 0.411, 0.406
    };
    Objective objective =
        TestProblems.formula(
            "b1 + b2*exp(-x*b4) + b3*exp(-x*b5)",
            TestProblems.grid(y.length, 10),
            y,
            50,
            150,
            -100,
            1,
            2);
    Solution solution = descend(name, "", objective);
    assertThat(solution.stop().converged()).isTrue();
    assertThat(solution.cost()).isCloseTo(5.4648946975e-5, within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 40})
  void roundThatFindsNoStepIsNoProofOfAMinimum(int size) {
    double[] y = new double[size];
    Arrays.fill(y, 1);
    Parameter[] parameters = new Parameter[size];
    Arrays.setAll(parameters, k -> Parameter.of("p" + k, 0));
    Objective objective = TestProblems.objective(y, new Chain(), parameters);
    Solution solution =
        new GradientDescent(new Limits(1e-10, 5), (scaled, budget, tolerance) -> 1)
            .minimize(objective, objective.start());
    assertThat(solution.cost()).isLessThan(size);
    assertThat(!solution.stop().converged() || solution.cost() < 1e-20).isTrue();
  }

  @Test
  void ballRollsThroughAShallowMinimumThatHoldsItWithoutInertia() {
    // The bump makes a dip near 2.4 on the way from 4 down to the root near 0.
    Objective bumpy =
        TestProblems.formula("b1 + x*exp(-4*(b1 - 1.8)^2)", new double[] {0.8}, new double[1], 4);
    assertThat(descend("heavy-ball", "", bumpy).point()[0]).isCloseTo(0, within(1e-3));
    assertThat(descend("heavy-ball", "heavy-ball.friction = 1", bumpy).point()[0])
        .isBetween(2.0, 3.0);
  }
}
