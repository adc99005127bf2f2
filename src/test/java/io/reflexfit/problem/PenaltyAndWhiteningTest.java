package io.reflexfit.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PenaltyAndWhiteningTest {
  @Test
  void integralPenaltyIsTheIntegralOfTheSquaredDerivative() {
    UnknownFunction function = UnknownFunction.uniform("f", 0, 2, 5);
    Unknowns unknowns = Unknowns.of(List.of(), List.of(function));
    double[] threeS = Arrays.stream(function.spline().centres()).map(s -> 3 * s).toArray();
    assertThat(Penalty.integral(unknowns, "f", 1, s -> 0, s -> s).at(threeS))
        .isCloseTo(9 * 2, within(1e-9));
    assertThat(Penalty.integral(unknowns, "f", 0, s -> 0, s -> 1).times(2).at(threeS))
        .isCloseTo(2 * 24, within(1e-9));
  }

  @Property(tries = 20, seed = "1")
  void compressionChangesAPenaltyOnlyByAConstant(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Penalty many = Penalty.none();
    for (int i = 0; i < 9; i++) {
      many =
          many.plus(Penalty.linear(random.doubles(4, -1, 1).toArray(), random.nextDouble(), 0.5));
    }
    double[] one = random.doubles(4).toArray();
    double[] other = random.doubles(4).toArray();
    assertThat(many.compressed().size()).isEqualTo(4);
    assertThat(many.compressed().at(one) - many.compressed().at(other))
        .isCloseTo(many.at(one) - many.at(other), within(1e-10));
  }

  @Test
  void correlatedResidualsGiveTheGeneralisedChiSquare() {
    double[] y = {1, -2, 0.5, 3};
    double[] sigma = {1, 2, 0.5, 3};
    double[][] covariance = new double[4][4];
    for (int i = 0; i < 4; i++) {
      for (int j = 0; j < 4; j++) {
        covariance[i][j] = sigma[i] * sigma[j] * Math.pow(0.3, Math.abs(i - j));
      }
    }
    double[] solved = MatrixUtils.inverse(MatrixUtils.createRealMatrix(covariance)).operate(y);
    double[] residuals = new double[4];
    Whitening.of(Observation.of("a", y, y).withSigma(sigma).withCorrelation(0.3))
        .residuals(new double[4], residuals);
    assertThat(Arrays.stream(residuals).map(r -> r * r).sum())
        .isCloseTo(IntStream.range(0, 4).mapToDouble(i -> y[i] * solved[i]).sum(), within(1e-12));
  }

  @ParameterizedTest
  @EnumSource(Loss.Kind.class)
  void lossIsItsTextbookFormWithTheRightSlope(Loss.Kind kind) {
    Loss loss = new Loss(kind, 2);
    double expected =
        switch (kind) {
          case SQUARED -> 36;
          case HUBER -> 2 * 2 * 6 - 4;
          case CAUCHY -> 4 * Math.log(10);
        };
    assertThat(Math.pow(loss.soften(-6), 2)).isCloseTo(expected, within(1e-12));
    assertThat(loss.slope(-6))
        .isCloseTo((loss.soften(-6 + 1e-6) - loss.soften(-6 - 1e-6)) / 2e-6, within(1e-8));
  }
}
