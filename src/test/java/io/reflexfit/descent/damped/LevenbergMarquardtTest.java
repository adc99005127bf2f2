package io.reflexfit.descent.damped;

import static io.reflexfit.descent.TestProblems.descend;
import static io.reflexfit.descent.TestProblems.formula;
import static io.reflexfit.descent.TestProblems.grid;
import static io.reflexfit.descent.TestProblems.map;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.descent.TestProblems;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Parameter;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The named problems, their far starts and certified values are NIST's reference datasets. */
class LevenbergMarquardtTest {
  @Test
  void followsTheLongValleyOfMgh10() {
    double[] y = {
      34780, 28610, 23650, 19630, 16370, 13720, 11540, 9744, 8261, 7030, 6005, 5147, 4427, 3820,
      3307, 2872
    };
    assertCertified(
        formula("b1 * exp(b2/(x + b3))", map(grid(16, 5), x -> x + 50), y, 2, 400000, 25000),
        5.6096364710e-3,
        6.1813463463e3,
        3.4522363462e2);
  }

  @Test
  void doesNotThrowTheRateOfBoxBodOutOfSight() {
    assertCertified(
        formula(
            "b1*(1 - exp(-b2*x))",
            new double[] {1, 2, 3, 5, 7, 10},
            new double[] {109, 149, 149, 191, 213, 224},
            1,
            1),
        2.1380940889e2,
        5.4723748542e-1);
  }

  @Test
  void reachesTheFiniteMinimumOfMgh09() {
    double[] x = {4, 2, 1, 0.5, 0.25, 0.167, 0.125, 0.1, 0.0833, 0.0714, 0.0625};
    double[] y = {
      0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246
    };
    assertCertified(
        formula("b1*(x^2 + x*b2) / (x^2 + x*b3 + b4)", x, y, 25, 39, 41.5, 39),
        1.9280693458e-1,
        1.9128232873e-1,
        1.2305650693e-1,
        1.3606233068e-1);
  }

  @Test
  void solvesWhereTheNormalEquationsAreSingularInFloatingPoint() {
    double[] x = map(grid(20, 1), at -> at + 1e5);
    assertThat(
            solve(formula("b1 + b2*x + b3*x^2", x, map(x, at -> (at - 1e5) * (at - 1e5)), 1, 1, 2))
                .point())
        .satisfies(p -> assertThat(p[0]).isCloseTo(1e10, withinPercentage(1e-4)))
        .satisfies(p -> assertThat(p[2]).isCloseTo(1, withinPercentage(1e-4)));
  }

  @Test
  void leavesAStartWhereTheDerivativeIsInfinite() {
    double[] x = grid(4, 1);
    assertCertified(formula("sqrt(b1)*x", x, map(x, at -> 3 * at), 0), 9);
  }

  @Test
  void isIndifferentToTheUnitsOfTheData() {
    double[] x = grid(8, 1);
    for (double unit : new double[] {1e-30, 1, 1e30}) {
      assertCertified(
          formula("b1*exp(-b2*x)", x, map(x, at -> 3 * unit * Math.exp(-0.4 * at)), unit, 1),
          3 * unit,
          0.4);
    }
  }

  @Test
  void doesNotStopOnScalesThatAWildStartLeftBehind() {
    double[] x = grid(21, 5);
    double[] y = map(x, at -> 3 * Math.exp(0.02 * at));
    assertThat(solve(formula("b1*exp(b2*x)", x, y, 1, 1)).cost()).isLessThan(Sums.dot(y, y));
  }

  @Test
  void doesNotCallAFlatPlainAMinimum() {
    Objective outOfSight =
        formula("b1*exp(-(x - b2)^2)", new double[] {500, 501}, new double[] {1, 2}, 1, 0);
    assertThat(descend("levenberg-marquardt", "", outOfSight).stop()).isEqualTo(StopReason.STALLED);
  }

  @Test
  void stallsAtAWallOfFailedSolves() {
    Objective walled =
        TestProblems.objective(
            new double[] {5},
            (p, out) -> out[0] = p[0] > 2 ? Double.NaN : p[0],
            Parameter.of("a", 1));
    Solution solution = descend("levenberg-marquardt", "", walled);
    assertThat(solution.stop()).isEqualTo(StopReason.STALLED);
    assertThat(solution.point()[0]).isCloseTo(2, within(1e-6));
  }

  /** At the minimum of a convex problem, only a bound may hold back an unknown with a slope. */
  @Property(tries = 100, seed = "4")
  void meetsTheOptimalityConditionsOfBoundedLinearProblems(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(6);
    double[][] rows = new double[size + 3][];
    Arrays.setAll(rows, i -> random.doubles(size).toArray());
    Parameter[] parameters = new Parameter[size];
    Arrays.setAll(parameters, k -> Parameter.of("p" + k, random.nextGaussian()).between(-0.5, 0.5));
    Objective objective =
        TestProblems.objective(
            random.doubles(rows.length, -2, 2).toArray(),
            (p, out) -> Arrays.setAll(out, i -> Sums.dot(rows[i], p)),
            parameters);
    double[] point = solve(objective).point();
    double[] gradient = new double[size];
    objective.gradient(point, gradient);
    for (int k = 0; k < size; k++) {
      assertThat(Math.max(-0.5, Math.min(0.5, point[k] - gradient[k])))
          .isCloseTo(point[k], within(1e-6));
    }
  }

  private static Solution solve(Objective objective) {
    Solution solution = descend("levenberg-marquardt", "tolerance = 1e-15", objective);
    assertThat(solution.stop().converged()).as(solution.stop().name()).isTrue();
    return solution;
  }

  private static void assertCertified(Objective objective, double... certified) {
    double[] point = solve(objective).point();
    for (int k = 0; k < point.length; k++) {
      assertThat(point[k]).isCloseTo(certified[k], withinPercentage(1e-4));
    }
  }
}
