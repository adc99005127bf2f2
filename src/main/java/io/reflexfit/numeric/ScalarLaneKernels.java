package io.reflexfit.numeric;

import static io.reflexfit.numeric.Polynomials.E10;
import static io.reflexfit.numeric.Polynomials.E11;
import static io.reflexfit.numeric.Polynomials.E12;
import static io.reflexfit.numeric.Polynomials.E2;
import static io.reflexfit.numeric.Polynomials.E3;
import static io.reflexfit.numeric.Polynomials.E4;
import static io.reflexfit.numeric.Polynomials.E5;
import static io.reflexfit.numeric.Polynomials.E6;
import static io.reflexfit.numeric.Polynomials.E7;
import static io.reflexfit.numeric.Polynomials.E8;
import static io.reflexfit.numeric.Polynomials.E9;
import static io.reflexfit.numeric.Polynomials.LN_2;
import static io.reflexfit.numeric.Polynomials.LOG2_E;
import static io.reflexfit.numeric.Polynomials.MANTISSA_BITS;
import static io.reflexfit.numeric.Polynomials.ROUNDER;

import java.util.Arrays;

/** The plain twin of {@link VectorLaneKernels}. */
final class ScalarLaneKernels implements LaneKernels {
  static final double LEAST_EXPONENT = -300;
  static final double GREATEST_EXPONENT = 709;
  static final double TURNS_PER_RADIAN = 0.5 / Math.PI;

