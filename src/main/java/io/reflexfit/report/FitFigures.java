package io.reflexfit.report;

import io.reflexfit.search.Status;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Draws single fits on the page, each only once. */
final class FitFigures {
  private final Page page;
  private final Shown shown;
  private final Set<String> drawn = new HashSet<>();

  FitFigures(Page page, Shown shown) {
    this.page = page;
    this.shown = shown;
  }

  boolean isNew(Keepsake entry) {
    return !drawn.contains(idOf(entry));
  }

  private static String idOf(Keepsake entry) {
    return Packer.readText(ByteBuffer.wrap(entry.content()));
  }

  void section(String heading, String note, List<Keepsake> entries) {
    List<Keepsake> fresh =
        entries.stream()
            .filter(this::isNew)
            .sorted(Comparator.comparing(FitFigures::idOf))
            .toList();
    if (!fresh.isEmpty()) {
      page.section(
          heading, note, () -> page.within("div class=figures", () -> fresh.forEach(this::add)));
    }
  }

  void add(Keepsake entry) {
    Example fit = Example.unpack(entry.content(), shown);
    drawn.add(fit.id());
    page.within(
        "figure",
        () -> {
          page.within("figcaption", () -> caption(fit));
          curve(fit);
          page.within(
              "div class=profiles",
              () -> IntStream.range(0, fit.profiles().size()).forEach(f -> profile(fit, f)));
        });
  }

  private void caption(Example fit) {
    page.text("b", fit.id());
    page.text(
        fit.status().equals(Status.OK.label()) ? "span class=ok" : "span class=flagged",
        fit.status());
    page.text("span class=flag", fit.flags());
    page.text("span", fit.misfit());
    if (fit.curve().x().length < fit.points()) {
      page.text("span", fit.curve().x().length + " of " + Figures.count(fit.points()) + " points");
    }
    page.text("p", fit.message());
    page.text("p class=values", String.join(",  ", Figures.results(fit.results(), shown)));
  }

  private void curve(Example fit) {
    List<ChartData> smooth = new ArrayList<>();
    for (SmoothCurve one : fit.smooth()) {
      smooth.add(
          new ChartData()
              .with("channel", one.channel())
              .with("x", one.x())
              .with("values", one.fitted())
              .with("errors", one.halfWidth()));
    }
    Range across = fit.xRange();
    page.chart(
        "fit",
        ChartData.range(fit.xTitle(shown), across.low(), across.high())
            .with("yLabel", shown.inputLabel("y"))
            .with("residualLabel", fit.residualLabel())
            .with("zero", fit.placeOfZero())
            .with("logX", fit.hasLogX())
            .with("line", Example.isFunctionOfX(fit.curve()))
            .with("smooth", smooth)
            .with("channels", fit.curve().channels())
            .with("x", fit.drawnX())
            .with("y", fit.inSight(fit.curve().y()))
            .with("fitted", fit.curve().fitted())
            .with("residual", fit.inSight(fit.curve().residual()))
            .with("masked", fit.curve().masked()));
  }

  private void profile(Example fit, int function) {
    Example.Profile profile = fit.profiles().get(function);
    page.chart(
        "profile",
        ChartData.range(
                shown.label(shown.functions.get(function)).toString(),
                profile.range().low(),
                profile.range().high())
            .with("axisLabel", shown.axisLabel)
            .with("axis", profile.axis())
            .with("values", profile.values())
            .with("errors", profile.errors())
            .with("assumed", profile.assumed()));
  }
}
