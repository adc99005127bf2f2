package io.reflexfit.numeric;

import io.reflexfit.Internal;

/** Sums over plain arrays, in four interleaved parts so that no addition waits for the last. */
@Internal
public final class Sums {
  /** From here on, vectors pay. */
  private static final int LONG = 256;

  private Sums() {}

  /** The dot product, over the length of {@code a}. */
  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  public static double squares(double[] values) {
    return dot(values, values, values.length);
  }

  public static double dot(double[] a, double[] b, int length) {
    int done = length < LONG ? 0 : length - length % Dense.PADDING;
    double first = done == 0 ? 0 : Kernels.FASTEST.dot(a, b, done);
    double second = 0;
    double third = 0;
    double fourth = 0;
    int whole = length & -4;
    for (int i = done; i < whole; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (int i = whole; i < length; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }
}
