package io.reflexfit.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Profile intervals, against the cases that have closed forms. */
class ProfileIntervalsTest {
  private static final double Z = 1.959964;

  /** Its mean is 2, with an error of 0.5 under σ = 1. */
  private static final Observation LEVEL =
      Observation.of("level", new double[] {-3, -1, 1, 3}, new double[] {2.1, 1.9, 1.9, 2.1});

  private static final Observation KNOWN = LEVEL.withSigma(new double[] {1, 1, 1, 1});

  private static Fit fit(String formula, String more, Observation data) {
    return Fitter.of(
            Settings.parse(
                "model = formula, output.intervals = 0.95\n%s\nformula {\n%s\n}"
                    .formatted(more, formula)))
        .fit(data);
  }

  private static void assertEnds(Fit fit, String name, double low, double high) {
    assertThat(new double[] {fit.value(name + "_lo"), fit.value(name + "_hi")})
        .as("%s in %s", name, fit)
        .containsExactly(new double[] {low, high}, within(2e-3 * (high - low)));
  }

  @Test
  void estimatedNoiseGivesStudentsInterval() {
    Fit fit = fit("expression = \"a + b*x\", parameters { a.start = 1, b.start = 1 }", "", LEVEL);
    double reach = 4.302653 * Math.sqrt(0.02 / 4);

    assertEnds(fit, "a", 2 - reach, 2 + reach);
  }

  @Property(tries = 25, seed = "19")
  void intervalFollowsAnyRisingOrFallingChangeOfVariable(@ForAll long seed) {
    double power = new Random(seed).nextDouble(0.3, 3) * (seed % 2 == 0 ? 1 : -1);
    Fit fit =
        fit(
            "expression = \"a^(%s) + b*(x + 0)\", parameters { a { start = 1, min = 0 }, b.start = 1 }, derived.level = \"exp(a^(%s))\""
                .formatted(1 / power, 1 / power),
            "",
            KNOWN);
    double[] ends =
        DoubleStream.of(2 - Z / 2, 2 + Z / 2).map(end -> Math.pow(end, power)).sorted().toArray();

    assertEnds(fit, "a", ends[0], ends[1]);
    assertEnds(fit, "level", Math.exp(2 - Z / 2), Math.exp(2 + Z / 2));
  }

  /**
   * The root of a line, whose two coefficients are independent here: (2 + r)² = z² (1/4 + r²/20).
   */
  @Test
  void ratioGetsFiellersInterval() {
    Fit fit =
        fit(
            "expression = \"a + b*x\", parameters { a.start = 1, b.start = 1 }, derived.root = \"-a / b\"",
            "",
            KNOWN.withY(new double[] {-1, 1, 3, 5}));
    double square = 1 - Z * Z / 20;
    double reach = Math.sqrt(4 - square * (4 - Z * Z / 4));

    assertEnds(fit, "root", (-2 - reach) / square, (-2 + reach) / square);
  }

  @Test
  void endThatTheDataDoNotBoundIsTheBoundOrEmpty() {
    Observation faint = KNOWN.withY(new double[] {0.5, 0.5, 0.5, 0.5});
    String formula =
        "expression = \"1 / a\", derived.twice = \"2 * a\", parameters.a { start = 1, min = 0 }\n";
    Fit open = fit(formula, "", faint);
    Fit closed = fit(formula + "parameters.a.max = 1e6", "", faint);

    assertThat(open.value("a_lo")).isCloseTo(1 / (0.5 + Z / 2), within(1e-3));
    assertThat(open.value("a_hi")).isNaN();
    assertThat(closed.value("a_hi")).isEqualTo(1e6);
    assertThat(closed.value("twice_hi")).isEqualTo(2e6);
  }

  @Test
  void undeterminedParameterSpansItsBounds() {
    Fit fit =
        fit(
            "expression = \"a + b + 0*c\", derived.sum = \"a + b\", parameters { a { start = 1, min = -7, max = 9 }, b.start = 1, c { start = 1, fixed = true } }",
            "",
            KNOWN);

    assertEnds(fit, "a", -7, 9);
    assertEnds(fit, "sum", 2 - Z / 2, 2 + Z / 2);
    assertThat(fit.value("c_lo")).isNaN();
  }

