package io.reflexfit.starts.scan;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * What a curve's inputs say about where an unknown might lie. Nothing tells whether it is a
 * position, a width or a rate, so all are offered, and the model shows which ones matter.
 *
 * @param positions values among and around the inputs
 * @param sizes the inputs' spans and spacings, their squares and reciprocals, and the size of y
 * @param spacing the least usual distance between points of the first input
 * @param lattice whether those points all lie whole spacings apart
 * @param dense whether they also fill most of that lattice
 * @param resolvable the radians that a wave's column turns through, from no frequency to the
 *     highest that these points are taken to resolve
 */
record DataScales(
    double[] positions,
    double[] sizes,
    double spacing,
    boolean lattice,
    boolean dense,
    double resolvable) {
  private static final int QUANTILES = 12;
  private static final double[] BEYOND = {0.1, 0.5, 2};
  private static final double LOPSIDED = 5;
  private static final double ON_LATTICE = 1e-6;

  /** Uneven points resolve frequencies up to their closest spacings: this share of all. */
  private static final double CLOSEST = 0.05;

  /** They resolve at least so many times the Nyquist frequency of their median spacing. */
  private static final double UNEVEN_REACH = 3;

  /** Harmonics turn a column faster than its fundamental does. */
  private static final double MARGIN = 2;

  private static final double LEAST_RESOLVABLE = 20;
  private static final double MOST_RESOLVABLE_A_POINT = 200;

  static DataScales of(List<double[]> inputs, double[] y) {
    DoubleStream.Builder positions = DoubleStream.builder();
    DoubleStream.Builder sizes = DoubleStream.builder();
    double size = DoubleStream.of(y).filter(Double::isFinite).map(Math::abs).max().orElse(1);
    sizes.add(1).add(size > 0 ? size : 1);
    double spacing = Double.NaN;
    boolean lattice = false;
    boolean dense = false;
    double resolvable = LEAST_RESOLVABLE;
    for (double[] input : inputs) {
      double[] x = distinct(input);
      if (x.length < 2) {
        continue;
      }
      double span = x[x.length - 1] - x[0];
      double[] gaps =
          IntStream.range(1, x.length).mapToDouble(i -> x[i] - x[i - 1]).sorted().toArray();
      boolean even = isLattice(x, gaps[0]);
      double gap =
          even
              ? span / Math.rint(span / gaps[0])
              : Math.min(gaps[(int) (CLOSEST * gaps.length)], gaps[gaps.length / 2] / UNEVEN_REACH);
      double extent = Math.max(-x[0], x[x.length - 1]);
      sizes.add(extent).add(1 / extent);
      for (double length : new double[] {span, gap}) {
        sizes.add(length).add(1 / length).add(length * length).add(1 / (length * length));
      }
      addPositions(x, QUANTILES, positions);
      if (x[0] >= 0 && x.length > 3 && x[x.length / 2] < x[x.length - 1] / LOPSIDED) {
        // Such points are meant for a logarithmic scale, on which a position may be given too.
        for (double factor : new double[] {1, 1 / Math.log(10), -1 / Math.log(10)}) {
          addPositions(
              distinct(DoubleStream.of(x).map(value -> factor * Math.log(value)).toArray()),
              QUANTILES / 3,
              positions);
        }
      }
      dense = Double.isNaN(spacing) ? even && span / gap < 2 * x.length : dense;
      lattice = Double.isNaN(spacing) ? even : lattice;
      spacing = Double.isNaN(spacing) ? gap : spacing;
      double nyquist = Math.PI * span / Math.sqrt(12) / gap;
      resolvable =
          Math.max(resolvable, Math.min(MARGIN * nyquist, MOST_RESOLVABLE_A_POINT * x.length));
    }
    return new DataScales(
        positions.build().toArray(),
        sizes.build().filter(value -> value > 0 && Double.isFinite(value)).toArray(),
        Double.isNaN(spacing) ? 1 : spacing,
        lattice,
        dense,
        resolvable);
  }

  static double[] distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int count = 0;
    for (double value : sorted) {
      if (Double.isFinite(value) && (count == 0 || value > sorted[count - 1])) {
        sorted[count++] = value;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  private static boolean isLattice(double[] x, double least) {
    double span = x[x.length - 1] - x[0];
    double steps = Math.rint(span / least);
    return steps < 1 / ON_LATTICE / 10
        && DoubleStream.of(x)
            .map(value -> (value - x[0]) / span * steps)
            .allMatch(at -> Math.abs(at - Math.rint(at)) < ON_LATTICE * Math.min(steps, 1000));
  }

  private static void addPositions(double[] x, int quantiles, DoubleStream.Builder positions) {
    int count = Math.max(1, Math.min(quantiles, x.length - 1));
    for (int q = 0; q <= count; q++) {
      positions.add(x[(int) ((long) q * (x.length - 1) / count)]);
    }
    double span = x[x.length - 1] - x[0];
    for (double share : BEYOND) {
      positions.add(x[0] - share * span).add(x[x.length - 1] + share * span);
    }
  }
}
