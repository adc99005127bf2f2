package io.reflexfit.models.formula;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Convolutions on one observation's rows. The input is linear between those rows, the knots, and a
 * point that is none of them, as in a prediction, is a further place on the same grid.
 */
final class Convolver {
  /** A kernel that is no sum of exponentials takes time as the square of this. */
  static final int MOST_GENERAL_POINTS = 10_000;

  /** Steps that differ by less than this share are the same but for rounding. */
  private static final double SAME_STEP = 1e-10;

  private static final int SERIES_TERMS = 18;

  private final double[] x;
  private final boolean[] knot;
  private final int first;
  private final int last;
  private final double[] input;
  private final boolean even;

  /** For a grid in rising order. Outside its knots the result is NaN. */
  Convolver(double[] x, boolean[] knot) {
    this.x = x;
    this.knot = knot;
    int[] knots = IntStream.range(0, x.length).filter(i -> knot[i]).toArray();
    first = knots.length == 0 ? 0 : knots[0];
    int end = knots.length == 0 ? -1 : knots[knots.length - 1];
    while (end >= 0 && end + 1 < x.length && x[end + 1] == x[end]) {
      end++;
    }
    last = end;
    input = new double[x.length];
    double step = last > first ? span() / (last - first) : 0;
    even =
        IntStream.rangeClosed(first, last)
            .allMatch(i -> Math.abs(x[i] - x[first] - (i - first) * step) < SAME_STEP * step);
  }

  /** The longest lag. */
  double span() {
    return last > first ? x[last] - x[first] : 0;
  }

  /** The first knot's place on the grid. */
  int first() {
    return first;
  }

  /** Convolves with t^power exp(-rate t) exactly, carrying each lower power along too. */
  void decay(double[] u, double rate, int power, double[] out) {
    begin(u, out);
    double[] sums = new double[power + 1];
    double[] moments = new double[power + 2];
    double step = Double.NaN;
    double kept = 1;
    for (int i = first + 1; i <= last; i++) {
      double h = x[i] - x[i - 1];
      if (!(Math.abs(h - step) <= SAME_STEP * h)) {
        step = h;
        kept = moments(rate * h, moments);
      }
      // Taylor's shift turns the powers of t into those of t + h.
      for (int pass = 0; pass < power; pass++) {
        for (int m = power; m > pass; m--) {
          sums[m] += h * sums[m - 1];
        }
      }
      double length = h;
      for (int m = 0; m <= power; m++) {
        double fresh = input[i] * moments[m] + (input[i - 1] - input[i]) * moments[m + 1];
        sums[m] = kept * sums[m] + length * fresh;
        length *= h;
      }
      out[i] = sums[power];
    }
  }

  /** Writes ∫ s^m exp(-z s) ds from 0 to 1 for each m, and returns exp(-z). */
  private static double moments(double z, double[] moments) {
    double kept = Math.exp(-z);
    int top = moments.length - 1;
    if (Math.abs(z) >= 1) {
      for (int m = 0; m <= top; m++) {
        moments[m] = ((m == 0 ? 1 : m * moments[m - 1]) - kept) / z;
      }
      return kept;
    }
    double sum = 0;
    double term = 1.0 / (top + 1);
    for (int k = 1; k <= SERIES_TERMS && Math.abs(term) > 1e-18; k++) {
      sum += term;
      term *= z / (top + 1 + k);
    }
    moments[top] = kept * sum;
    for (int m = top; m > 0; m--) {
      moments[m - 1] = (z * moments[m] + kept) / m;
    }
    return kept;
  }

  /** The input is a sum of steps and ramps, which answer with the kernel's two integrals. */
  void general(double[] u, KernelIntegrals kernel, double[] out) {
    begin(u, out);
    double[] ramp = new double[even ? last - first + 1 : 0];
    Arrays.setAll(ramp, k -> kernel.second(x[first + k] - x[first]));
    double slope = 0;
    for (int j = first; j < last; j++) {
      boolean stands = x[j + 1] == x[j];
      double jump = (j == first ? input[j] : 0) + (stands ? input[j + 1] - input[j] : 0);
      double next = stands ? slope : (input[j + 1] - input[j]) / (x[j + 1] - x[j]);
      for (int i = j + 1; jump != 0 && i <= last; i++) {
        out[i] += jump * kernel.first(x[i] - x[j]);
      }
      double bend = next - slope;
      for (int i = j + 1; bend != 0 && i <= last; i++) {
        out[i] += bend * (even ? ramp[i - j] : kernel.second(x[i] - x[j]));
      }
      slope = next;
    }
  }

  /** Takes the input from its values at the knots, and clears the result. */
  private void begin(double[] u, double[] out) {
    Arrays.fill(out, 0, x.length, Double.NaN);
    Arrays.fill(out, first, last + 1, 0);
    for (int i = first, left = first, right = first; i <= last; i++) {
      left = knot[i] ? i : left;
      while (right < last && (right < i || !knot[right])) {
        right++;
      }
      input[i] =
          x[i] == x[left]
              ? u[left]
              : u[left] + (u[right] - u[left]) * (x[i] - x[left]) / (x[right] - x[left]);
    }
  }
}
