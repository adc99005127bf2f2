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
import java.util.stream.IntStream;

/**
 * One fit over its data.
 *
 * @param xName the input column that stands in for x; empty if there is a true x
 * @param points how many points the fit has, of which {@code curve} may hold fewer
 * @param weighted whether the residuals are in sigmas
 * @param results the value and the error of each of {@link Shown#results}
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
    List<Profile> profiles) {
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
    return out.toBytes();
  }

  static Example unpack(byte[] content, Shown shown) {
    ByteBuffer in = ByteBuffer.wrap(content);
    return new Example(
        Packer.readText(in),
        Packer.readText(in),
        Packer.readText(in),
        Packer.readText(in),
        in.getInt(),
        in.getInt() == 1,
        Packer.readExact(in)[0],
        Packer.readExact(in),
        readCurve(in),
        readProfiles(in, shown));
  }

  /** Whether a line through the fitted values makes sense: not if another column moves them. */
  boolean isFunctionOfX() {
    double[] x = curve.x();
    return IntStream.range(1, x.length)
        .allMatch(i -> x[i] > x[i - 1] || curve.fitted()[i] == curve.fitted()[i - 1]);
  }

  /** Whether x is spread as a dilution series is. A zero is allowed, and drawn at the left. */
  boolean hasLogX() {
    double[] x = Arrays.stream(curve.x()).filter(v -> v > 0).sorted().distinct().toArray();
    return x.length >= 4
        && Arrays.stream(curve.x()).allMatch(v -> v >= 0)
        && x[x.length - 1] > 100 * x[0]
        && x[x.length - 1] > 12 * x[(x.length - 1) / 2];
  }

  /** Where to draw each point. */
  double[] drawnX() {
    double least = Arrays.stream(curve.x()).filter(v -> v > 0).min().orElse(1);
    double zero = hasLogX() ? least / 10 : 0;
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
    boolean moved = hasLogX() && Arrays.stream(curve.x()).anyMatch(v -> v == 0);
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
