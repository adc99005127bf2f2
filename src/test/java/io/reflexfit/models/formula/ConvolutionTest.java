package io.reflexfit.models.formula;

import static io.reflexfit.models.formula.Formulas.at;
import static io.reflexfit.models.formula.Formulas.evaluate;
import static io.reflexfit.models.formula.Formulas.grid;
import static io.reflexfit.models.formula.Formulas.map;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Convolutions, against quadrature of their definition and against closed forms. */
class ConvolutionTest {
  private static final String K = "parameters.k.start = 1\n";

  /** The first six are sums of exponentials. */
  private static final List<Map.Entry<String, DoubleBinaryOperator>> KERNELS =
      List.of(
          Map.entry("exp(-k*x)", (k, t) -> Math.exp(-k * t)),
          Map.entry("k", (k, t) -> k),
          Map.entry(
              "(exp(-x/k) - exp(1 - 9*x)) / k",
              (k, t) -> (Math.exp(-t / k) - Math.exp(1 - 9 * t)) / k),
          Map.entry("x^3 * exp(-k*x)", (k, t) -> t * t * t * Math.exp(-k * t)),
          Map.entry("(1 - 2^(-k*x))^2", (k, t) -> Math.pow(1 - Math.pow(2, -k * t), 2)),
          Map.entry("(k + x) / exp(1e-9*x)", (k, t) -> (k + t) / Math.exp(1e-9 * t)),
          Map.entry("exp(-(x - k)^2)", (k, t) -> Math.exp(-(t - k) * (t - k))),
          Map.entry("cos(k*x) / (1 + x)", (k, t) -> Math.cos(k * t) / (1 + t)));

  @Property(tries = 48, seed = "13")
  void agreesWithQuadratureOnUnevenPoints(@ForAll long seed) {
    Random random = new Random(seed);
    int choice = random.nextInt(KERNELS.size());
    var kernel = KERNELS.get(choice);
    double[] x =
        random.nextBoolean() ? random.doubles(12, 1, 6).sorted().toArray() : grid(1, 6, 12);
    double[] u = random.doubles(12).toArray();
    double k = random.nextDouble(0.3, 3);
    String text = "convolve(k * u, " + kernel.getKey() + ")";
    double[][] found = evaluate(K + "expression = \"" + text + "\"", at(x).withColumn("u", u), k);

    DoubleFunction<double[]> truth =
        rate -> quadrature(x, u, t -> rate * kernel.getValue().applyAsDouble(rate, t));
    double[] above = truth.apply(k + 1e-5);
    double[] below = truth.apply(k - 1e-5);
    Arrays.setAll(above, i -> (above[i] - below[i]) / 2e-5);
    assertThat(found[0]).as(text).containsExactly(truth.apply(k), within(1e-8));
    assertThat(found[1]).as(text).containsExactly(above, within(1e-5));
    Parser.Parsed parsed = Parser.parse(text, List.of("k"));
    assertThat(parsed.graph().holds(op -> op == Op.CONVOLVE, parsed.root())).isEqualTo(choice >= 6);
  }

  private static double[] quadrature(double[] x, double[] u, DoubleUnaryOperator kernel) {
    double[] sums = new double[x.length];
    GaussIntegratorFactory rules = new GaussIntegratorFactory();
    for (int j = 0; j + 1 < x.length; j++) {
      double from = x[j];
      double start = u[j];
      double slope = (u[j + 1] - start) / (x[j + 1] - from);
      for (int i = j + 1; i < x.length; i++) {
        double end = x[i];
        sums[i] +=
            rules
                .legendre(24, from, x[j + 1])
                .integrate(s -> (start + slope * (s - from)) * kernel.applyAsDouble(end - s));
      }
    }
    return sums;
  }

  /**
   * A constant input gives the kernel's own integral. The last column is its slope by k at x = 4.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          k / sqrt(x); 2; 8; 4
          x < k; 1.37; 1.37; 1
          exp(-(x / k)^2); 1e-4; 8.86226925452758e-5; 0.886226925452758
          exp(-sqrt(x / k)); 1e-3; 2e-3; 2
          """)
  void followsKernelsThatTheGridCannotSee(String kernel, double k, double value, double slope) {
    double[][] found = evaluate(K + "expression = \"convolve(1, " + kernel + ")\"", at(0, 2, 4), k);

    assertThat(found[0][2]).isCloseTo(value, withinPercentage(1e-5));
    assertThat(found[1][2]).isCloseTo(slope, withinPercentage(1e-4));
  }

  @Test
  void rowWithoutAYStillGivesItsInput() {
    // A triangle of area 2, whose top is on the row that has no y.
    Observation data =
        Observation.of("gap", new double[] {0, 1, 2, 3}, new double[] {0, Double.NaN, 6, 6})
            .withColumn("u", 0, 2, 0, 0);
    Fit fit = Fitter.of(Formulas.settings(K + "expression = \"k * convolve(u, 1)\"")).fit(data);

    assertThat(fit.value("k")).isCloseTo(3, within(1e-9));
    assertThat(fit.predict(1.5, 0.5).fitted())
        .containsExactly(new double[] {5.25, 0.75}, within(1e-9));
    assertThat(fit.predict(4).fitted()).containsOnly(Double.NaN);
    assertThat(fit.predict(new double[] {0, 5}, Map.of("u", new double[] {1, 1})).fitted())
        .containsExactly(new double[] {0, 15}, within(1e-9));
  }

  @Test
  void exponentialKernelTakesLongCurves() {
    double[] x = grid(0, 10, 3 * Convolver.MOST_GENERAL_POINTS);

    assertThat(evaluate(K + "expression = \"convolve(1, exp(-k*x))\"", at(x), 1)[0])
        .containsExactly(map(x, t -> -Math.expm1(-t)), within(1e-10));
    assertThatThrownBy(() -> evaluate(K + "expression = \"convolve(1, k/(1 + x))\"", at(x), 1))
        .hasMessageContaining("the limit for this formula is 10000");
  }

  @Test
  void measuredKernelIsRefusedWithAdvice() {
    Observation data = at(0, 1, 2).withColumn("response", 0, 1, 0);

    assertThatThrownBy(
            () -> evaluate(K + "expression = \"convolve(exp(-k*x), response)\"", data, 1))
        .hasMessageContaining("first argument of convolve");
  }
}
