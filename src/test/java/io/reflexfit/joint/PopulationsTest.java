package io.reflexfit.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PopulationsTest {
  private static final double[] X = {1, 2, 3, 4};
  private static final double[] ONES = {1, 1, 1, 1};

  private static Fitter levels(String more) {
    return Fitter.of(
        Settings.parse(
            "model = formula, formula { expression = \"a + 0*x\", parameters.a { start = 0, population = normal, %s } }"
                .formatted(more)));
  }

  private static Observation level(String id, double level, Random random) {
    return Observation.of(id, X, Arrays.stream(X).map(x -> level + random.nextGaussian()).toArray())
        .withSigma(ONES);
  }

  private static double mean(Observation curve) {
    return Arrays.stream(curve.y()).average().orElseThrow();
  }

  private static List<Observation> archive(String prefix, double middle, Random random) {
    return IntStream.range(0, 400)
        .mapToObj(i -> level(prefix + i, middle + 0.5 * random.nextGaussian(), random))
        .toList();
  }

  /** The one-way random-effects model, whose estimates have a closed form. */
  @Test
  void levelsAreShrunkAsInTheRandomEffectsModel() {
    List<Observation> curves = archive("c", 10, new Random(1));
    double grand = curves.stream().mapToDouble(PopulationsTest::mean).average().orElseThrow();
    double spread =
        curves.stream()
            .mapToDouble(curve -> Math.pow(mean(curve) - grand, 2))
            .average()
            .orElseThrow();
    double kept = 1 - 0.25 / spread;

    List<Fit> fits = levels("").fit(curves);

    for (int i = 0; i < curves.size(); i++) {
      if (!fits.get(i).flags().contains("unusual")) {
        assertThat(fits.get(i).value("a"))
            .isCloseTo(grand + kept * (mean(curves.get(i)) - grand), within(0.08));
        assertThat(fits.get(i).error("a")).isCloseTo(Math.sqrt(0.25 * kept), within(0.02));
      }
    }
    assertThat(fits.stream().filter(fit -> fit.flags().contains("unusual"))).hasSizeLessThan(4);
  }

  @Test
  void rareCurvesAreFlaggedKeepTheirValuesAndWidenNothing() {
    Random random = new Random(2);
    List<Observation> ordinary = archive("c", 10, random);
    List<Observation> rare =
        IntStream.range(0, 12).mapToObj(i -> level("rare" + i, 18, random)).toList();

    List<Fit> fits = levels("").fit(Stream.concat(rare.stream(), ordinary.stream()).toList());

    for (int i = 0; i < rare.size(); i++) {
      assertThat(fits.get(i).flags()).contains("unusual");
      assertThat(fits.get(i).value("a")).isCloseTo(mean(rare.get(i)), within(0.15));
    }
    assertThat(fits.get(12).error("a"))
        .isCloseTo(levels("").fit(ordinary).get(0).error("a"), within(0.003));
  }

  @Test
  void eachGroupHasItsOwnPopulationWhichServesALaterSingleCurve() {
    Random random = new Random(3);
    Fitter fitter = levels("population-by = [sex]");
    fitter.fit(
        Stream.concat(
                archive("f", 10, random).stream().map(curve -> curve.withLabel("sex", "f")),
                archive("m", 12, random).stream().map(curve -> curve.withLabel("sex", "m")))
            .toList());
    Observation between = Observation.of("new", X, new double[] {11, 11, 11, 11}).withSigma(ONES);

    // The population and the curve each have a variance of 1/4, so the answer is halfway.
    assertThat(fitter.fit(between.withLabel("sex", "f")).value("a")).isCloseTo(10.5, within(0.1));
    assertThat(fitter.fit(between.withLabel("sex", "m")).value("a")).isCloseTo(11.5, within(0.1));
    assertThat(fitter.fit(between.withLabel("sex", "?")).value("a")).isCloseTo(11, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void errorsCoverWhereARateIsSharedAndAmplitudesAreLognormal(boolean sigmaIsGiven) {
    Random random = new Random(4);
    double[] amplitudes =
        DoubleStream.generate(() -> 8 * Math.exp(0.15 * random.nextGaussian()))
            .limit(300)
            .toArray();
    List<Observation> curves = new ArrayList<>();
    for (double a : amplitudes) {
      Observation curve =
          Observation.of(
              "c" + curves.size(),
              X,
              Arrays.stream(X).map(x -> a * Math.exp(-0.3 * x) + random.nextGaussian()).toArray());
      curves.add(sigmaIsGiven ? curve.withSigma(ONES) : curve);
    }

    List<Fit> fits =
        Fitter.of(
                Settings.parse(
                    """
                    model = formula
                    formula.expression = "a*exp(-k*x)"
                    formula.parameters { a { start = 1, population = lognormal }, k { start = 1, shared = true } }
                    """))
            .fit(curves);

    assertThat(fits.get(0).value("k")).isCloseTo(0.3, within(3 * fits.get(0).error("k")));
    assertThat(
            IntStream.range(0, 300)
                .filter(
                    i ->
                        Math.abs(fits.get(i).value("a") - amplitudes[i])
                            < 2 * fits.get(i).error("a"))
                .count())
        .isBetween(273L, 297L);
    assertThat(fits.stream().filter(fit -> fit.status() != Status.OK)).hasSizeLessThan(3);
  }
}
