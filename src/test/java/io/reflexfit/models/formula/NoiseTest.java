package io.reflexfit.models.formula;

import static io.reflexfit.models.formula.Formulas.grid;
import static io.reflexfit.models.formula.Formulas.map;
import static io.reflexfit.models.formula.Formulas.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.random.RandomDataGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Counts and proportional error, against R's generalised linear models and closed forms. */
class NoiseTest {
  private static final String LEVEL = "expression = a, parameters.a.start = 1\n";
  private static final String DECAY =
      "expression = \"a * exp(-x / tau) + floor\", parameters { a.start = 1, tau { start = 1, min = 0.1 }, floor { start = 1, min = 0 } }";

  /** Dobson's trial, from R's help on glm. Its treatments have no effect, so they are left out. */
  private static final Observation DOBSON =
      Observation.of(
          "trial",
          new double[] {1, 2, 3, 1, 2, 3, 1, 2, 3},
          new double[] {18, 17, 15, 20, 10, 20, 25, 13, 12});

  private static final String OUTCOMES =
      "expression = \"exp(a + b*(x == 2) + c*(x == 3))\", parameters { a.start = 1, b.start = 0, c.start = 0 }";

  private static Fitter counts(String block) {
    return Fitter.of(settings(block).with("likelihood", "poisson"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"levenberg-marquardt", "simplex", "two-step"})
  void poissonFitIsRs(String descent) {
    Fit fit =
        Fitter.of(settings(OUTCOMES).with("likelihood", "poisson").with("descent", descent))
            .fit(DOBSON);

    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(new double[] {fit.value("b"), fit.error("b"), fit.rss(), fit.value("fit_aic")})
        .containsExactly(new double[] {-0.4543, 0.2022, 5.1291, 56.761 - 4}, within(5e-4));
    assertThat(fit.value("fit_r2")).isCloseTo(1 - 5.1291 / 10.5814, within(1e-4));
  }

  @Test
  void scaledErrorsAreQuasiPoisson() {
    Fit fit =
        Fitter.of(settings(OUTCOMES).with("likelihood", "poisson").with("errors", "scaled"))
            .fit(DOBSON);

    // Pearson's chi-square is 5.1732.
    assertThat(fit.error("b")).isCloseTo(0.20217 * Math.sqrt(5.1732 / 6), within(1e-4));
  }

  /** At a mean near 1 the deviance is 1.15 a bin, and at 0.05 it is 0.3: no chi-square. */
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1.3, 80})
  void rightModelPassesAtAnyCount(double mean) {
    RandomDataGenerator random = new RandomDataGenerator(1);
    double[] x = grid(0, 1, 3000);
    double[] y = map(x, t -> random.nextPoisson(mean));
    Fit fit = counts(LEVEL).fit(Observation.of("dark", x, y));
    double seen = Arrays.stream(y).average().orElseThrow();

    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.flags()).doesNotContain("structured");
    assertThat(fit.value("a")).isCloseTo(seen, withinPercentage(1e-3));
    assertThat(fit.error("a")).isCloseTo(Math.sqrt(seen / x.length), withinPercentage(1e-2));
  }

  /** Weights from such counts would make a constant near 0 seem better than the truth. */
  @Test
  void faintDecayBeatsAConstant() {
    RandomDataGenerator random = new RandomDataGenerator(4);
    double[] x = grid(0, 12, 64);
    Fitter fitter = counts(DECAY);

    for (int i = 0; i < 20; i++) {
      Fit fit =
          fitter.fit(
              Observation.of(
                  "p" + i, x, map(x, t -> random.nextPoisson(5 * Math.exp(-t / 2.5) + 0.1))));
      assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
      assertThat(fit.flags()).doesNotContain("flat");
    }
  }

  @Test
  void wrongModelFailsAtLowCounts() {
    RandomDataGenerator random = new RandomDataGenerator(2);
    double[] x = grid(0, 1, 1000);
    Fit fit =
        counts(LEVEL)
            .fit(Observation.of("flash", x, map(x, t -> random.nextPoisson(t < 0.1 ? 2.5 : 0.2))));

    assertThat(fit.status()).isEqualTo(Status.POOR_FIT);
  }

  @Test
  void startThatPredictsNegativeCountsRecovers() {
    Observation line =
        Observation.of("line", new double[] {0, 0, 1, 1}, new double[] {2, 4, 9, 11});
    Fit fit =
        counts("expression = \"a + b*x\", parameters { a.start = -5, b.start = -1 }").fit(line);

    assertThat(new double[] {fit.value("a"), fit.value("b")})
        .containsExactly(new double[] {3, 7}, within(1e-4));
  }

  @Test
  void whatIsNoCountIsRefused() {
    Observation data = Observation.of("rates", new double[] {0, 1}, new double[] {1.5, 2});

    assertThat(counts(LEVEL).fit(data).message())
        .contains("y is 1.5 at x = 0.0", "errors = scaled");
    assertThat(counts(LEVEL).fit(data.withY(new double[] {-1, 2})).status())
        .isEqualTo(Status.INVALID);
    assertThatThrownBy(() -> counts(LEVEL + "sigma = fitted"))
        .hasMessageContaining("formula.sigma");
  }

  @Test
  void sharedLifetimeOfSparseCountsIsUnbiased() {
    RandomDataGenerator random = new RandomDataGenerator(3);
    double[] x = grid(0, 12, 400);
    List<Observation> pixels =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    Observation.of(
                        "p" + i, x, map(x, t -> random.nextPoisson(4 * Math.exp(-t / 2.5) + 1))))
            .toList();
    List<Fit> fits = counts(DECAY + ", parameters.tau.shared = true").fit(pixels);

    assertThat(fits).allMatch(fit -> fit.status() == Status.OK);
    assertThat(fits.get(0).value("tau")).isCloseTo(2.5, within(3 * fits.get(0).error("tau")));
    assertThat(fits.get(0).error("tau")).isLessThan(0.15);
  }

  /** For the first, weights from y would give 1.45, and dividing by the fit within the sum 3.55. */
  @ParameterizedTest
  @ValueSource(strings = {"0.5 * fitted", "sqrt(0.01 + fitted^2 / 4)", "0.2 + 0.4 * abs(fitted)"})
  void proportionalErrorGivesThePlainMean(String sigma) {
    Observation data =
        Observation.of("level", new double[] {0, 1, 2, 3}, new double[] {1, 2, 3, 5});
    Fit fit = Fitter.of(settings(LEVEL + "sigma = \"" + sigma + "\"")).fit(data);
    double atMean = Expression.parse(sigma, List.of("fitted")).evaluate(new double[] {2.75})[0];

    assertThat(fit.value("a")).isCloseTo(2.75, within(1e-5));
    assertThat(fit.error("a")).isCloseTo(atMean / 2, within(1e-5));
  }

  @Test
  void rssIsTheGammaDeviance() {
    double[] y = {1, 2, 3, 50};
    Fit fit =
        Fitter.of(settings(LEVEL + "sigma = fitted").with("errors", "scaled"))
            .fit(Observation.of("level", y, y));
    double deviance = Arrays.stream(y).map(v -> 2 * ((v - 14) / 14 - Math.log(v / 14))).sum();
    double dispersion = Arrays.stream(y).map(v -> Math.pow((v - 14) / 14, 2)).sum() / 3;

    assertThat(fit.rss()).isCloseTo(deviance, within(1e-8));
    assertThat(fit.error("a")).isCloseTo(14 * Math.sqrt(dispersion / 4), within(1e-4));
  }

  @Test
  void constantPartLetsValuesCrossZero() {
    double[] y = {-1, 0, 2, 3};
    Observation data = Observation.of("level", y, y);

    assertThat(
            Fitter.of(settings(LEVEL + "sigma = \"hypot(2, 0.3 * fitted)\"")).fit(data).value("a"))
        .isCloseTo(1, within(1e-5));
    assertThat(Fitter.of(settings(LEVEL + "sigma = fitted")).fit(data).message())
        .contains("sigma is 0.0 at x = 0.0");
  }
}
