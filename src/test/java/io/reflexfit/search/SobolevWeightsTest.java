package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class SobolevWeightsTest {
  private static final UnknownFunction FUNCTION = UnknownFunction.uniform("f", 0, 4, 5);
  private static final int POINTS = 40;

  private static final class Direct implements Model {
    @Override
    public List<Parameter> parameters() {
      return List.of();
    }

    @Override
    public List<UnknownFunction> functions() {
      return List.of(FUNCTION);
    }

    @Override
    public Forward forward(Observation observation) {
      return Unknowns.of(this).sampler("f", observation.x())::sample;
    }
  }

  private static double[] line(double slope) {
    return Arrays.stream(FUNCTION.spline().centres()).map(s -> 1 + slope * s).toArray();
  }

  private static Penalty penalty(String settings, DoubleUnaryOperator signal, double[] previous) {
    double[] x = Axis.evenlySpaced(0.05, 3.95, POINTS);
    double[] sigma = new double[POINTS];
    Arrays.fill(sigma, 0.5);
    Toolkit tools =
        Toolkit.of(new Direct(), Catalog.resolveFor(new Direct(), Settings.parse(settings)));
    return tools
        .sobolev()
        .penalty(
            Subject.of(
                tools.setup(),
                Observation.of("c", x, Arrays.stream(x).map(signal).toArray()).withSigma(sigma)),
            previous);
  }

  @Test
  void previousSolutionCostsThreeTimesTheNoiseMisfitOverTheSignal() {
    // Equation (4), with |u| = 1 and sigma = 0.1 once the data have norm 1.
    assertThat(penalty("sobolev.strength = 3", x -> 5, line(2)).at(line(2)))
        .isCloseTo(3 * POINTS / 1.1, withinPercentage(1e-6));
  }

  @Test
  void withNoPreviousSolutionTheNormIsTwiceTheFunctions() {
    // The start is 1, and the line rises by 8 over the interval.
    assertThat(penalty("sobolev.strength = 3", x -> 5, new double[0]).at(line(2)))
        .isCloseTo(3 * POINTS / 1.1 * 64 / 4, withinPercentage(1e-6));
  }

  @Test
  void weakSignalIsSmoothedMore() {
    Penalty penalty = penalty("", x -> x < 2 ? 9.5 : 0.5, line(2));
    assertThat(
            penalty.at(new double[] {0, 0, 0, 0, 0, 0, 1})
                / penalty.at(new double[] {1, 0, 0, 0, 0, 0, 0}))
        .isCloseTo(10, within(1e-6));
  }

  @Test
  void leastVariationActsOnlyBelowItsThreshold() {
    String settings = "sobolev.min-variation = 4";
    assertThat(penalty(settings, x -> 5, line(2)).at(line(0))).isCloseTo(0, within(1e-9));
    // Equation (6): the slope falls short by 4, and the previous slope's norm is 2.
    assertThat(penalty(settings, x -> 5, line(0.5)).at(line(0)))
        .isCloseTo(POINTS * 16 / 2.0, withinPercentage(1e-6));
  }
}
