package io.reflexfit.report;

import io.reflexfit.search.Curve;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Prediction;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One channel's fitted curve between its points, with its pointwise 95% band. */
record SmoothCurve(String channel, double[] x, double[] fitted, double[] halfWidth) {
  private static final int POINTS = 160;
  private static final double LEVEL = 0.95;

  /** One for each channel; none where a line would mislead, or the model cannot give one. */
  static List<SmoothCurve> of(Fit fit, Curve curve, double[] shownX) {
    double[] distinct = Arrays.stream(Spread.sortedFinite(shownX)).distinct().toArray();
    if (distinct.length < 2 || !curve.byChannel().allMatch(Example::isFunctionOfX)) {
      return List.of();
    }
    double[] grid = grid(distinct);
    Prediction all;
    try {
      all = fit.predict(grid);
    } catch (RuntimeException onlyAtItsPoints) {
      return List.of();
    }
    List<SmoothCurve> curves = new ArrayList<>();
    double[] fitted = all.fitted();
    double[] upper = all.upper(LEVEL);
    for (int from = 0; from < fitted.length; from += grid.length) {
      int to = from + grid.length;
      curves.add(
          new SmoothCurve(
              all.channels().isEmpty() ? "" : all.channels().get(from),
              grid,
              Arrays.copyOfRange(fitted, from, to),
              IntStream.range(from, to).mapToDouble(i -> upper[i] - fitted[i]).toArray()));
    }
    return curves.stream().allMatch(SmoothCurve::isResolved) ? curves : List.of();
  }

  /** Even steps, and the points themselves, which a narrow peak may fall between. */
  private static double[] grid(double[] points) {
    boolean log = Example.spansDecades(points);
    double first = log && points[0] == 0 ? points[1] / 2 : points[0];
    double last = points[points.length - 1];
    DoubleStream even =
        IntStream.range(0, points.length > 2 * POINTS ? 0 : POINTS)
            .mapToDouble(i -> (double) i / POINTS)
            .map(
                share ->
                    log ? first * Math.pow(last / first, share) : first + share * (last - first));
    return DoubleStream.concat(even, Arrays.stream(points).filter(x -> x >= first))
        .sorted()
        .distinct()
        .toArray();
  }

  /** A wave with more turns than the grid can follow would be drawn as another. */
  private boolean isResolved() {
    long turns =
        IntStream.range(2, fitted.length)
            .filter(i -> (fitted[i] - fitted[i - 1]) * (fitted[i - 1] - fitted[i - 2]) < 0)
            .count();
    return 4 * turns < fitted.length && Arrays.stream(fitted).anyMatch(Double::isFinite);
  }

  void write(Packer out) {
    out.text(channel).rough(x).rough(fitted).rough(halfWidth);
  }

  static SmoothCurve read(ByteBuffer in) {
    return new SmoothCurve(
        Packer.readText(in), Packer.readRough(in), Packer.readRough(in), Packer.readRough(in));
  }
}
