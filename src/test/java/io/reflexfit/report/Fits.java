package io.reflexfit.report;

import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Outcome;
import io.reflexfit.search.Schema;
import io.reflexfit.search.Schema.Column;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits in the radar's columns whose values are known in closed form. */
public final class Fits {
  public static final Instant START = Instant.parse("2014-06-14T00:00:00Z");
  public static final double[] HEIGHTS = Axis.evenlySpaced(100, 1000, 181);
  public static final Settings SETTINGS =
      Settings.parse("model = faraday, input { x = range_km, y = power }");
  public static final Schema RADAR = schema();

  public static final Shown SHOWN = new Shown(RADAR, SETTINGS);
  private static final double[] RANGES = Axis.evenlySpaced(160, 1458, 650);

  private Fits() {}

  private static Schema schema() {
    List<String> results = List.of("fof2_mhz", "nmf2_m3", "hmf2_km", "tec_tecu", "gain", "noise");
    return new Schema(
        columns(results, ""),
        columns(results, "", "_err"),
        Optional.of(Axis.of("height_km", "km", HEIGHTS)),
        columns(List.of("ne_m3", "te_ti"), "", "_err", "_data_share"),
        false);
  }

  private static List<Column> columns(List<String> names, String... suffixes) {
    return names.stream()
        .flatMap(name -> Stream.of(suffixes).map(suffix -> new Column(name + suffix, "", false)))
        .toList();
  }

  /** One every 90 seconds; every 50th is a poor fit, with a reduced χ² of its index. */
  public static List<Fit> radar(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(
            i -> {
              Instant time = START.plusSeconds(90L * i);
              return i % 50 == 49
                  ? fit(time.toString(), time, Status.POOR_FIT, "Reduced chi2 is " + i + ".", i)
                  : fit(time.toString(), time, Status.OK, "", 1);
            })
        .toList();
  }

  public static double fof2(Instant time) {
    return 6 + 2 * Math.sin(2 * Math.PI * (double) time.getEpochSecond() / 86_400);
  }

  /** A Chapman layer at 300 km, which the data decide up to 700 km. */
  public static Fit fit(String id, Instant time, Status status, String message, double chi2) {
    double peak = 1.24e10 * fof2(time) * fof2(time);
    double[] numbers = {fof2(time), 0.1, peak, 0.03 * peak, 300, 5, 20, 1, 2, 0.1, 1000, 3};
    double[] ne = over(HEIGHTS, h -> peak * chapman((h - 300) / 70));
    double[] share = over(HEIGHTS, h -> h <= 700 ? 0.9 : 0.1);
    double[] ratio = over(HEIGHTS, h -> 1 + h / 1000);
    double[][] profiles = {ne, over(ne, v -> v / 20), share, ratio, over(ratio, v -> 0.1), share};
    Observation observation = Observation.of(id, RANGES, RANGES).withTime(time);
    Outcome outcome = new Outcome(status, message, 600 * chi2, chi2, 5, 200, 1, "neighbour");
    return new Fit(observation, RADAR, outcome, numbers, profiles, () -> Optional.of(curve()));
  }

  public static Fit invalid(String id, Instant time, String message) {
    double[] none = new double[RADAR.fitColumns().size()];
    Arrays.fill(none, Double.NaN);
    return new Fit(
        Observation.invalid(id, message).withTime(time),
        RADAR,
        Outcome.unfitted(Status.INVALID, message),
        none,
        new double[0][],
        Optional::empty);
  }

  private static Curve curve() {
    double[] fitted = over(RANGES, r -> 1000 + 900 * chapman((r - 300) / 70));
    double[] y = over(RANGES, r -> 1000 + 900 * chapman((r - 300) / 70) + 20 * Math.sin(r * r));
    boolean[] masked = new boolean[RANGES.length];
    masked[100] = true;
    return new Curve(RANGES, y, fitted, over(RANGES, r -> Math.sin(r * r)), masked);
  }

  private static double chapman(double z) {
    return Math.exp(0.5 * (1 - z - Math.exp(-z)));
  }

  private static double[] over(double[] points, DoubleUnaryOperator function) {
    return Arrays.stream(points).map(function).toArray();
  }
}
