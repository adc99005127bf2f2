package io.reflexfit.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.Doubts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CurveReportTest {
  private static final double[] X = {1, 2, 3, 4, 5};

  private static Settings formula(String expression, String parameters) {
    return Engine.resolve(
        Settings.parse("model = formula, formula.parameters {" + parameters + "}")
            .with("formula.expression", expression));
  }

  private static List<Fit> fits(Settings settings, List<Observation> curves) {
    Fitter fitter = Fitter.of(settings);
    return curves.stream().map(fitter::fit).toList();
  }

  private static Shown shown(Settings settings) {
    return new Shown(Engine.of(settings).schema(), settings);
  }

  private static String page(Settings settings, List<Fit> fits, Map<String, Long> flags) {
    Digest digest = Digest.fromBytes(Digest.of(shown(settings), fits, fits.size()).toBytes());
    String html =
        Report.html(
            "run",
            digest,
            Engine.of(settings).schema(),
            settings,
            List.of(),
            flags,
            List.of(),
            List.of(),
            List.of());
    return html.substring(0, html.indexOf("</main>")).replace('\u00a0', ' ');
  }

  @Test
  void bandOfALineIsTheTextbooks() {
    Settings line = formula("a + b*x", "a.start = 0, b.start = 1");
    Observation points =
        Observation.of("c", X, new double[] {1, 2, 3, 4, 5})
            .withSigma(new double[] {2, 2, 2, 2, 2});
    Digest digest = Digest.of(shown(line), fits(line, List.of(points)), 1);
    SmoothCurve smooth =
        Example.unpack(digest.typical.get(0).content(), shown(line)).smooth().get(0);
    assertThat(smooth.x()).hasSizeGreaterThan(100);
    for (int i = 0; i < smooth.x().length; i++) {
      double x = smooth.x()[i];
      assertThat(smooth.fitted()[i]).isCloseTo(x, within(1e-5));
      assertThat(smooth.halfWidth()[i])
          .isCloseTo(1.959964 * 2 * Math.sqrt(0.2 + (x - 3) * (x - 3) / 10), within(1e-4));
    }
  }

  @Test
  void axisIsLogarithmicForADilutionSeriesOnly() {
    assertThat(Example.spansDecades(new double[] {0, 1, 3, 10, 30, 100})).isTrue();
    assertThat(Example.spansDecades(Axis.evenlySpaced(1, 1000, 50))).isFalse();
    assertThat(Example.spansDecades(new double[] {1, 3, 10, 30})).isFalse();
    assertThat(Example.spansDecades(new double[] {-1, 1, 10, 100, 1000})).isFalse();
  }

  @Test
  void pageShowsTheFormulaAndEveryParameter() {
    List<String> names = IntStream.range(0, 30).mapToObj(k -> "p" + k).toList();
    String sum =
        names.stream()
            .map(p -> p + "*cos(" + p.substring(1) + "*x)")
            .collect(Collectors.joining(" + "));
    Settings settings = formula(sum, String.join(".start = 1, ", names) + ".start = 1");
    double[] x = Axis.evenlySpaced(0, 3, 90);
    Observation curve =
        Observation.of("c", x, Arrays.stream(x).map(v -> 7 * Math.cos(29 * v)).toArray());
    assertThat(page(settings, fits(settings, List.of(curve)), Map.of()))
        .contains("y = " + sum, "p29 = 7");
  }

  @Test
  void formulaIsShownWithItsStatesAndDefinitions() {
    Settings settings =
        Settings.parse(
            """
            formula {
              expression = "A / v"
              states.A { initial = dose, rate = "-k * A" }
              define.k = "cl / v"
              derived.half { expression = "log(2) / k", unit = h }
            }
            """);
    assertThat(FormulaLines.of(settings))
        .containsExactly(
            "y = A / v", "dA/dx = -k * A, from dose", "k = cl / v", "half = log(2) / k");
  }

  @Test
  void flaggedRowsAreGroupedWithExamplesAndAdvice() {
    Settings settings = formula("a*x", "a { start = 1, max = 2 }");
    List<Observation> curves = new ArrayList<>();
    for (int slope = 1; slope <= 4; slope++) {
      double a = slope + 0.5;
      curves.add(
          Observation.of("s" + slope, X, Arrays.stream(X).map(x -> a * x).toArray()).withSigma(X));
    }
    curves.add(Observation.invalid("cut", "The line is cut off."));
    List<Fit> fits = fits(settings, curves);
    assertThat(page(settings, fits, Map.of("at_bound:a", 3L)))
        .contains("at_bound:a: 3 rows (60%)", "widen it", "invalid: 1 row", "Correct the input")
        .containsPattern("class=ids>s[234], s[234], s[234]<");
    Shown shown = shown(settings);
    Digest first = Digest.of(shown, fits.subList(0, 2), 5);
    Digest second = Digest.of(shown, fits.subList(2, 5), 5);
    assertThat(first.merge(second).toBytes()).isEqualTo(second.merge(first).toBytes());
  }

  /** The squared differences of the ranks sum to 194, and 1 - 6 * 194 / 990 is -29/165. */
  @Test
  void rankCorrelationIsSpearmans() {
    double[] iq = {106, 100, 86, 101, 99, 103, 97, 113, 112, 110};
    double[] hours = {7, 27, 2, 50, 28, 29, 20, 12, 6, 17};
    List<SampledFit> fits =
        IntStream.range(0, 10)
            .mapToObj(i -> new SampledFit(new double[] {iq[i], 0, hours[i], 0, 5, 0}, 1, "", ""))
            .toList();
    assertThat(Pairing.strongest(fits, 3, 12))
        .singleElement()
        .satisfies(
            pair -> assertThat(pair.rankCorrelation()).isCloseTo(-29.0 / 165, within(1e-12)));
  }

  @Test
  void oneDoubtOfManyFilesIsSaidOnce() {
    assertThat(
            Doubts.grouped(List.of("/a.xy: bare.", "Note: other.", "/b.xy: bare.", "/c.xy: bare.")))
        .containsExactly("/a.xy and 2 more: bare.", "Note: other.");
  }
}
