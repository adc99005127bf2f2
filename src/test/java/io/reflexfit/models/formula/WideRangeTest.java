package io.reflexfit.models.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Separable;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Results of ordinary size whose parts overflow. */
class WideRangeTest {
  /** The values of erfcx are those of its asymptotic series, (1 − 1/2x² + 3/4x⁴ − …) / x√π. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          exp(x^2)*erfc(x); 100; 0.005641613782989433
          exp(x^2)*(1 - erf(x)); 100; 0.005641613782989433
          exp(x^2)*(1 + erf(-x)); 100; 0.005641613782989433
          exp(x)/(1 + exp(x)); 2000; 1
          exp(x)/sqrt(1 + exp(2*x)); 400; 1
          log(1 + exp(x)); 2000; 2000
          log1p(exp(x)); 2000; 2000
          sinh(x)/cosh(x); -2000; -1
          exp(x)*exp(1 - x); 2000; 2.718281828459045
          x^300/(x^300 + (2*x)^300/2^300); 1000; 0.5
          x^200*exp(-200*log(x)); 1000; 1
          exp(x) - exp(x - 1); 2000; Infinity
          sqrt(-x)*exp(x); 2000; NaN
          """)
  void valueIsRight(String formula, double x, double expected) {
    double[] many = new double[700];
    Arrays.fill(many, 1);
    many[3] = x;
    double value = Expression.parse(formula, List.of("x")).evaluate(many)[3];
    if (Double.isFinite(expected)) {
      assertThat(value).isCloseTo(expected, withinPercentage(1e-8));
    } else {
      assertThat(Double.toString(value)).isEqualTo(Double.toString(expected));
    }
  }

  /** The slope of ln(1 + e^(ax)) is x times the logistic function. */
  @Test
  void derivativesAndLanesAreRightToo() {
    Forward.WithJacobian curve =
        new Program(Parser.parse("b*log(1 + exp(a*x))", List.of("a", "b")), 2, k -> true)
            .on(new double[][] {{-900, 0, 900}}, 3);
    double[][] columns = new double[2][3];
    curve.jacobian(new double[] {1, 2}, columns);
    assertThat(columns[0]).containsExactly(new double[] {0, 0, 1800}, within(1e-9));
    assertThat(columns[1]).containsExactly(new double[] {0, Math.log(2), 900}, within(1e-9));
    double[][] lanes = new double[2][LaneKernels.WIDTH];
    Arrays.setAll(lanes[0], lane -> lane);
    double[][] out = new double[1][3 * LaneKernels.WIDTH];
    ((Separable) curve)
        .parts(new int[] {1}, new int[] {1})
        .evaluate(lanes, LaneKernels.WIDTH, LaneKernels.PLAIN, out);
    assertThat(out[0][2 * LaneKernels.WIDTH + 5]).isCloseTo(4500, within(1e-9));
  }
}
