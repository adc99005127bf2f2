package io.reflexfit.report;

import io.reflexfit.joint.Finding;
import io.reflexfit.joint.Logbook;
import io.reflexfit.joint.Reading;
import io.reflexfit.problem.Apparatus.Pattern;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The instruments' constants in time, and what they leave in the residuals. */
final class InstrumentSection {
  private static final int MOST_ENTRIES = 200;
  private static final int MOST_SERIES = 8;
  private static final int MOST_ROWS = 200;
  private static final int FEWEST_IN_BIN = 20;
  private static final int LONGEST_NAME = 60;

  private final Page page;
  private final List<Logbook.Entry> entries;

  private record Seen(Logbook.Entry entry, Finding.Line line) {}

  InstrumentSection(Page page, List<Logbook.Entry> entries) {
    this.page = page;
    this.entries = entries.subList(0, Math.min(MOST_ENTRIES, entries.size()));
  }

  void add() {
    if (entries.isEmpty()) {
      return;
    }
    List<Seen> all =
        entries.stream()
            .flatMap(entry -> entry.finding().lines().stream().map(line -> new Seen(entry, line)))
            .toList();
    page.section(
        "The instrument",
        "Its constants, as a sample of the archive shows them. Bands: ±1σ. The fits keep the stated value unless the measured one clearly differs.",
        () -> {
          page.within(
              "div class=tiles",
              () ->
                  grouped(
                          all.stream().filter(seen -> seen.entry().toMillis() != Reading.NO_TIME),
                          seen -> seen.line().name())
                      .forEach(this::inTime));
          page.within(
              "div class=rows",
              () ->
                  page.table(
                      "tssnnnn",
                      List.of(
                          "Instrument", "From", "Constant", "Stated", "Measured", "Error", "Used"),
                      all.stream().limit(MOST_ROWS).map(InstrumentSection::row).toList()));
        });
    page.section(
        "Mean residual",
        "The data less the fit, in sigmas, over the same sample. A fault that no constant explains shows as a pattern.",
        () -> page.within("div class=figures", this::patterns));
  }

  private static List<String> row(Seen seen) {
    Finding.Line line = seen.line();
    long from = seen.entry().fromMillis();
    return List.of(
        name(seen.entry().page().instrument(), seen.entry().page().regime(), line.channel()),
        from == Reading.NO_TIME ? "" : Instant.ofEpochMilli(from).toString(),
        line.name(),
        Figures.rounded(line.stated(), 4),
        Figures.rounded(line.measured(), 4),
        Figures.rounded(line.error(), 2),
        Figures.rounded(line.value(), 4));
  }

  /** Each entry is a level line over its times. */
  private void inTime(String constant, List<Seen> all) {
    List<ChartData> series = new ArrayList<>();
    grouped(all.stream(), seen -> name(seen.entry().page().instrument(), seen.line().channel()))
        .forEach(
            (name, own) ->
                series.add(
                    trace(
                        name,
                        own.stream()
                            .flatMapToDouble(
                                seen -> ends(seen.entry().fromMillis(), seen.entry().toMillis())),
                        own.stream()
                            .map(seen -> seen.line().measured())
                            .flatMapToDouble(v -> ends(v, v)),
                        own.stream()
                            .map(seen -> seen.line().error())
                            .flatMapToDouble(v -> ends(v, v)))));
    chart("Time (UTC)", constant, true, series);
  }

  /** A line's two ends, and the gap before the next. */
  private static DoubleStream ends(double first, double last) {
    return DoubleStream.of(first, last, Double.NaN);
  }

  private static DoubleStream ends(long first, long last) {
    return ends((double) first, (double) last);
  }

  private void patterns() {
    Map<String, List<ChartData>> byLabel = new LinkedHashMap<>();
    grouped(entries.stream(), entry -> entry.page().instrument())
        .forEach(
            (instrument, own) ->
                Pattern.summed(own.stream().flatMap(entry -> entry.finding().patterns().stream()))
                    .forEach(
                        pattern ->
                            byLabel
                                .computeIfAbsent(pattern.label(), unused -> new ArrayList<>())
                                .add(means(name(instrument, pattern.channel()), pattern))));
    byLabel.forEach((label, series) -> chart(label, "Mean residual (σ)", false, series));
  }

  private static ChartData means(String name, Pattern pattern) {
    int[] counts = pattern.counts();
    int[] bins =
        IntStream.range(0, counts.length).filter(b -> counts[b] >= FEWEST_IN_BIN).toArray();
    double width = (pattern.high() - pattern.low()) / counts.length;
    return trace(
        name,
        IntStream.of(bins).mapToDouble(b -> pattern.low() + (b + 0.5) * width),
        IntStream.of(bins).mapToDouble(b -> pattern.sums()[b] / counts[b]),
        IntStream.of(bins).mapToDouble(b -> 1 / Math.sqrt(counts[b])));
  }

  private static ChartData trace(
      String name, DoubleStream x, DoubleStream values, DoubleStream errors) {
    return new ChartData()
        .with("name", name)
        .with("x", x.toArray())
        .with("values", values.toArray())
        .with("errors", errors.toArray());
  }

  private void chart(String xLabel, String yLabel, boolean time, List<ChartData> series) {
    page.chart(
        "traces",
        new ChartData()
            .with("xLabel", xLabel)
            .with("yLabel", yLabel)
            .with("time", time)
            .with("series", series.subList(0, Math.min(MOST_SERIES, series.size()))));
  }

  private static <T> Map<String, List<T>> grouped(Stream<T> items, Function<T, String> key) {
    return items.collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  private static String name(String... parts) {
    return Packer.shortened(
        Stream.of(parts).filter(part -> !part.isEmpty()).collect(Collectors.joining(", ")),
        LONGEST_NAME);
  }
}
