package io.reflexfit.report;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.Logbook;
import io.reflexfit.search.Schema;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.Doubts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A run's page: one file that needs no network, and whose size does not grow with the run. */
@Internal
public final class Report {
  private static final int MOST_WARNINGS = 100;

  private static final int MOST_SETTINGS = 500;

  private static final int LONGEST_TEXT = 600;

  private final Page page = new Page();
  private final Digest digest;
  private final Shown shown;
  private final Settings settings;

  private Report(Digest digest, Schema schema, Settings settings) {
    this.digest = digest;
    this.settings = settings;
    shown = new Shown(schema, settings);
  }

  /** Does what every page needs ahead of time, for a caller with a thread to spare. */
  public static void prepare() {
    requireNonNull(Page.Script.HASHES);
  }

  /** The page's text, to be saved as UTF-8. */
  public static String html(
      String title,
      Digest digest,
      Schema schema,
      Settings resolved,
      List<Epoch> epochs,
      Map<String, Long> flags,
      List<Consensus.Line> joint,
      List<Logbook.Entry> instruments,
      List<String> warnings) {
    Report report = new Report(digest, schema, resolved);
    String name = Packer.shortened(title, LONGEST_TEXT);
    report.heading(name);
    report.warnings(Doubts.grouped(warnings));
    Overview.of(digest, report.shown).ifPresent(report::period);
    FitFigures figures = new FitFigures(report.page, report.shown);
    figures.section(
        "Typical fits",
        "Drawn by lot from those that are ok."
            + (report.shown.continuous
                ? " The band is the curve's 95% confidence band, without the noise of a point."
                : ""),
        digest.typical);
    new ResultSections(report.page, digest, report.shown).add();
    report.joint(joint);
    new InstrumentSection(report.page, instruments).add();
    CauseSection causes = new CauseSection(report.page, digest, figures);
    causes.addStatuses();
    causes.addFlags(flags);
    figures.section(
        "Worst fits",
        "Those that are not ok, then the largest misfits. In a long run each is from another batch.",
        digest.worst);
    report.learning(epochs);
    report.settings();
    return report.page.finish(name + " · reflexfit");
  }

  private void heading(String title) {
    page.text("h1", title);
    List<String> facts = new ArrayList<>();
    for (String key : List.of("model", "descent")) {
      if (settings.has(key)) {
        facts.add(key + " " + settings.text(key));
      }
    }
    long ok = digest.statusCounts().getOrDefault(Status.OK, 0L);
    facts.add(
        Figures.count(digest.size()) + (digest.size() == 1 ? " observation" : " observations"));
    facts.add("%s ok (%s)".formatted(Figures.count(ok), Figures.percent(ok, digest.size())));
    digest
        .statusCounts()
        .forEach(
            (status, count) -> {
              if (status != Status.OK && count > 0) {
                facts.add(Figures.count(count) + " " + status.label());
              }
            });
    page.text("p class=facts", String.join(" · ", facts));
    List<String> formula = FormulaLines.of(settings);
    if (!formula.isEmpty()) {
      page.text("pre class=formula", String.join("\n", formula));
    }
  }

  private void warnings(List<String> warnings) {
    if (warnings.isEmpty()) {
      return;
    }
    page.within(
        "ul class=warnings",
        () -> {
          warnings.stream()
              .limit(MOST_WARNINGS)
              .forEach(warning -> page.text("li", Packer.shortened(warning, LONGEST_TEXT)));
          if (warnings.size() > MOST_WARNINGS) {
            page.text("li", "And " + Figures.count(warnings.size() - MOST_WARNINGS) + " more.");
          }
        });
  }

  private void period(Overview period) {
    if (period.grid().size() < 2) {
      return;
    }
    List<ChartData> maps = new ArrayList<>();
    for (ColourMap map : period.maps()) {
      maps.add(
          ChartData.range(map.title(), map.low(), map.high())
              .with("ticks", map.ticks())
              .with("cells", map.cells()));
    }
    List<ChartData> series = new ArrayList<>();
    for (Overview.Series one : period.series()) {
      series.add(
          ChartData.range(one.label().toString(), one.low(), one.high())
              .with("values", one.values())
              .with("errors", one.errors())
              .with("flaggedColumns", one.flaggedColumns())
              .with("flaggedValues", one.flaggedValues()));
    }
    ChartData data =
        new ChartData()
            .with("millis", period.grid().millis())
            .with("resumes", period.grid().resumes())
            .with("axis", period.axis())
            .with("axisLabel", shown.axisLabel)
            .with("maps", maps)
            .with("series", series);
    page.section("By time", period.note(), () -> page.chart("period", data));
  }

  private void joint(List<Consensus.Line> lines) {
    List<List<String>> rows =
        lines.stream()
            .map(
                line ->
                    List.of(
                        Packer.shortened(line.group(), 100),
                        Packer.shortened((line.parameter() + " " + line.other()).strip(), 100),
                        line.quantity().replace('_', ' '),
                        Figures.rounded(line.value(), 6),
                        Figures.rounded(line.error(), 2),
                        Figures.count(line.curves())))
            .toList();
    if (!rows.isEmpty()) {
      page.section(
          "Shared values and populations",
          "The first lines of joint.csv.",
          () ->
              page.table(
                  "tssnnn",
                  List.of("Group", "Parameter", "Quantity", "Value", "Error", "Curves"),
                  rows));
    }
  }

  private void learning(List<Epoch> epochs) {
    if (!epochs.isEmpty()) {
      page.section(
          "How the memory learned",
          "The memory keeps good starts, called images, and learns once in each epoch: a round of fits.",
          () -> page.within("div class=tiles", () -> new Learning(epochs).addTo(page)));
    }
  }

  private void settings() {
    List<List<String>> rows =
        settings.flattened().entrySet().stream()
            .limit(MOST_SETTINGS)
            .map(
                s ->
                    List.of(
                        Packer.shortened(s.getKey(), 100),
                        Packer.shortened(s.getValue(), LONGEST_TEXT)))
            .toList();
    page.section(
        "Settings",
        "As used, with the defaults filled in.",
        () ->
            page.within(
                "details",
                () -> {
                  page.text("summary", "Show " + rows.size() + " settings");
                  page.table("cc", List.of("Key", "Value"), rows);
                }));
  }
}