  /**
   * Dose-response curves that barely reach their middle, so that profiles level off near the limit.
   * The least cost at a given ec50 comes from a grid over the slope, with both levels in closed
   * form.
   */
  @Property(tries = 12, seed = "23")
  void endsOfAHardProfileLieOnTheLimit(@ForAll long seed) {
    Random random = new Random(seed);
    double[] x = {0.001, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100};
    double[] y =
        Arrays.stream(x).map(dose -> 20 / (1 + dose / 20) + random.nextGaussian()).toArray();
    Observation data =
        Observation.of("dose", x, y).withSigma(Arrays.stream(x).map(dose -> 1).toArray());
    Fit fit =
        fit(
            "expression = \"b + t / (1 + (x / e)^h)\", parameters { b.start = 0, t.start = 1, e { start = 1, min = 0 }, h { start = 1, min = 0.2, max = 4 } }",
            "",
            data);
    DoubleUnaryOperator rise =
        e ->
            IntStream.rangeClosed(0, 1900)
                    .mapToDouble(
                        step ->
                            lineMisfit(
                                Arrays.stream(x)
                                    .map(dose -> 1 / (1 + Math.pow(e / dose, 0.2 + 0.002 * step)))
                                    .toArray(),
                                y))
                    .min()
                    .orElseThrow()
                - fit.rss();

    assertThat(rise.applyAsDouble(fit.value("e_lo"))).isCloseTo(Z * Z, within(0.03));
    if (Double.isNaN(fit.value("e_hi"))) {
      assertThat(rise.applyAsDouble(1e8)).isLessThan(Z * Z);
    } else {
      assertThat(rise.applyAsDouble(fit.value("e_hi"))).isCloseTo(Z * Z, within(0.03));
    }
  }

  private static double lineMisfit(double[] u, double[] y) {
    double meanU = Arrays.stream(u).average().orElseThrow();
    double meanY = Arrays.stream(y).average().orElseThrow();
    double[] du = Arrays.stream(u).map(value -> value - meanU).toArray();
    double[] dy = Arrays.stream(y).map(value -> value - meanY).toArray();
    return Sums.squares(dy) - Math.pow(Sums.dot(du, dy), 2) / Sums.squares(du);
  }

  /** Two levels, 1 and 2, each with a variance of 1/2. Past 2 the higher one is dragged along. */
  @Test
  void orderHoldsAlongTheProfile() {
    Fit fit =
        fit(
            "expression = \"x < 0 ? a : b\", ordered = [[a, b]], parameters { a.start = 0, b.start = 1 }",
            "",
            KNOWN.withY(new double[] {1, 1, 2, 2}));

    assertEnds(fit, "a", 1 - Z / Math.sqrt(2), 1.5 + Math.sqrt(Z * Z - 1) / 2);
  }

  /** The roots of 2 (μ - 3 - 3 ln(μ / 3)) = 3.841 are 0.7461 and 7.7793. */
  @Test
  void countsGetTheLikelihoodRatioInterval() {
    Fit fit =
        fit(
            "expression = a, parameters.a { start = 1, min = 0 }",
            "likelihood = poisson",
            LEVEL.withY(new double[] {0, 2, 0, 1}));

    assertEnds(fit, "a", 0.7461 / 4, 7.7793 / 4);
  }

  @Test
  void usersOwnNameWins() {
    Fit fit =
        fit("expression = \"a + a_lo*x\", parameters { a.start = 1, a_lo.start = 1 }", "", KNOWN);

    assertThat(fit.value("a_lo")).isCloseTo(0, within(1e-9));
    assertThat(fit.value("a_hi")).isCloseTo(2 + Z / 2, within(1e-3));
  }

  @Test
  void whatWouldGiveWrongIntervalsIsRefused() {
    String line = "expression = \"a + b*x\", parameters { a.start = 1, b.start = 1 }\n";

    assertThatThrownBy(() -> fit(line + "parameters.b.shared = true", "", KNOWN))
        .hasMessageContaining("shared parameters");
    assertThatThrownBy(() -> fit(line, "output.intervals = 95", KNOWN))
        .hasMessageContaining("such as 0.95");
  }
}
