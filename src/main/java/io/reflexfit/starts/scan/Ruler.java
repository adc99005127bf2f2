package io.reflexfit.starts.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Measures the arcs of a facet. It needs no derivatives, so a step has a length too. */
record Ruler(Angles angles) {
  /** So small that it spans no whole period, which would look like no turn at all. */
  private static final double FIRST_SHARE = 1e-6;

  private static final double LEAST_SHARE = 1e-13;
  private static final double TINY_ANGLE = 0.02;
  private static final double AGREEING = 2.5;
  private static final double NARROWING = 1e-3;
  private static final double WIDEST_SHARE = 0.9;

  /** Off the middle, so that no probe falls on a round number, such as a point's x or a pole. */
  private static final double CENTRE = 0.4873;

  /** Angles up to this are in proportion to the step. */
  private static final double SATURATED = 0.8;

  private static final double GOOD_ANGLE = 0.25;
  private static final int MOST_ROUNDS = 9;

  /** An interval is split if it is longer than this, and its speed may be uneven. */
  private static final double LONG = 3;

  private static final double SPIKE = 30;
  private static final int PARTS = 4;
  private static final int MOST_SPLITS = 3;
  private static final int MOST_INTERVALS = 400;
  private static final double EVEN_SPEED = 1.6;
  private static final double EVEN_RATIO = 1.2;

  /** The arc over these knots. Each interval has the greatest length that any context gives it. */
  Arc measure(int k, double[] knots, List<double[]> contexts) {
    double[] lengths =
        lengths(
            k,
            Arrays.copyOf(knots, knots.length - 1),
            Arrays.copyOfRange(knots, 1, knots.length),
            contexts);
    for (int i = 1; i + 1 < lengths.length; i++) {
      // A lone spike may be rounding. If it is real, splitting the interval will find it again.
      if (lengths[i] > SPIKE * Math.max(1, Math.max(lengths[i - 1], lengths[i + 1]))
          && speed(knots, lengths, i)
              > SPIKE * Math.max(speed(knots, lengths, i - 1), speed(knots, lengths, i + 1))) {
        lengths[i] = LONG + 1;
      }
    }
    return new Arc(knots, lengths);
  }

  private static double speed(double[] knots, double[] lengths, int i) {
    return lengths[i] / (knots[i + 1] - knots[i]);
  }

  /** The same arc, with further knots wherever its speed may change within an interval. */
  Arc refine(int k, Arc rough, List<double[]> contexts) {
    Arc arc = rough;
    for (int round = 0; round < MOST_SPLITS && arc.lengths().length < MOST_INTERVALS; round++) {
      DoubleStream.Builder knots = DoubleStream.builder();
      DoubleStream.Builder lengths = DoubleStream.builder();
      for (int i = 0; i < arc.lengths().length; i++) {
        int parts = isUneven(arc, i) ? PARTS : 1;
        for (int part = 0; part < parts; part++) {
          knots.add(Knots.between(arc.knots()[i], arc.knots()[i + 1], (double) part / parts));
          lengths.add(parts == 1 ? arc.lengths()[i] : Double.NaN);
        }
      }
      Arc finer =
          new Arc(
              knots.add(arc.knots()[arc.lengths().length]).build().toArray(),
              lengths.build().toArray());
      int[] fresh =
          IntStream.range(0, finer.lengths().length)
              .filter(i -> Double.isNaN(finer.lengths()[i]))
              .toArray();
      if (fresh.length == 0) {
        break;
      }
      double[] measured =
          lengths(
              k,
              IntStream.of(fresh).mapToDouble(i -> finer.knots()[i]).toArray(),
              IntStream.of(fresh).mapToDouble(i -> finer.knots()[i + 1]).toArray(),
              contexts);
      for (int j = 0; j < fresh.length; j++) {
        finer.lengths()[fresh[j]] = measured[j];
      }
      arc = finer;
    }
    return arc;
  }

  private static boolean isUneven(Arc arc, int i) {
    if (arc.lengths()[i] <= LONG) {
      return false;
    }
    double[] knots = arc.knots();
    boolean uneven = arc.lengths().length == 1;
    for (int j = Math.max(0, i - 1); j <= Math.min(i + 1, arc.lengths().length - 1); j++) {
      double speeds = speed(knots, arc.lengths(), j) / speed(knots, arc.lengths(), i);
      double ratio = Math.abs(Math.log(Math.abs(knots[i + 1] / knots[i])));
      // Over a wide ratio even a mild change of speed leaves one end of the interval sparse.
      uneven |=
          Math.abs(Math.log(speeds))
              > Math.log(ratio > Math.log(EVEN_RATIO) ? EVEN_RATIO : EVEN_SPEED);
    }
    return uneven;
  }

  private double[] lengths(int k, double[] lows, double[] highs, List<double[]> contexts) {
    List<Probe> open = new ArrayList<>();
    for (double[] context : contexts) {
      for (int i = 0; i < lows.length; i++) {
        open.add(new Probe(i, context));
      }
    }
    List<Probe> all = List.copyOf(open);
    for (int round = 0; round < MOST_ROUNDS && !open.isEmpty(); round++) {
      List<double[]> below = new ArrayList<>();
      List<double[]> above = new ArrayList<>();
      for (Probe probe : open) {
        double width = highs[probe.interval] - lows[probe.interval];
        below.add(
            Landscape.with(
                probe.context, k, lows[probe.interval] + (CENTRE - probe.share / 2) * width));
        above.add(
            Landscape.with(
                probe.context, k, lows[probe.interval] + (CENTRE + probe.share / 2) * width));
      }
      double[] seen = angles.between(below, above);
      List<Probe> next = new ArrayList<>();
      for (int j = 0; j < seen.length; j++) {
        if (open.get(j).needsMoreAfter(seen[j])) {
          next.add(open.get(j));
        }
      }
      open = next;
    }
    double[] lengths = new double[lows.length];
    for (Probe probe : all) {
      lengths[probe.interval] = Math.max(lengths[probe.interval], probe.length);
    }
    return lengths;
  }

  /** Seeks the share of an interval that turns the facet by a small but clear angle. */
  private static final class Probe {
    private final int interval;
    private final double[] context;
    private double share = FIRST_SHARE;
    private double length;
    private boolean widened;

    Probe(int interval, double[] context) {
      this.interval = interval;
      this.context = context;
    }

    /** A length stands once two steps agree on it. Rounding noise does not grow with the step. */
    boolean needsMoreAfter(double angle) {
      if (Double.isNaN(angle)) {
        length = Math.min(length, LONG + 1);
        return false;
      }
      if (!widened && angle > TINY_ANGLE) {
        share *= NARROWING;
        return share > LEAST_SHARE;
      }
      double promised = length;
      length = angle / share;
      if (widened && length < AGREEING * promised && promised < AGREEING * length) {
        return false;
      }
      if (angle > SATURATED) {
        // The wider step has met something, so the interval is uneven, and is to be split.
        length = LONG + 1;
        return false;
      }
      boolean more = share < WIDEST_SHARE;
      share = Math.min(WIDEST_SHARE, Math.max(10 * share, GOOD_ANGLE / length));
      widened = true;
      return more;
    }
  }
}
