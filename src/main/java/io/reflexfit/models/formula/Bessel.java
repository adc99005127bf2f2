package io.reflexfit.models.formula;

import java.util.Arrays;

/** Bessel functions of small whole orders, negative ones too. */
final class Bessel {
  /** From here on, Hankel's series reach the last digit. */
  private static final double FAR = 25;

  /** Below this, the first term of a power series does. */
  private static final double TINY = 1e-9;

  private static final double EULER_GAMMA = 0.5772156649015329;
  private static final double NEGLIGIBLE = 1e-17;
  private static final int HANKEL_TERMS = 30;

  private Bessel() {}

  static double j(int n, double x) {
    if (n < 0 || x < 0) {
      return (n % 2 == 0 || (n < 0 && x < 0) ? 1 : -1) * j(Math.abs(n), Math.abs(x));
    }
    return x < TINY ? firstTerm(n, x) : x < FAR ? descending(x)[n] : hankel(n, x, 0);
  }

  static double y(int n, double x) {
    if (n < 0) {
      return (n % 2 == 0 ? 1 : -1) * y(-n, x);
    }
    if (n > 1) {
      return 2 * (n - 1) / x * y(n - 1, x) - y(n - 2, x);
    }
    double log = Math.log(x / 2) + EULER_GAMMA;
    if (!(x >= TINY && x < FAR)) {
      return x >= FAR ? hankel(n, x, 1) : 2 / Math.PI * (n == 0 || x < 0 ? log : -1 / x);
    }
    // Neumann's series for Y0, and its derivative.
    double[] j = descending(x);
    double sum = 0;
    for (int k = 1; 2 * k + 1 < j.length; k++) {
      sum += (k % 2 == 0 ? 1.0 : -1.0) / k * (n == 0 ? -2 * j[2 * k] : j[2 * k - 1] - j[2 * k + 1]);
    }
    return 2 / Math.PI * (log * j[n] + sum - (n == 0 ? 0 : j[0] / x));
  }

  /** exp(-|x|) I(x). */
  static double scaledI(int order, double x) {
    int n = Math.abs(order);
    double size = Math.abs(x);
    double sum = 0;
    if (size < FAR) {
      double term = firstTerm(n, size);
      for (int k = 1; term > NEGLIGIBLE * sum; k++) {
        sum += term;
        term *= size * size / (4 * k * (k + n));
      }
      sum *= Math.exp(-size);
    } else {
      double term = 1 / Math.sqrt(2 * Math.PI * size);
      for (int k = 1; k <= HANKEL_TERMS; k++) {
        sum += term;
        term *= -hankelRatio(n, k, size);
      }
    }
    return x < 0 && n % 2 == 1 ? -sum : sum;
  }

  /** exp(x) K(x), by the trapezoid rule on ∫ exp(-x (cosh t - 1)) cosh(n t) dt. */
  static double scaledK(int n, double x) {
    if (!(x > 0 && x < Double.POSITIVE_INFINITY)) {
      return x == 0 ? Double.POSITIVE_INFINITY : x > 0 ? 0 : Double.NaN;
    }
    double step = Math.min(0.2, 0.5 / Math.sqrt(x));
    double sum = 0.5;
    double term = 1;
    for (int k = 1; term > NEGLIGIBLE * sum; k++) {
      double half = Math.sinh(k * step / 2);
      double decay = -2 * x * half * half;
      term = (Math.exp(decay + n * k * step) + Math.exp(decay - n * k * step)) / 2;
      sum += term;
    }
    return step * sum;
  }

  private static double firstTerm(int n, double x) {
    double term = 1;
    for (int k = 1; k <= n; k++) {
      term *= x / (2 * k);
    }
    return term;
  }

  /** J of every order that counts, by Miller's downward recurrence. */
  private static double[] descending(double x) {
    int top = 2 * (int) (5 + 0.5 * x + 4 * Math.cbrt(x));
    double[] j = new double[top + 2];
    j[top] = 1;
    double sum = 0;
    for (int n = top; n > 0; n--) {
      j[n - 1] = 2 * n / x * j[n] - j[n + 1];
      sum += n % 2 == 0 ? 2 * j[n] : 0;
    }
    double norm = sum + j[0];
    Arrays.setAll(j, n -> j[n] / norm);
    return j;
  }

  /** J for a lag of 0 quarter turns, and Y for 1. */
  private static double hankel(int n, double x, int lag) {
    // The wave cos(x - π/4), at each quarter turn later.
    double along = Math.cos(x) + Math.sin(x);
    double across = Math.cos(x) - Math.sin(x);
    double[] wave = {along, across, -along, -across};
    double term = 1 / Math.sqrt(Math.PI * x);
    double sum = 0;
    for (int k = 0; k < HANKEL_TERMS; k++) {
      sum += term * wave[Math.floorMod(k - n - lag, 4)];
      term *= hankelRatio(n, k + 1, x);
    }
    return sum;
  }

  private static double hankelRatio(int n, int k, double x) {
    return (4 * n * n - (2 * k - 1) * (2 * k - 1)) / (8 * k * x);
  }
}
