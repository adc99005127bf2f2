package io.reflexfit.report;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.joint.Consensus;
import io.reflexfit.report.Reasons.Reason;
import io.reflexfit.search.Schema;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A run's page: one file that needs no network, and whose size does not grow with the run. */
@Internal
public final class Report {
  private static final int MOST_WARNINGS = 100;
  private static final int MOST_REASONS_FOR_A_STATUS = 8;
  private static final int MOST_SETTINGS = 500;
  private static final int MOST_FLAGS = 50;
  private static final int LONGEST_TEXT = 600;
  private static final Map<String, String> MEANINGS =
      Map.of(
          "at_bound",
          "The parameter stopped on one of its bounds.",
          "undetermined",
          "The data do not determine the parameter.",
          "flat",
          "The fit is not significantly better than a constant.",
          "structured",
          "The residuals are not noise.",
          "unusual",
          "The curve is far from its population, so it is fitted under a much wider prior.");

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
    requireNonNull(Page.Script.HASH);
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
      List<String> warnings) {
    Report report = new Report(digest, schema, resolved);
    String name = Packer.shortened(title, LONGEST_TEXT);
    report.heading(name);
    report.warnings(warnings);
    Overview.of(digest, report.shown).ifPresent(report::period);
    report.statuses();
    report.flags(flags);
    report.joint(joint);
    report.spreads();
    report.examples("Typical fits", "Drawn by lot from those that are ok.", digest.typical);
    report.examples(
        "Worst fits",
        "Flagged fits first, then the highest reduced χ². In a long run each is from another batch.",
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
    page.text("p class=facts", String.join(" · ", facts));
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
          range(map.title(), map.low(), map.high())
              .with("ticks", map.ticks())
              .with("cells", map.cells()));
    }
    List<ChartData> series = new ArrayList<>();
    for (Overview.Series one : period.series()) {
      series.add(
          range(one.label().toString(), one.low(), one.high())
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

  private static ChartData range(String label, double low, double high) {
    return new ChartData().with("label", label).with("low", low).with("high", high);
  }

  private void statuses() {
    List<List<String>> rows = new ArrayList<>();
    for (Map.Entry<Status, Long> status : digest.statusCounts().entrySet()) {
      long left = status.getValue();
      String label = status.getKey().label();
      List<Reason> reasons = digest.reasons.of(status.getKey());
      for (Reason reason : reasons.stream().limit(MOST_REASONS_FOR_A_STATUS).toList()) {
        rows.add(statusRow(label, reason.count(), reason.message(), reason.id()));
        left -= reason.count();
      }
      if (left > 0) {
        rows.add(statusRow(label, left, reasons.isEmpty() ? "" : "Other reasons.", ""));
      }
    }
    page.section(
        "Statuses",
        "Messages that differ only in their numbers and names are counted together.",
        () -> page.table("snntc", List.of("Status", "Fits", "Share", "Reason", "Such as"), rows));
  }

  private List<String> statusRow(String status, long count, String message, String id) {
    return List.of(
        status, Figures.count(count), Figures.percent(count, digest.size()), message, id);
  }

  private void flags(Map<String, Long> counts) {
    List<List<String>> rows =
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
            .limit(MOST_FLAGS)
            .map(
                flag ->
                    List.of(
                        Packer.shortened(flag.getKey(), 100),
                        Figures.count(flag.getValue()),
                        Figures.percent(flag.getValue(), digest.size()),
                        MEANINGS.getOrDefault(flag.getKey().split(":", 2)[0], "")))
            .toList();
    if (!rows.isEmpty()) {
      page.section(
          "Flags",
          "Notes in the column fit_flags. A fit can have several, whatever its status.",
          () -> page.table("snnt", List.of("Flag", "Fits", "Share", "Meaning"), rows));
    }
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

  private void spreads() {
    List<Keepsake> sample = Spread.sample(digest);
    if (sample.isEmpty()) {
      return;
    }
    List<Spread> spreads = Spread.of(sample, shown);
    boolean ok = sample.get(0).rank() == 0;
    boolean all = !ok || sample.size() == digest.statusCounts().getOrDefault(Status.OK, 0L);
    String note =
        "From %s %s%s. The end bins take in the outermost hundredths."
            .formatted(
                Figures.count(sample.size()),
                ok ? "ok fits" : "flagged fits, since the sample has no other",
                all ? "" : " drawn by lot");
    List<String> headings = List.of("Result", "5%", "Median", "95%", "Median error");
    page.section(
        "Results",
        note,
        () -> {
          page.table("snnnn", headings, spreads.stream().map(Report::spreadRow).toList());
          page.within(
              "div class=tiles",
              () -> spreads.stream().filter(Spread::varies).forEach(this::histogram));
        });
  }

  private static List<String> spreadRow(Spread spread) {
    double median = Spread.quantile(spread.values(), 0.5);
    double low = Spread.quantile(spread.values(), 0.05);
    double high = Spread.quantile(spread.values(), 0.95);
    int digits = high - low < 0.01 * Math.abs(median) ? 7 : 4;
    return List.of(
        spread.label().toString(),
        Figures.rounded(low, digits),
        Figures.rounded(median, digits),
        Figures.rounded(high, digits),
        Figures.rounded(Spread.quantile(spread.errors(), 0.5), 2));
  }

  private void histogram(Spread spread) {
    Spread.Histogram bins = spread.histogram();
    String label = (bins.logarithmic() ? "log₁₀ " : "") + spread.label();
    page.chart("histogram", range(label, bins.low(), bins.high()).with("counts", bins.counts()));
  }

  private void examples(String heading, String note, List<Keepsake> entries) {
    if (!entries.isEmpty()) {
      Runnable figures =
          () -> entries.forEach(entry -> page.within("figure", () -> example(entry.content())));
      page.section(heading, note, () -> page.within("div class=figures", figures));
    }
  }

  private void example(byte[] content) {
    Example fit = Example.unpack(content, shown);
    page.within(
        "figcaption",
        () -> {
          page.text("b", fit.id());
          page.text(
              fit.status().equals(Status.OK.label()) ? "span class=ok" : "span class=flagged",
              fit.status());
          page.text("span", "reduced χ² " + Figures.rounded(fit.reducedChi2(), 3));
          if (fit.curve().x().length < fit.points()) {
            page.text(
                "span", fit.curve().x().length + " of " + Figures.count(fit.points()) + " points");
          }
          page.text("p", fit.message());
          page.text("p class=note", Figures.results(fit, shown, 8));
        });
    page.chart(
        "fit",
        new ChartData()
            .with("xLabel", fit.xTitle(shown))
            .with("yLabel", shown.inputLabel("y"))
            .with("residualLabel", fit.residualLabel())
            .with("logX", fit.hasLogX())
            .with("line", fit.isFunctionOfX())
            .with("x", fit.drawnX())
            .with("y", fit.inSight(fit.curve().y()))
            .with("fitted", fit.curve().fitted())
            .with("residual", fit.inSight(fit.curve().residual()))
            .with("masked", fit.curve().masked()));
    page.within(
        "div class=profiles",
        () -> IntStream.range(0, fit.profiles().size()).forEach(f -> profile(fit, f)));
  }

  private void profile(Example fit, int function) {
    Example.Profile profile = fit.profiles().get(function);
    page.chart(
        "profile",
        range(
                shown.label(shown.functions.get(function)).toString(),
                profile.range().low(),
                profile.range().high())
            .with("axisLabel", shown.axisLabel)
            .with("axis", profile.axis())
            .with("values", profile.values())
            .with("errors", profile.errors())
            .with("assumed", profile.assumed()));
  }

  private void learning(List<Epoch> epochs) {
    if (!epochs.isEmpty()) {
      page.section(
          "How the memory learned",
          "First fits, epoch by epoch.",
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
