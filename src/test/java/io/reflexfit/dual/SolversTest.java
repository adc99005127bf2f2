package io.reflexfit.dual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.InvalidInputException;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SolversTest {
  private static double[][] gaussian(int rows, int columns, Random random) {
    double[][] matrix = new double[rows][columns];
    Arrays.stream(matrix).forEach(row -> Arrays.setAll(row, j -> random.nextGaussian()));
    return matrix;
  }

  private static Equation equation(double[][] matrix, double[] y, double alpha) {
    double[] steps = new double[matrix[0].length];
    Arrays.fill(steps, 0.25);
    return new Equation(new Spectrum(matrix, steps), y, 0.5, alpha);
  }

  private static Equation random(int points, int nodes, double alpha, long seed) {
    Random random = new Random(seed);
    return equation(gaussian(points, nodes, random), gaussian(1, points, random)[0], alpha);
  }

  private static Estimate stepped(Equation equation, int steps, int threads) {
    CoordinateDescent descent = new CoordinateDescent(equation);
    descent.advance(steps, 1e-14, threads);
    return descent.estimate();
  }

  /** The least of ½(|u − y| + (u − y)²) + αu²/4 is at y until the stabiliser's pull passes ½. */
  @Property(tries = 100, seed = "1")
  void singleUnknownHasItsClosedForm(
      @ForAll @DoubleRange(min = -5, max = 5) double y,
      @ForAll @DoubleRange(min = 0.05, max = 10) double alpha) {
    double expected = Math.signum(y) * Math.min(Math.abs(y), (1 + 2 * Math.abs(y)) / (2 + alpha));
    Equation equation = equation(new double[][] {{1}}, new double[] {y}, alpha);
    assertThat(InteriorPoint.solve(equation, 1e-12).unknowns()[0])
        .isCloseTo(expected, within(1e-5));
    assertThat(stepped(equation, 100_000, 1).unknowns()[0]).isCloseTo(expected, within(1e-9));
  }

  @Property(tries = 40, seed = "2")
  void coordinateStepsAndFinisherAgreeWhenWellConditioned(
      @ForAll @IntRange(min = 1, max = 8) int points,
      @ForAll @IntRange(min = 1, max = 8) int nodes,
      @ForAll long seed) {
    Equation equation = random(points, nodes, 2, seed);
    Estimate stepped = stepped(equation, 1_000_000, 1);
    assertThat(stepped.converged()).isTrue();
    assertThat(stepped.gap()).isLessThan(1e-9);
    assertThat(InteriorPoint.solve(equation, 1e-10).objective())
        .isCloseTo(stepped.objective(), withinPercentage(1e-6));
  }

  @Property(tries = 200, seed = "3")
  void finisherProvesItsOptimumAtAnyScale(
      @ForAll @IntRange(min = 1, max = 30) int points,
      @ForAll @IntRange(min = 1, max = 30) int nodes,
      @ForAll @IntRange(min = -12, max = 4) int alphaDecade,
      @ForAll @IntRange(min = -6, max = 6) int dataDecade,
      @ForAll long seed) {
    Equation unit = random(points, nodes, Math.pow(10, alphaDecade), seed);
    double[] y = Arrays.stream(unit.y()).map(value -> value * Math.pow(10, dataDecade)).toArray();
    Equation equation = new Equation(unit.spectrum(), y, unit.step(), unit.alpha());
    assertThat(InteriorPoint.finish(stepped(equation, 50, 1), 1e-7).converged()).isTrue();
  }

  @Test
  void threadsChangeNoDigit() {
    Equation equation = random(23, 9, 0.01, 4);
    assertThat(stepped(equation, 200, 3).unknowns())
        .isEqualTo(stepped(equation, 200, 1).unknowns());
  }

  @Test
  @Timeout(60)
  void failingThreadReleasesTheOthers() {
    Team.Work work =
        (member, barrier) -> {
          if (member == 1) {
            throw new IllegalStateException();
          }
          barrier.run();
        };
    assertThatThrownBy(() -> Team.run(2, work)).hasMessageContaining("failed");
  }

  @Test
  void tikhonovSolvesTheNormalEquations() {
    double[][] matrix = gaussian(7, 4, new Random(5));
    double[] y = gaussian(1, 7, new Random(6))[0];
    RealMatrix a = MatrixUtils.createRealMatrix(matrix);
    RealMatrix normal =
        a.transposeMultiply(a).add(MatrixUtils.createRealIdentityMatrix(4).scalarMultiply(1.5));
    assertThat(Tikhonov.solve(equation(matrix, y, 3)).unknowns())
        .containsExactly(MatrixUtils.inverse(normal).operate(a.preMultiply(y)), within(1e-12));
  }

  @Test
  void chosenAlphaLeavesTheResidualThatTheNoiseAllows() {
    Equation equation = random(8, 8, Double.NaN, 7);
    double alpha = Discrepancy.alpha(equation, 0.01, Tikhonov::solve);
    assertThat(Tikhonov.solve(equation.withAlpha(alpha)).sumOfSquares() / 1e-4)
        .isBetween(0.99 * 16, 16.0);
  }

  @Test
  void noiseThatNoAlphaReachesIsRefused() {
    assertThatThrownBy(() -> Discrepancy.alpha(random(20, 2, 1, 8), 1e-3, Tikhonov::solve))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("No alpha");
  }
}
