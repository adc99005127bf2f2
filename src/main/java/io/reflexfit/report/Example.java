package io.reflexfit.report;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema.Column;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One fit over its data.
 *
 * @param xName the input column that stands in for x; empty if there is a true x
 * @param points how many points the fit has, of which {@code curve} may hold fewer
 * @param weighted whether the residuals are in sigmas
 * @param results the value and the error of each of {@link Shown#results}
 * @param smooth none where only the fitted points can be drawn
 */
record Example(
    String id,
    String status,
    String message,
    String xName,
    int points,
    boolean weighted,
    double reducedChi2,
    double[] results,
    Curve curve,
    List<Profile> profiles,
    String flags,
    List<SmoothCurve> smooth) {
  private static final int MOST_PROFILE_POINTS = 200;

  /** A recovered function. */
  record Profile(double[] axis, double[] values, double[] errors, double[] dataShares) {
    Range range() {
      return Range.around(values, errors);
    }

    /** Whether the prior decides each point. */
    List<Boolean> assumed() {
      return Arrays.stream(dataShares).mapToObj(share -> share < 0.5).toList();
    }
  }

  static byte[] pack(Fit fit, Curve curve, Shown shown, int mostPoints) {
    int[] kept = keptPoints(curve, mostPoints);
    Packer out = new Packer().text(fit.id()).text(fit.status().label()).text(fit.message());
    out.text(standInForX(fit.observation())).count(curve.x().length);
    out.count(isWeighted(curve) ? 1 : 0).exact(fit.reducedChi2());
    out.exact(shown.valuesAndErrors(fit, shown.results));
    for (double[] values : List.of(curve.x(), curve.y(), curve.fitted(), curve.residual())) {
      out.rough(IntStream.of(kept).mapToDouble(i -> values[i]).toArray());
    }
    for (int point : kept) {
      out.room(1).put((byte) (curve.masked()[point] ? 1 : 0));
    }
    List<Column> functions = fit.profiles().length == 0 ? List.of() : shown.functions;
    int[] rows = Shown.everyNth(shown.axis.length, MOST_PROFILE_POINTS);
    out.count(functions.size());
    for (Column function : functions) {
      for (String suffix : List.of("", "_err", "_data_share")) {
        out.rough(shown.profile(fit, function, suffix, rows));
      }
    }
    out.text(String.join(" ", fit.flags())).count(curve.channels().isEmpty() ? 0 : kept.length);
    for (int i = 0; !curve.channels().isEmpty() && i < kept.length; i++) {
      out.text(curve.channels().get(kept[i]));
    }
    double[] x = IntStream.of(kept).mapToDouble(i -> curve.x()[i]).toArray();
    List<SmoothCurve> smooth = shown.continuous ? SmoothCurve.of(fit, curve, x) : List.of();
    out.count(smooth.size());
    smooth.forEach(one -> one.write(out));
    return out.toBytes();
  }

  static Example unpack(byte[] content, Shown shown) {
    ByteBuffer in = ByteBuffer.wrap(content);
    String id = Packer.readText(in);
    String status = Packer.readText(in);
    String message = Packer.readText(in);
    String xName = Packer.readText(in);
    int points = in.getInt();
    boolean weighted = in.getInt() == 1;
    double reducedChi2 = Packer.readExact(in)[0];
    double[] results = Packer.readExact(in, 2 * shown.results.size());
    Curve curve = readCurve(in);
    List<Profile> profiles = readProfiles(in, shown);
    // Format 1 ends here.
    String flags = in.hasRemaining() ? Packer.readText(in) : "";
    List<String> channels = readList(in, Packer::readText);
    return new Example(
        id,
        status,
        message,
        xName,
        points,
        weighted,
        reducedChi2,
        results,
        new Curve(curve.x(), curve.y(), curve.fitted(), curve.residual(), curve.masked(), channels),
        profiles,
        flags,
        readList(in, SmoothCurve::read));
  }

  private static <T> List<T> readList(ByteBuffer in, Function<ByteBuffer, T> reader) {
    List<T> all = new ArrayList<>();
    for (int left = in.hasRemaining() ? Packer.readCount(in) : 0; left > 0; left--) {
      all.add(reader.apply(in));
    }
    return all;
  }

  /** Whether a line through the fitted values makes sense: not if another column moves them. */
  static boolean isFunctionOfX(Curve curve) {
    double[] x = curve.x();
    return IntStream.range(1, x.length)
        .allMatch(i -> x[i] > x[i - 1] || curve.fitted()[i] == curve.fitted()[i - 1]);
  }

  boolean hasLogX() {
    return spansDecades(curve.x());
  }

  /**
   * Whether x covers two decades, and is spread more evenly on a logarithmic axis, as a dilution
   * series is. A zero is allowed, and drawn at the left.
   */
  static boolean spansDecades(double[] all) {
    double[] x = Arrays.stream(all).filter(v -> v > 0).sorted().distinct().toArray();
    if (x.length < 3 || Arrays.stream(all).anyMatch(v -> v < 0) || x[x.length - 1] < 99 * x[0]) {
      return false;
    }
    double middle = Spread.quantile(x, 0.5);
    double last = x[x.length - 1];
    return Math.abs(Math.log(middle / x[0]) / Math.log(last / x[0]) - 0.5)
        < Math.abs((middle - x[0]) / (last - x[0]) - 0.5);
  }

  Range xRange() {
    double[] x = Spread.sortedFinite(drawnX());
    return hasLogX() ? new Range(x[0] / 1.5, 1.5 * x[x.length - 1]) : Range.covering(x);
  }

  /** Without a sigma, chi-square has the units of y squared, and only its root says something. */
  String misfit() {
    return weighted
        ? "reduced χ² " + Figures.rounded(reducedChi2, 3)
        : "scatter " + Figures.rounded(Math.sqrt(reducedChi2), 3);
  }

  /** On a logarithmic axis, a whole decade to the left of the other points. Else 0. */
  double placeOfZero() {
    double least = Arrays.stream(curve.x()).filter(v -> v > 0).min().orElse(1);
    boolean moved = hasLogX() && Arrays.stream(curve.x()).anyMatch(v -> v == 0);
    return moved ? Math.pow(10, Math.floor(Math.log10(least / 2.9))) : 0;
  }

  /** Where to draw each point. */
  double[] drawnX() {
    double zero = placeOfZero();
    return Arrays.stream(curve.x()).map(v -> v == 0 ? zero : v).toArray();
  }

  /**
   * The values, with masked ones moved in to the edge, so that an outlier does not set the scale.
   */
  double[] inSight(double[] values) {
    boolean[] masked = curve.masked();
    Range kept =
        Range.covering(
            IntStream.range(0, values.length)
                .filter(i -> !masked[i])
                .mapToDouble(i -> values[i])
                .toArray());
    return Arrays.stream(values).map(v -> Math.max(kept.low(), Math.min(kept.high(), v))).toArray();
  }

  String xTitle(Shown shown) {
    boolean moved = placeOfZero() > 0;
    return (xName.isEmpty() ? shown.inputLabel("x") : shown.labelOfInput(xName))
        + (moved ? "; the leftmost point is 0" : "");
  }

  Label residualLabel() {
    return new Label("Residual", weighted ? "σ" : "y units");
  }

  private static Curve readCurve(ByteBuffer in) {
    double[] x = Packer.readRough(in);
    Curve curve =
        new Curve(
            x,
            Packer.readRough(in),
            Packer.readRough(in),
            Packer.readRough(in),
            new boolean[x.length]);
    for (int i = 0; i < x.length; i++) {
      curve.masked()[i] = in.get() == 1;
    }
    return curve;
  }

  private static List<Profile> readProfiles(ByteBuffer in, Shown shown) {
    int[] rows = Shown.everyNth(shown.axis.length, MOST_PROFILE_POINTS);
    double[] axis = IntStream.of(rows).mapToDouble(i -> shown.axis[i]).toArray();
    List<Profile> profiles = new ArrayList<>();
    for (int left = Packer.readCount(in); left > 0; left--) {
      profiles.add(
          new Profile(axis, Packer.readRough(in), Packer.readRough(in), Packer.readRough(in)));
    }
    return profiles;
  }

  /** Every nth point, and the worst, which is often why the fit is shown. */
  private static int[] keptPoints(Curve curve, int most) {
    double[] residual = curve.residual();
    IntStream worst =
        IntStream.range(0, residual.length)
            .reduce((i, j) -> Math.abs(residual[j]) > Math.abs(residual[i]) ? j : i)
            .stream();
    return IntStream.concat(IntStream.of(Shown.everyNth(residual.length, most)), worst)
        .sorted()
        .distinct()
        .toArray();
  }

  private static boolean isWeighted(Curve curve) {
    return IntStream.range(0, curve.y().length)
        .anyMatch(
            i -> {
              double plain = curve.y()[i] - curve.fitted()[i];
              return Math.abs(curve.residual()[i] - plain) > 1e-6 * Math.abs(plain);
            });
  }

  private static String standInForX(Observation observation) {
    return observation.columns().entrySet().stream()
        .filter(column -> Arrays.equals(column.getValue(), observation.x()))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse("");
  }
}
