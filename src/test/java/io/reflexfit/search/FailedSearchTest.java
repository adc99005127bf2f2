package io.reflexfit.search;

import static io.reflexfit.starts.scan.Curves.even;
import static io.reflexfit.starts.scan.Curves.fit;
import static io.reflexfit.starts.scan.Curves.noisy;
import static io.reflexfit.starts.scan.Curves.uneven;
import static io.reflexfit.starts.scan.Curves.withSigma;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Observation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits that a descent is content with, and that must not be ok. */
class FailedSearchTest {
  @Test
  void fitWorseThanAConstantIsPoor() {
    Fit fit = fit("a*x", "a.start = 1", "", noisy("5", even(-1, 3, 20), 0.1, 1));
    assertThat(fit.status()).isEqualTo(Status.POOR_FIT);
    assertThat(fit.message()).contains("worse than a constant");
    assertThat(fit.value("fit_r2")).isNegative();
  }

  @Test
  void saturatedStartIsLeftOrElseNamed() {
    Observation curve = noisy("1 + 2/(1 + exp(5000 - x))", even(4990, 5010, 30), 0.02, 1);
    String formula = "c + a/(1 + exp(m - x))";
    String parameters = "a.start = 1, c.start = 0, m.start = 1";
    Fit stuck = fit(formula, parameters, "memory.enabled = false", curve);
    assertThat(stuck.status()).isEqualTo(Status.NOT_CONVERGED);
    assertThat(stuck.message()).contains("m never left its start");
    assertThat(fit(formula, parameters, "", curve).value("m")).isCloseTo(5000, within(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a*x/(b + x) + c; 3*x; 0
          a*x/(b + x) + c; 3*x + 0.02*x^2; 0.01
          a*exp(-x/b) + c; 9 - x - 0.01*x^2; 0.01
          a*(1 - exp(-b*x)) + c; 2*x + 0.05*x^2; 0.01
          a/(1 + exp(b - x)) + c; exp(x) + exp(2*x - 14); 0.1
          a*tanh(b*(x - 5.2)) + c; sign(x - 5.2) + 0.2*(x == 5.5) - 0.2*(x == 5); 0.001
          """)
  void parametersThatRunOffAreNotOk(String formula, String truth, double noise) {
    Fit fit =
        fit(
            formula,
            "a.start = 1, b { start = 1, min = 0 }, c.start = 0",
            "",
            noisy(truth, even(1, 10, 19), noise, 1));
    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.NOT_CONVERGED);
    assertThat(fit.message()).contains("no finite minimum");
  }

  @Test
  void boundGivesARunawayItsMinimum() {
    Fit fit =
        fit(
            "a*x/(b + x)",
            "a.start = 1, b { start = 1, min = 0, max = 1000 }",
            "",
            noisy("3*x", even(1, 10, 10), 0, 1));
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.flags()).contains("at_bound:b");
  }

  @Test
  void descentThatEndsWhereTheModelFailsHasNotConverged() {
    Fit fit =
        fit("a < 2 ? a*x : sqrt(-1)", "a.start = 1", "", noisy("3*x", even(0, 10, 10), 0.01, 1));
    assertThat(fit.status()).isEqualTo(Status.NOT_CONVERGED);
  }

  @Test
  void pointWhereTheFormulaIsNotFiniteIsNamed() {
    Fit fit =
        fit("a*sin(w*x)/x", "a.start = 1, w.start = 1", "", noisy("1", even(-2, 2, 5), 0.1, 1));
    assertThat(fit.status()).isEqualTo(Status.INVALID);
    assertThat(fit.message()).contains("not finite at x = 0,");
  }

  /** With sigmas a hundred times too large, any valley is within 6 in chi-square. */
  @Test
  void rivalWithFarMoreMisfitIsNotAmbiguous() {
    Observation curve = withSigma(noisy("0.3*sin(4*x)", uneven(0, 10, 30, 1), 0.01, 1), 1);
    Fit fit = fit("a*sin(w*x)", "a.start = 1, w { start = 1, min = 0.5, max = 9 }", "", curve);
    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.value("w")).isCloseTo(4, within(0.01));
  }

  @Test
  void twoEqualPeaksForOneTermAreAmbiguous() {
    Observation curve = noisy("exp(-(x - 10)^2) + exp(-(x - 30)^2)", even(0, 40, 81), 0.01, 1);
    assertThat(fit("a*exp(-(x - m)^2)", "a.start = 1, m.start = 9", "", curve).status())
        .isEqualTo(Status.AMBIGUOUS);
  }
}
