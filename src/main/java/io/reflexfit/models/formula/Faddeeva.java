package io.reflexfit.models.formula;

import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfcx;

/** w(z) = exp(-z²) erfc(-iz) and its derivatives, on and above the real axis. */
final class Faddeeva {
  /** Beyond this |z|², the asymptotic series reaches the last digit. */
  private static final double FAR = 64;

  private static final int MOST_TERMS = 30;

  /** The trapezoid rule errs by exp(-π²/h²), which is 7e-18 at this step. */
  private static final double STEP = 0.5;

  /** exp(-t²) at every half step. */
  private static final double[] GAUSSIAN =
      IntStream.range(0, 28).mapToDouble(k -> Math.exp(-k * k * STEP * STEP / 4)).toArray();

  private Faddeeva() {}

  /** A derivative of exp(x²) erfc(x), which is w(ix). */
  static double erfcx(double x, int order) {
    if (order > 0 && x > 0) {
      // Each derivative by x brings a factor i.
      return part(0, x, order, order % 2 == 1) * (order % 4 == 1 || order % 4 == 2 ? -1 : 1);
    }
    double before = 0;
    double value = Erfcx.value(x);
    for (int m = 0; m < order; m++) {
      double next = 2 * x * value + (m == 0 ? -SpecialFunctions.TWO_OVER_ROOT_PI : 2 * m * before);
      before = value;
      value = next;
    }
    return value;
  }

  /** The real or the imaginary part of a derivative of w(x + iy). */
  static double part(double x, double y, int order, boolean imaginary) {
    if (!(y >= 0)) {
      return Double.NaN;
    }
    return x * x + y * y > FAR ? far(x, y, order, imaginary) : near(x, y, order, imaginary);
  }

  /** The trapezoid rule on (i/π) ∫ exp(-t²) / (z - t) dt, with the nodes that keep clear of x. */
  private static double near(double x, double y, int order, boolean imaginary) {
    boolean midpoints = Math.abs(x / STEP - Math.rint(x / STEP)) < 0.25;
    double squareRe = x * x - y * y;
    double squareIm = 2 * x * y;
    double sumRe = 0;
    double sumIm = 0;
    for (int k = midpoints ? 1 : 0; k < GAUSSIAN.length; k += 2) {
      double gap = squareRe - k * k * STEP * STEP / 4;
      double weight = (k == 0 ? 0.5 : GAUSSIAN[k]) / (gap * gap + squareIm * squareIm);
      sumRe += weight * gap;
      sumIm -= weight * squareIm;
    }
    double re = -2 * STEP / Math.PI * (x * sumIm + y * sumRe);
    double im = 2 * STEP / Math.PI * (x * sumRe - y * sumIm);
    if (y < Math.PI / STEP) {
      // The pole's share, 2 exp(-z²) / (1 ± exp(-2πiz/h)).
      double growth = (midpoints ? 1 : -1) * Math.exp(2 * Math.PI * y / STEP);
      double belowRe = 1 + growth * Math.cos(2 * Math.PI * x / STEP);
      double belowIm = -growth * Math.sin(2 * Math.PI * x / STEP);
      double size = 2 * Math.exp(-squareRe) / (belowRe * belowRe + belowIm * belowIm);
      double cos = Math.cos(squareIm);
      double sin = Math.sin(squareIm);
      re += size * (cos * belowRe - sin * belowIm);
      im -= size * (sin * belowRe + cos * belowIm);
    }
    double beforeRe = 0;
    double beforeIm = 0;
    for (int m = 0; m < order; m++) {
      double nextRe = -2 * (x * re - y * im + m * beforeRe);
      double nextIm =
          -2 * (x * im + y * re + m * beforeIm) + (m == 0 ? SpecialFunctions.TWO_OVER_ROOT_PI : 0);
      beforeRe = re;
      beforeIm = im;
      re = nextRe;
      im = nextIm;
    }
    return imaginary ? im : re;
  }

  /**
   * (i/√π) Σ (2k-1)!! / 2^k / z^(2k+1), derived term by term, since the recurrence would cancel.
   */
  private static double far(double x, double y, int order, boolean imaginary) {
    double squares = x * x + y * y;
    if (Double.isInfinite(squares)) {
      return 0;
    }
    double inverseRe = x / squares;
    double inverseIm = -y / squares;
    double termRe = inverseRe;
    double termIm = inverseIm;
    for (int m = 1; m <= order; m++) {
      double re = -m * (termRe * inverseRe - termIm * inverseIm);
      termIm = -m * (termRe * inverseIm + termIm * inverseRe);
      termRe = re;
    }
    double stepRe = inverseRe * inverseRe - inverseIm * inverseIm;
    double stepIm = 2 * inverseRe * inverseIm;
    double sum = 0;
    double size = 1;
    for (int k = 0; k < MOST_TERMS && size > 1e-18; k++) {
      sum += imaginary ? termRe : -termIm;
      double factor = (2.0 * k + 1 + order) * (2.0 * k + 2 + order) / (4 * (k + 1));
      double re = factor * (termRe * stepRe - termIm * stepIm);
      termIm = factor * (termRe * stepIm + termIm * stepRe);
      termRe = re;
      size *= factor / squares;
    }
    // On the axis the series has no real part, and the Gaussian tail is all that there is.
    double tail = order == 0 && !imaginary && y < 1e-6 ? Math.exp(-x * x) : 0;
    return sum / Math.sqrt(Math.PI) + tail;
  }
}
