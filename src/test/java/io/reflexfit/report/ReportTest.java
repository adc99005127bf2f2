package io.reflexfit.report;

import static io.reflexfit.report.Fits.RADAR;
import static io.reflexfit.report.Fits.SETTINGS;
import static io.reflexfit.report.Fits.START;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.search.Fit;
import io.reflexfit.search.Status;
import java.awt.image.BufferedImage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  private static final String MARKUP = "</script><img src=x onerror=\"document.title='run'\"><!--";

  private static List<Epoch> epochs(int count, String origin) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            i ->
                new Epoch(
                    i,
                    10,
                    5000 / i,
                    12,
                    Map.of("base", 4L, origin, 6L),
                    50,
                    i,
                    0,
                    i == 1 ? null : new Epoch.Evolved(9, i, 2, 0.8)))
        .toList();
  }

  @Test
  void chromiumDrawsEveryChartAndShowsUsersTextAsText(@TempDir Path folder) throws Exception {
    String chromium = Tools.find(List.of("chromium", "chromium-browser"), "--version");
    List<Fit> fits = new ArrayList<>(Fits.radar(1, 500));
    fits.add(Fits.fit(MARKUP, START, Status.AMBIGUOUS, MARKUP, 1e6));
    String html =
        Report.html(
            MARKUP,
            Digest.of(Fits.SHOWN, fits, fits.size()),
            RADAR,
            SETTINGS.with("input.y", MARKUP),
            epochs(3, MARKUP),
            Map.of("at_bound:" + MARKUP, 2L),
            List.of(),
            List.of(),
            List.of(MARKUP));
    Path page = Files.writeString(folder.resolve("report.html"), html);
    Path screenshot = folder.resolve("page.png");

    String dom =
        Tools.run(
            folder,
            chromium,
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--user-data-dir=" + folder.resolve("profile"),
            "--window-size=1200,900",
            "--screenshot=" + screenshot,
            "--dump-dom",
            page.toUri().toString());

    String main = dom.substring(dom.indexOf("<main>"), dom.indexOf("</main>"));
    assertThat(count(main, "data-drawn"))
        .isEqualTo(count(html, "class=\"chart "))
        .isGreaterThan(25);
    assertThat(main).doesNotContain("<img").contains("<b>&lt;/script&gt;&lt;img src=x");
    assertThat(dom).doesNotContain("<title>run");
    BufferedImage shown = ImageIO.read(screenshot.toFile());
    assertThat(PlotTest.pixelsIn(shown, 0, ColourMap.SHADES)).isGreaterThan(150_000);
    assertThat(PlotTest.pixelsIn(shown, ColourMap.SHADES, ColourMap.BLANK)).isGreaterThan(80_000);
  }

  @Test
  void pageOfAFullDigestIsUnderTenMegabytesAndLoadsNothing() {
    String longText = "é".repeat(10_000);
    List<Fit> fits = new ArrayList<>(Fits.radar(0, 8000));
    for (int i = 0; i < 1000; i++) {
      fits.add(Fits.invalid(longText + i, START.minusSeconds(1000L * i), "x".repeat(i)));
    }
    String html =
        Report.html(
            "run",
            Digest.of(Fits.SHOWN, fits, fits.size()),
            RADAR,
            SETTINGS.with("note", longText),
            epochs(50_000, "neighbour"),
            Map.of("flat", 90L),
            List.of(),
            List.of(),
            Collections.nCopies(100_000, longText));
    assertThat(html.getBytes(UTF_8).length).isLessThan(4_000_000);
    String markup = html.substring(0, html.indexOf("<script"));
    assertThat(markup)
        .contains("default-src 'none'")
        .doesNotContain("http:", "https:", "src=", "url(");
    assertThat(markup)
        .contains("And 99,900 more.", "Other reasons.", "foF2 (MHz)", "better than a constant");
    assertThat(html).contains("Sample covered");
  }

  @Test
  void runWithNothingFittedStillGetsItsPage() {
    List<Fit> fits =
        List.of(
            Fits.invalid("a", START, "Cut off."),
            Fits.invalid("b", START.plusSeconds(9), "Cut off."));
    assertThat(
            Report.html(
                "run",
                Digest.of(Fits.SHOWN, fits, 2),
                RADAR,
                SETTINGS,
                List.of(),
                Map.of(),
                List.of(),
                List.of(),
                List.of()))
        .contains("2 observations · 0 ok (0%)", "Cut off.");
    assertThat(
            Report.html(
                "run",
                Digest.empty(),
                RADAR,
                SETTINGS,
                List.of(),
                Map.of(),
                List.of(),
                List.of(),
                List.of()))
        .contains("0 observations");
  }

  private static long count(String text, String part) {
    return Pattern.compile(Pattern.quote(part)).matcher(text).results().count();
  }
}