  /** Taking these from a double's bits leaves its exponent, for a mantissa from √½ to √2. */
  static final long ROOT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));

  static final long ONE_BITS = Double.doubleToRawLongBits(1);
  static final long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);
  static final long MANTISSA = (1L << MANTISSA_BITS) - 1;

  /** The Taylor coefficients of the sine, by power. */
  static final double S3 = -E3;

  static final double S5 = E5;
  static final double S7 = -E7;
  static final double S9 = E9;
  static final double S11 = -E11;
  static final double S13 = E12 / 13;
  static final double S15 = -S13 / (14 * 15);
  static final double S17 = -S15 / (16 * 17);

  /** Loads the vector class on first use, which a small job never makes. */
  static final class Fastest {
    static final LaneKernels KERNELS =
        VectorModule.choose("io.reflexfit.numeric.VectorLaneKernels", LaneKernels.class, PLAIN);

    private Fastest() {}
  }

  @Override
  public void exp(double[] in, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      double x = in[i];
      double rounded = Math.fma(x, LOG2_E, ROUNDER);
      double r = Math.fma(rounded - ROUNDER, -LN_2, x);
      double p = Math.fma(Math.fma(Math.fma(Math.fma(r, E11, E10), r, E9), r, E8), r, E7);
      p = Math.fma(Math.fma(Math.fma(Math.fma(p, r, E6), r, E5), r, E4), r, E3);
      p = Math.fma(Math.fma(Math.fma(p, r, E2), r, 1), r, 1);
      long power = (Double.doubleToRawLongBits(rounded) + 1023) << MANTISSA_BITS;
      out[i] =
          x < LEAST_EXPONENT
              ? 0
              : x > GREATEST_EXPONENT
                  ? Double.POSITIVE_INFINITY
                  : p * Double.longBitsToDouble(power);
    }
  }

  @Override
  public void log(double[] in, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      double x = in[i];
      long shifted = Double.doubleToRawLongBits(x) + (ONE_BITS - ROOT_HALF_BITS);
      double power =
          Double.longBitsToDouble((shifted >>> MANTISSA_BITS) + ROUNDER_BITS) - (ROUNDER + 1023);
      double mantissa = Double.longBitsToDouble((shifted & MANTISSA) + ROOT_HALF_BITS);
      // ln m = 2 atanh((m − 1) / (m + 1)), whose series is short.
      double r = (mantissa - 1) / (mantissa + 1);
      double s = r * r;
      double p =
          Math.fma(
              Math.fma(Math.fma(Math.fma(s, 2.0 / 19, 2.0 / 17), s, 2.0 / 15), s, 2.0 / 13),
              s,
              2.0 / 11);
      p =
          Math.fma(
              Math.fma(
                  Math.fma(Math.fma(Math.fma(p, s, 2.0 / 9), s, 2.0 / 7), s, 2.0 / 5), s, 2.0 / 3),
              s,
              2);
      out[i] =
          x == 0
              ? Double.NEGATIVE_INFINITY
              : x < 0
                  ? Double.NaN
                  : x < Double.POSITIVE_INFINITY ? Math.fma(power, LN_2, p * r) : x;
    }
  }

  @Override
  public void sweep(double[] matrices, int size, double[] work) {
    for (int p = 0; p < size - 1; p++) {
      int pivot = (p * size + p) * WIDTH;
      for (int lane = 0; lane < WIDTH; lane++) {
        double inverse = 1 / matrices[pivot + lane];
        for (int i = 0; i < size; i++) {
          int at = (Math.min(i, p) * size + Math.max(i, p)) * WIDTH + lane;
          work[i * WIDTH + lane] = -matrices[at];
          matrices[at] *= inverse;
          work[(size + i) * WIDTH + lane] = matrices[at];
        }
        matrices[pivot + lane] = -inverse;
      }
      for (int i = 0; i < size; i++) {
        for (int j = i; i != p && j < size; j++) {
          for (int lane = 0; j != p && lane < WIDTH; lane++) {
            int at = (i * size + j) * WIDTH + lane;
            matrices[at] =
                Math.fma(work[(size + i) * WIDTH + lane], work[j * WIDTH + lane], matrices[at]);
          }
        }
      }
    }
  }

  @Override
  public void sin(double[] in, double turns, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      double whole = Math.fma(in[i], TURNS_PER_RADIAN, turns);
      double part = whole - ((whole + ROUNDER) - ROUNDER);
      // Mirrors the outer quarters of the turn, so that the series needs few terms.
      double mirror = (Math.fma(part, 2, ROUNDER) - ROUNDER) * 0.5;
      double r = (part - mirror) * Math.fma(Math.abs(mirror), -8 * Math.PI, 2 * Math.PI);
      double s = r * r;
      double p = Math.fma(Math.fma(Math.fma(Math.fma(s, S17, S15), s, S13), s, S11), s, S9);
      out[i] = Math.fma(Math.fma(Math.fma(Math.fma(p, s, S7), s, S5), s, S3), s, 1) * r;
    }
  }

  @Override
  public void dot(double[] a, double[] b, int count, double[] out, int at) {
    Arrays.fill(out, at, at + WIDTH, 0);
    for (int row = 0; row < count; row += WIDTH) {
      for (int lane = 0; lane < WIDTH; lane++) {
        out[at + lane] = Math.fma(a[row + lane], b[row + lane], out[at + lane]);
      }
    }
  }

  @Override
  public void project(double[] lanes, double[] curve, double[] out, int at) {
    Arrays.fill(out, at, at + WIDTH, 0);
    for (int row = 0; row < curve.length; row++) {
      for (int lane = 0; lane < WIDTH; lane++) {
        out[at + lane] = Math.fma(lanes[row * WIDTH + lane], curve[row], out[at + lane]);
      }
    }
  }

  @Override
  public void weigh(double[] lanes, double[] weights) {
    for (int i = 0; i < weights.length * WIDTH; i++) {
      lanes[i] *= weights[i / WIDTH];
    }
  }

  @Override
  public void spread(double[] curve, int first, int rows, double[] out) {
    for (int row = 0; row < rows; row++) {
      Arrays.fill(out, row * WIDTH, (row + 1) * WIDTH, curve[first + row]);
    }
  }

  @Override
  public void repeat(double[] values, double[] out, int count) {
    for (int row = 0; row < count; row += WIDTH) {
      System.arraycopy(values, 0, out, row, WIDTH);
    }
  }
}
