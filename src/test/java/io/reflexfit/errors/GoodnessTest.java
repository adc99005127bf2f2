package io.reflexfit.errors;

import static io.reflexfit.starts.scan.Curves.even;
import static io.reflexfit.starts.scan.Curves.fit;
import static io.reflexfit.starts.scan.Curves.noisy;
import static io.reflexfit.starts.scan.Curves.settings;
import static io.reflexfit.starts.scan.Curves.withSigma;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.util.Random;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.FDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fit_ columns. */
class GoodnessTest {
  private static final String LINE = "a.start = 1, b.start = 1";

  /** 2x + 1, with residuals of 0.1 that no line can take up, and a missing point. */
  private static final Observation POINTS =
      Observation.of(
          "", new double[] {-3, -1, 0, 1, 3}, new double[] {-4.9, -1.1, Double.NaN, 2.9, 7.1});

  @Test
  void figuresAreThoseOfLinearRegression() {
    Fit fit = fit("a*x + b", LINE, "", POINTS);
    assertThat(fit.value("fit_points")).isEqualTo(4);
    assertThat(fit.value("fit_dof")).isEqualTo(2);
    assertThat(fit.value("fit_r2")).isCloseTo(1 - 0.04 / 80.04, within(1e-12));
    assertThat(fit.value("fit_aic")).isCloseTo(deviance(0.1) + 2 * 3, within(1e-9));
    assertThat(fit.flags()).isEmpty();
  }

  @Test
  void knownNoiseIsNoParameterAndScaledWeightsCancel() {
    assertThat(fit("a*x + b", LINE, "", withSigma(POINTS, 0.3)).value("fit_aic"))
        .isCloseTo(deviance(0.3) + 2 * 2, within(1e-9));
    assertThat(fit("a*x + b", LINE, "errors = scaled", withSigma(POINTS, 0.3)).value("fit_aic"))
        .isCloseTo(deviance(0.1) + 2 * 3, within(1e-9));
  }

  @Test
  void undeterminedParametersAreFlaggedAndTakeNoFreedom() {
    Fit fit = fit("(a + c)*x + b", LINE + ", c.start = 1", "", POINTS);
    assertThat(fit.flags()).containsExactly("undetermined:a", "undetermined:c");
    assertThat(fit.value("fit_dof")).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 20, 200})
  void flatIsTheFTestAtOneInAHundred(int points) {
    double critical = new FDistribution(1, points - 2.0).inverseCumulativeProbability(0.99);
    double[] x = even(-1, 1, points);
    for (double share : new double[] {0.9, 1.1}) {
      double slope = Math.sqrt(share * critical * points / (points - 2) / Sums.squares(x));
      double[] y =
          IntStream.range(0, points)
              .mapToDouble(i -> slope * x[i] + ((i + 1) % 4 < 2 ? 1 : -1))
              .toArray();
      assertThat(fit("a*x + b", LINE, "", Observation.of("", x, y)).flags().contains("flat"))
          .isEqualTo(share < 1);
    }
  }

  @Test
  void residualsThatAreNotNoiseAreFlaggedInAnyOrderOfX() {
    double[] shuffled = new Random(1).doubles(60, 0, 10).toArray();
    assertThat(fit("a*x + b", LINE, "", noisy("x + sin(x)", shuffled, 0.2, 1)).flags())
        .containsExactly("structured");
    assertThat(fit("a*x + b", LINE, "", noisy("x", shuffled, 0.2, 1)).flags()).isEmpty();
    assertThat(fit("a*x + b", LINE, "", noisy("x/3", shuffled, 0, 1)).flags()).isEmpty();
  }

  @Test
  void usersOwnNamesWin() {
    Settings settings =
        settings("fit_r2*x + fit_flags", "fit_r2.start = 1, fit_flags.start = 1", "");
    assertThat(Fitter.of(settings).fit(POINTS).value("fit_r2")).isCloseTo(2, within(1e-9));
    assertThat(Engine.of(Engine.resolve(settings)).schema().flagsColumn()).isEmpty();
  }

  private static double deviance(double sigma) {
    return -2 * 4 * new NormalDistribution(0, sigma).logDensity(0.1);
  }
}
