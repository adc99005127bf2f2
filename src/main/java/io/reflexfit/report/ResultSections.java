package io.reflexfit.report;

import io.reflexfit.search.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The page's results: row by row in a small run, and else their spread and how they relate. */
final class ResultSections {
  private static final int MOST_ROWS_LISTED = 100;
  private static final int FITS_FOR_A_SPREAD = 10;
  private static final int FITS_FOR_A_PAIR = 3;
  private static final int MOST_DOTS = 1000;
  private static final int MOST_PAIRS = 12;

  /** A dot's place is a whole number up to this, which is shorter than its value. */
  private static final int PLACES = 1000;

  private final Page page;
  private final Digest digest;
  private final Shown shown;
  private final List<Keepsake> sample;
  private final List<SampledFit> fits;
  private final List<Spread> spreads;

  ResultSections(Page page, Digest digest, Shown shown) {
    this.page = page;
    this.digest = digest;
    this.shown = shown;
    sample = Spread.sample(digest);
    fits = sample.stream().map(entry -> SampledFit.unpack(entry, shown)).toList();
    spreads = Spread.of(fits, shown);
  }

  void add() {
    if (sample.isEmpty()) {
      return;
    }
    boolean listed = digest.size() <= MOST_ROWS_LISTED && list();
    if (!listed || fits.size() >= FITS_FOR_A_SPREAD) {
      spreads();
    }
    if (fits.size() >= FITS_FOR_A_PAIR) {
      pairs();
    }
  }

  private boolean list() {
    List<SampledFit> all =
        digest.sample.stream()
            .map(entry -> SampledFit.unpack(entry, shown))
            .sorted(
                Comparator.comparing((SampledFit fit) -> fit.id().length())
                    .thenComparing(SampledFit::id))
            .toList();
    if (all.get(0).id().isEmpty()) {
      return false;
    }
    List<String> headings = new ArrayList<>(List.of("Id", "Status and flags"));
    shown.results.forEach(result -> headings.add(shown.label(result).toString()));
    List<List<String>> rows = new ArrayList<>();
    for (SampledFit fit : all) {
      List<String> row = new ArrayList<>(List.of(fit.id(), fit.verdict()));
      for (int k = 0; k < shown.results.size(); k++) {
        row.add(Figures.withError(fit.results()[2 * k], fit.results()[2 * k + 1]));
      }
      rows.add(row);
    }
    page.section(
        "Results",
        "Each value ± one standard error.",
        () ->
            page.within(
                "div class=rows",
                () -> page.table("ww" + "n".repeat(shown.results.size()), headings, rows)));
    return true;
  }

  private void spreads() {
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
        "Spread of the results",
        note,
        () -> {
          page.table("snnnn", headings, spreads.stream().map(ResultSections::spreadRow).toList());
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
    page.chart(
        "histogram",
        ChartData.range(spread.title(), bins.low(), bins.high()).with("counts", bins.counts()));
  }

  private void pairs() {
    List<SampledFit> dots = fits.subList(0, Math.min(MOST_DOTS, fits.size()));
    int results = shown.results.size();
    List<Pairing> pairs = Pairing.strongest(dots, results, MOST_PAIRS);
    if (pairs.isEmpty()) {
      return;
    }
    String note =
        "One dot a fit. ρ is the rank correlation: near ±1, the samples tie the two together, or the data cannot tell them apart."
            + (results * (results - 1) / 2 > MOST_PAIRS ? " These pairs have the highest." : "");
    page.section(
        "How the results vary together",
        note,
        () -> page.within("div class=tiles", () -> pairs.forEach(pair -> pair(pair, dots))));
  }

  private void pair(Pairing pair, List<SampledFit> dots) {
    boolean few = dots.size() <= MOST_ROWS_LISTED;
    page.chart(
        "pair",
        new ChartData()
            .with("axes", List.of(axis(pair.first(), dots), axis(pair.second(), dots)))
            .with("places", PLACES)
            .with("rho", dots.size() < FITS_FOR_A_SPREAD ? Double.NaN : pair.rankCorrelation())
            .with("ids", few ? dots.stream().map(SampledFit::id).toList() : List.of()));
  }

  /** Wild values stand at the edge, and a missing one is -1. */
  private ChartData axis(int result, List<SampledFit> dots) {
    Spread spread = spreads.get(result);
    double tail = dots.size() <= MOST_ROWS_LISTED ? 0 : 0.005;
    Range range =
        Range.covering(
            new double[] {
              spread.scaled(Math.max(Spread.quantile(spread.values(), tail), spread.floor())),
              spread.scaled(Spread.quantile(spread.values(), 1 - tail))
            });
    int[] places =
        Arrays.stream(Pairing.values(dots, result))
            .map(value -> spread.scaled(Math.max(value, spread.floor())))
            .map(value -> PLACES * (value - range.low()) / (range.high() - range.low()))
            .mapToInt(
                at -> Double.isNaN(at) ? -1 : (int) Math.round(Math.max(0, Math.min(PLACES, at))))
            .toArray();
    return ChartData.range(spread.title(), range.low(), range.high()).with("at", places);
  }
}
