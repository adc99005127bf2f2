package io.reflexfit.report;

import static io.reflexfit.report.Fits.RADAR;
import static io.reflexfit.report.Fits.SETTINGS;
import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtremeValuesTest {
  @ParameterizedTest
  @CsvSource({"1e-40, 0", "1e200, 0", "0, 0", "0, -5", "1e-9, 1e9", "NaN, 0", "Infinity, 0"})
  void valuesOfAnySizeCanBeShown(double scale, double offset) {
    UnaryOperator<double[]> moved = v -> Arrays.stream(v).map(x -> offset + scale * x).toArray();
    List<Fit> fits = Fits.radar(0, 12).stream().map(fit -> with(fit, moved)).toList();

    String html =
        Report.html(
            "run",
            Digest.of(Fits.SHOWN, fits, 12),
            RADAR,
            SETTINGS,
            List.of(),
            Map.of(),
            List.of(),
            List.of(),
            List.of());
    String shown = html.substring(html.indexOf("<main>"), html.indexOf("</script>"));
    assertThat(shown).contains("Worst fits").doesNotContainPattern("[ >:,\\[](NaN|-?Infinity)");

    Tools.require(Plot.canDraw(), "a font, and a JDK that can draw");
    assertThat(Plot.period(Fits.SHOWN, fits::forEach, 400)).hasSizeGreaterThan(3000);
    assertThat(Plot.observation(fits.get(0), RADAR, SETTINGS, 400)).hasSizeGreaterThan(3000);
  }

  private static Fit with(Fit fit, UnaryOperator<double[]> moved) {
    Curve c = fit.curve().orElseThrow();
    Curve curve =
        new Curve(
            c.x(),
            moved.apply(c.y()),
            moved.apply(c.fitted()),
            moved.apply(c.residual()),
            c.masked());
    return new Fit(
        fit.observation(),
        RADAR,
        fit.outcome(),
        moved.apply(fit.numbers()),
        Arrays.stream(fit.profiles()).map(moved).toArray(double[][]::new),
        () -> Optional.of(curve));
  }
}
