package io.reflexfit.models.formula;

import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.gamma.Trigamma;

/** The functions that {@link Math} lacks, each to nearly the last digit. */
final class SpecialFunctions {
  static final double TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);

  private static final double LN_2 = Math.log(2);
  private static final double HUGE = 1e9;
  private static final double ERFC_UNDERFLOW = 27.3;
  private static final double ERF_SATURATES = 6;
  private static final double SERIES_LIMIT = 0.5;
  private static final int SERIES_TERMS = 13;

  /** The trapezoid rule for erfc errs by exp(-π²/h²), which is 7e-18 at this step. */
  private static final double STEP = 0.5;

  private static final double[] GAUSSIAN =
      IntStream.range(0, 14).mapToDouble(k -> Math.exp(-k * k * STEP * STEP)).toArray();

  private SpecialFunctions() {}

  static double erf(double x) {
    if (!(Math.abs(x) < SERIES_LIMIT)) {
      return Math.copySign(1 - erfc(Math.abs(x)), x);
    }
    double sum = 0;
    for (int k = SERIES_TERMS; k >= 0; k--) {
      sum = 1.0 / (2 * k + 1) - sum * x * x / (k + 1);
    }
    return TWO_OVER_ROOT_PI * x * sum;
  }

  /** The trapezoid rule on (2x/π) exp(-x²) ∫ exp(-t²) / (t² + x²) dt, less its pole's share. */
  static double erfc(double x) {
    if (x < SERIES_LIMIT) {
      return x < -ERF_SATURATES ? 2 : 1 - erf(x);
    }
    if (x > ERFC_UNDERFLOW) {
      return 0;
    }
    double pole = x < Math.PI / STEP ? 2 / Math.expm1(2 * Math.PI * x / STEP) : 0;
    return Math.exp(-x * x) * scaledErfc(x) - pole;
  }

  /** exp(x²) erfc(x), for an x beyond the pole's reach, which ends at 2π. */
  static double scaledErfc(double x) {
    double square = x * x;
    double sum = 0.5 / square;
    for (int k = 1; k < GAUSSIAN.length; k++) {
      sum += GAUSSIAN[k] / (k * k * STEP * STEP + square);
    }
    return 2 * STEP * x / Math.PI * sum;
  }

  /** A derivative of sin(t) / t. */
  static double sinc(double t, int order) {
    if (Math.abs(t) < 1) {
      double sum = 0;
      double term = 1;
      // The integral of s^order cos(s t + order π/2) from 0 to 1, term by term.
      for (int k = 0; k < 2 * SERIES_TERMS; k++) {
        sum += (k + order) % 2 == 1 ? 0 : ((k + order) % 4 == 0 ? term : -term) / (k + order + 1);
        term *= t / (k + 1);
      }
      return sum;
    }
    double value = Math.sin(t) / t;
    for (int m = 1; m <= order; m++) {
      double wave = m % 2 == 1 ? Math.cos(t) : Math.sin(t);
      value = ((m % 4 < 2 ? wave : -wave) - m * value) / t;
    }
    return value;
  }

  /** ln |Γ(x)|, or its first or second derivative. */
  static double logGamma(double x, int order) {
    if (x <= 0) {
      double angle = Math.PI * (x - Math.rint(x));
      double sine = Math.abs(Math.sin(angle));
      return switch (order) {
        case 0 -> Math.log(Math.PI / sine) - logGamma(1 - x, 0);
        case 1 -> logGamma(1 - x, 1) - Math.PI / Math.tan(angle);
        default -> Math.PI * Math.PI / (sine * sine) - logGamma(1 - x, 2);
      };
    }
    return switch (order) {
      case 0 -> LogGamma.value(x);
      case 1 -> Digamma.value(x);
      default -> Trigamma.value(x);
    };
  }

  static double gammaSign(double x) {
    return x >= 0 || Math.floor(x) % 2 == 0 ? 1 : -1;
  }

  /** Exact at the powers of two. */
  static double log2(double x) {
    int exponent = x > 0.5 && x < 2 ? 0 : Math.getExponent(x);
    return exponent + Math.log(Math.scalb(x, -exponent)) / LN_2;
  }

  static double asinh(double x) {
    double a = Math.abs(x);
    return Math.copySign(
        a > HUGE ? Math.log(a) + LN_2 : Math.log1p(a + a * a / (1 + Math.sqrt(1 + a * a))), x);
  }

  static double acosh(double x) {
    return x > HUGE ? Math.log(x) + LN_2 : Math.log1p(x - 1 + Math.sqrt(x - 1) * Math.sqrt(x + 1));
  }

  static double atanh(double x) {
    return 0.5 * (Math.log1p(x) - Math.log1p(-x));
  }
}
