package io.reflexfit.starts.scan;

import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** The values of an unknown between which its effect on the curve is measured. */
final class Knots {
  private static final int EVEN_PARTS = 8;
  private static final double RUNG = 3.7;
  private static final int MOST_RUNGS = 60;

  /** The ladder goes this factor past the least and the greatest size that the data suggest. */
  private static final double OVERSHOOT = 100;

  private Knots() {}

  /** Rising values over the bounds or, where there are none, over all that the data suggest. */
  static double[] of(Landscape landscape, int k) {
    double min = landscape.parameter(k).min();
    double max = landscape.parameter(k).max();
    DoubleStream.Builder knots = DoubleStream.builder().add(min).add(max);
    for (int part = 1; part < EVEN_PARTS; part++) {
      knots.add(min + (max - min) * part / EVEN_PARTS);
    }
    DoubleStream.of(landscape.scales().positions()).forEach(knots);
    DoubleSummaryStatistics sizes =
        DoubleStream.concat(
                DoubleStream.of(landscape.scales().sizes()),
                DoubleStream.of(landscape.start()[k], min, max))
            .map(Math::abs)
            .filter(size -> size > 0 && Double.isFinite(size))
            .summaryStatistics();
    double least = Math.max(Double.MIN_NORMAL, sizes.getMin() / OVERSHOOT);
    double greatest = Math.min(Double.MAX_VALUE, sizes.getMax() * OVERSHOOT);
    double ratio = Math.max(RUNG, Math.exp((Math.log(greatest) - Math.log(least)) / MOST_RUNGS));
    for (double rung = least; rung < greatest; rung *= ratio) {
      knots.add(rung).add(-rung);
    }
    return DataScales.distinct(
        knots.build().filter(value -> value >= min && value <= max).toArray());
  }

  /** A guess at an unknown: its start, a position, a length or a rate, or anything allowed. */
  static double guess(Landscape landscape, int k, double[] knots, SplittableRandom random) {
    double[] positions = landscape.scales().positions();
    double[] sizes = landscape.scales().sizes();
    double sign = landscape.start()[k] < 0 ? -1 : 1;
    double guess =
        switch (random.nextInt(4)) {
          case 0 ->
              positions.length == 0
                  ? Double.NaN
                  : positions[random.nextInt(positions.length)]
                      + landscape.scales().spacing() * random.nextDouble();
          case 1 -> sign * sizes[random.nextInt(sizes.length)] * Math.exp(random.nextDouble(-2, 2));
          case 2 -> landscape.start()[k] * random.nextDouble(0.7, 1.4);
          default -> Double.NaN;
        };
    if (guess != 0 && landscape.allows(k, guess)) {
      return guess;
    }
    int at = random.nextInt(Math.max(1, knots.length - 1));
    return between(knots[at], knots[Math.min(at + 1, knots.length - 1)], random.nextDouble());
  }

  /** So far from one knot to the next: by ratio, where they differ by much. */
  static double between(double from, double to, double share) {
    double ratio = to / from;
    return (ratio > 1.5 || (ratio > 0 && ratio < 1 / 1.5)) && Double.isFinite(ratio)
        ? from * Math.pow(ratio, share)
        : from + share * (to - from);
  }
}
