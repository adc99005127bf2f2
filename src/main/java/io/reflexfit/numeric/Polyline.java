package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** A column as a function of x, linear between its points. Replicates count as their mean. */
@Internal
public final class Polyline {
  private final double[] knots;
  private final double[] values;
  private final boolean singleValued;

  /** Points at which either value is not finite are left out. They may come in any order. */
  public Polyline(double[] x, double[] y) {
    int[] order =
        IntStream.range(0, x.length)
            .filter(i -> Double.isFinite(x[i]) && Double.isFinite(y[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> x[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] places = new double[order.length];
    double[] means = new double[order.length];
    boolean agree = true;
    int count = 0;
    int replicates = 0;
    for (int i : order) {
      if (count > 0 && x[i] == places[count - 1]) {
        agree &= y[i] == means[count - 1];
        means[count - 1] += (y[i] - means[count - 1]) / ++replicates;
      } else {
        places[count] = x[i];
        means[count++] = y[i];
        replicates = 1;
      }
    }
    knots = Arrays.copyOf(places, count);
    values = Arrays.copyOf(means, count);
    singleValued = agree;
  }

  public boolean isEmpty() {
    return knots.length == 0;
  }

  /** Whether all points at one x agree. */
  public boolean isSingleValued() {
    return singleValued;
  }

  /** Whether it has a value, and only one. */
  public boolean isConstant() {
    return !isEmpty() && singleValued && Arrays.stream(values).allMatch(v -> v == values[0]);
  }

  /** Where its slope may change. Shared: do not change it. */
  public double[] knots() {
    return knots;
  }

  public boolean covers(double x) {
    return !isEmpty() && x >= knots[0] && x <= knots[knots.length - 1];
  }

  /** The value at x. Beyond its ends those hold. NaN if it has no points. */
  public double at(double x) {
    if (isEmpty()) {
      return Double.NaN;
    }
    int left = Math.max(0, left(x));
    return values[left] + slope(x) * (x - knots[left]);
  }

  /** The slope just to the right of x. */
  public double slope(double x) {
    int left = left(x);
    return left < 0 || left == knots.length - 1
        ? 0
        : (values[left + 1] - values[left]) / (knots[left + 1] - knots[left]);
  }

  private int left(double x) {
    int found = Arrays.binarySearch(knots, x);
    return found >= 0 ? found : -found - 2;
  }
}
