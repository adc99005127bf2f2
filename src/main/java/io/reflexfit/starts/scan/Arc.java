package io.reflexfit.starts.scan;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How far a facet turns along one shape.
 *
 * @param knots rising values of the shape
 * @param lengths the radians between each knot and the next
 */
record Arc(double[] knots, double[] lengths) {
  /** Ends that hold fewer radians than this are not worth measuring again. */
  private static final double NEGLIGIBLE = 0.02;

  double length() {
    double sum = 0;
    for (double length : lengths) {
      sum += length;
    }
    return sum;
  }

  /** The value at a share of the length. */
  double at(double share) {
    return nodes(1, share)[0];
  }

  /** Values that are evenly spaced in length, half a step from each end. */
  double[] nodes(int count) {
    return nodes(count, 0.5);
  }

  private double[] nodes(int count, double offset) {
    double[] nodes = new double[count];
    double step = length() / count;
    double passed = 0;
    for (int node = 0, i = 0; node < count; node++) {
      double wanted = (node + offset) * step;
      while (i + 1 < lengths.length && passed + lengths[i] < wanted) {
        passed += lengths[i++];
      }
      double share =
          lengths[i] > 0 ? Math.max(0, Math.min(1, (wanted - passed) / lengths[i])) : 0.5;
      nodes[node] = Knots.between(knots[i], knots[i + 1], share);
    }
    return nodes;
  }

  /** The distance to the nearer of the values that lie {@code step} of the length to each side. */
  double reach(double share, double step) {
    double here = at(share);
    return Math.min(
        here - at(Math.max(share - step, share / 2)),
        at(Math.min(share + step, (1 + share) / 2)) - here);
  }

  /** Evenly spaced values that reach so many radians to each side of one, or to the ends. */
  double[] around(double value, double radians, int count) {
    double passed = 0;
    for (int i = 0; i < lengths.length && knots[i] < value; i++) {
      passed += lengths[i] * Math.min(1, (value - knots[i]) / (knots[i + 1] - knots[i]));
    }
    double from = at(Math.max(0, (passed - radians) / length()));
    double to = at(Math.min(1, (passed + radians) / length()));
    return IntStream.range(0, count)
        .mapToDouble(i -> length() > 0 ? from + (to - from) * (i + 0.5) / count : value)
        .toArray();
  }

  /** The intervals from {@code first} up to {@code end}. */
  Arc part(int first, int end) {
    return new Arc(
        Arrays.copyOfRange(knots, first, end + 1), Arrays.copyOfRange(lengths, first, end));
  }

  /** The same without the ends along which nothing changes. */
  Arc trimmed() {
    int first = 0;
    int end = lengths.length;
    for (double passed = lengths[0]; first + 1 < end && passed < NEGLIGIBLE; ) {
      passed += lengths[++first];
    }
    for (double passed = lengths[end - 1]; first + 1 < end && passed < NEGLIGIBLE; ) {
      passed += lengths[--end - 1];
    }
    return part(first, end);
  }
}
