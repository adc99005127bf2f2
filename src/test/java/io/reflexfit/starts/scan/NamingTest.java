package io.reflexfit.starts.scan;

import static io.reflexfit.starts.scan.Curves.even;
import static io.reflexfit.starts.scan.Curves.fit;
import static io.reflexfit.starts.scan.Curves.noisy;
import static io.reflexfit.starts.scan.Curves.opaque;
import static io.reflexfit.starts.scan.Curves.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Of the parameters that give one curve, those most like the start are reported. */
class NamingTest {
  private static final String DECAYS = "a*exp(-j*x) + b*exp(-k*x)";
  private static final String DOSE = "100*ka/(v*(ka - ke))*(exp(-ke*x) - exp(-ka*x))";
  private static final Observation TWO_RATES =
      noisy("3*exp(-40*x) + exp(-4*x)", even(0, 1, 60), 1e-4, 1);

  /** The last column lists the values that are expected, in alphabetical order of the names. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a*exp(-(x - m)^2/s^2); a.start = 1, m.start = 0, s.start = -1; 2*exp(-(x - 7)^2/0.25); 2 7 -0.5
          a*tanh(k*(x - 5)); a.start = 1, k.start = 1; -2*tanh(3*(x - 5)); -2 3
          a*sin(w*x + p); a.start = 1, p.start = 0, w.start = 1; -2*sin(7*x + 1); 2 -2.14159 7
          a*sin(w*x + p); a.start = -1, p.start = 12, w.start = 1; 2*sin(7*x + 1); -2 10.42478 7
          a*sin(w*x + p)^2; a.start = 1, p.start = 0, w { start = 1, min = 0, max = 9 }; 2*sin(7*x + 10)^2; 2 0.57522 7
          a*cos(2*pi*f*x); a.start = 1, f.start = 31.3; 2*cos(2*pi*0.8*x); 2 0.8
          a*cos(2*pi*f*x); a.start = 1, f { start = 14, min = 12, max = 40 }; 2*cos(2*pi*0.8*x); 2 19.2
          a*cos(2*pi*f*x); a.start = 1, f.start = 10.81; 2*cos(2*pi*0.8*x); 2 10.8
          a*cos(2*pi*x/t); a.start = 1, t.start = 0.0312; 2*cos(2*pi*x/1.25); 2 1.25
          a/(1 + (x - m)^2) + b/(1 + (x - n)^2); a.start = 1, b.start = 1, m.start = 60, n.start = 50; 2/(1 + (x - 3)^2) + 1/(1 + (x - 8)^2); 1 2 8 3
          a*(f*exp(-j*x) + (1 - f)*exp(-k*x)); a.start = 1, f.start = 0.5, j.start = 0.01, k.start = 0.02; 2*(0.3*exp(-4*x) + 0.7*exp(-x/2)); 2 0.7 0.5 4
          """)
  void valuesAreThoseMostLikeTheStart(
      String formula, String parameters, String truth, String values) {
    Fit fit = fit(formula, parameters, "", noisy(truth, even(0, 10, 101), 1e-5, 1));
    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.resultNames().stream().mapToDouble(fit::value).toArray())
        .containsExactly(
            Stream.of(values.split(" ")).mapToDouble(Double::parseDouble).toArray(), within(1e-3));
  }

  @Test
  void fastComponentKeepsItsNameInFormulasAndJavaModels() {
    Random random = new Random(1);
    for (int seed = 0; seed < 20; seed++) {
      double fast = Math.exp(random.nextDouble(-4, 4));
      String truth =
          random.nextDouble(1, 500) + "*exp(-" + fast + "*x) + 100*exp(-" + fast / 8 + "*x)";
      Settings settings =
          settings(DECAYS, "a.start = 1, b.start = 1, j.start = 1, k.start = 0.1", "");
      Fitter fitter = seed % 2 == 0 ? Fitter.of(settings) : Fitter.of(opaque(settings));
      Fit fit = fitter.fit(noisy(truth, even(0, 20 / fast, 60), 0.01, seed));
      assertThat(fit.value("j")).as(truth).isCloseTo(fast, withinPercentage(5));
      assertThat(fit.message()).isEmpty();
    }
  }

  @Test
  void absorptionAndEliminationTradingPlacesIsMentioned() {
    Observation curve =
        noisy("100*2/(20*1.8)*(exp(-0.2*x) - exp(-2*x))", even(0.25, 12, 20), 0.01, 1);
    String parameters =
        "ka { start = 1, min = 0 }, ke { start = 0.1, min = 0 }, v { start = 10, min = 0 }";
    Fit fit = fit(DOSE, parameters, "", curve);
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.value("ka")).isCloseTo(2, within(0.05));
    assertThat(fit.message()).contains("ka and ke trade places", "another v");
    assertThat(fit(DOSE, parameters, "formula.ordered = [[ke, ka]]", curve).message()).isEmpty();
    assertThat(fit(DOSE, parameters + ", v.min = 5", "", curve).message()).isEmpty();
    Fit flipped = fit(DOSE, parameters, "formula.ordered = [[ka, ke]]", curve);
    assertThat(flipped.value("v"))
        .isCloseTo(fit.value("v") * fit.value("ke") / fit.value("ka"), withinPercentage(0.01));
  }

  @Test
  void aliasWithinTheBoundsIsMentioned() {
    Fit fit =
        fit(
            "a*cos(2*pi*f*x)",
            "a.start = 1, f { start = 7, min = 0, max = 10 }",
            "",
            noisy("cos(2*pi*0.8*x)", even(0, 10, 101), 0.01, 1));
    assertThat(fit.value("f")).isCloseTo(0.8, within(1e-3));
    assertThat(fit.message()).contains("f = 9.2");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void orderWinsOverTheStart(boolean remembers) {
    Fit fit =
        fit(
            DECAYS,
            "a.start = 1, b.start = 1, j.start = 30, k.start = 3",
            "formula.ordered = [[j, k]], memory.enabled = " + remembers,
            TWO_RATES);
    assertThat(fit.value("j")).isCloseTo(4, within(0.01));
    assertThat(fit.value("b")).isCloseTo(3, within(0.01));
  }

  /** On points symmetric about 0, x and 1 are orthogonal: a = b = (2 Σx² + Σ1) / (Σx² + Σ1). */
  @Test
  void orderThatTheDataResistHoldsAsATie() {
    Observation line = noisy("2*x + 1", new double[] {-3, -1, 1, 3}, 0, 1);
    Fit fit = fit("a*x + b", "a.start = 0, b.start = 1", "formula.ordered = [[a, b]]", line);
    assertThat(fit.value("a")).isCloseTo(44.0 / 24, within(1e-6)).isEqualTo(fit.value("b"));
    assertThat(fit.flags()).contains("at_bound:a", "at_bound:b");
  }

  @Test
  void orderOfUnlikeTermsGivesTheBestFitThatKeepsIt() {
    Observation curve = noisy("2*exp(-(x - 14)^2) + 1/(1 + (x - 5)^2)", even(0, 20, 100), 0.01, 1);
    Fit fit =
        fit(
            "a*exp(-(x - m)^2) + b/(1 + (x - n)^2)",
            "a.start = 1, b.start = 1, m.start = 1, n.start = 2",
            "formula.ordered = [[m, n]]",
            curve);
    assertThat(fit.value("m")).isCloseTo(5, within(0.1));
    assertThat(fit.value("n")).isCloseTo(14, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          [[j, kk]]; Did you mean 'k'?
          [[j]]; two names or more
          [j, k]; a list of lists
          [[j, k], [k, j]]; circle
          [[a, b]]; 'b' can never reach
          """)
  void badOrderIsRefused(String ordered, String message) {
    String parameters =
        "a { start = 3, min = 2 }, b { start = 1, max = 1 }, j.start = 1, k.start = 2";
    assertThatThrownBy(
            () -> Fitter.of(settings(DECAYS, parameters, "formula.ordered = " + ordered)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("formula.ordered")
        .hasMessageContaining(message);
  }
}
