package io.reflexfit.numeric;

import static io.reflexfit.numeric.Polynomials.E10;
import static io.reflexfit.numeric.Polynomials.E11;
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
import static io.reflexfit.numeric.ScalarLaneKernels.GREATEST_EXPONENT;
import static io.reflexfit.numeric.ScalarLaneKernels.LEAST_EXPONENT;
import static io.reflexfit.numeric.ScalarLaneKernels.MANTISSA;
import static io.reflexfit.numeric.ScalarLaneKernels.ONE_BITS;
import static io.reflexfit.numeric.ScalarLaneKernels.ROOT_HALF_BITS;
import static io.reflexfit.numeric.ScalarLaneKernels.ROUNDER_BITS;
import static io.reflexfit.numeric.ScalarLaneKernels.S11;
import static io.reflexfit.numeric.ScalarLaneKernels.S13;
import static io.reflexfit.numeric.ScalarLaneKernels.S15;
import static io.reflexfit.numeric.ScalarLaneKernels.S17;
import static io.reflexfit.numeric.ScalarLaneKernels.S3;
import static io.reflexfit.numeric.ScalarLaneKernels.S5;
import static io.reflexfit.numeric.ScalarLaneKernels.S7;
import static io.reflexfit.numeric.ScalarLaneKernels.S9;
import static io.reflexfit.numeric.ScalarLaneKernels.TURNS_PER_RADIAN;

import io.reflexfit.Internal;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The kernels in Vector API lanes. Sums take two vectors at a time, so neither waits. */
@Internal
public final class VectorLaneKernels implements LaneKernels {
  static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() <= WIDTH / 2
          ? DoubleVector.SPECIES_PREFERRED
          : DoubleVector.SPECIES_512;
  private static final int LANES = SPECIES.length();

  @Override
  public void exp(double[] in, double[] out, int count) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector infinity = DoubleVector.broadcast(SPECIES, Double.POSITIVE_INFINITY);
    DoubleVector least = DoubleVector.broadcast(SPECIES, LEAST_EXPONENT);
    DoubleVector greatest = DoubleVector.broadcast(SPECIES, GREATEST_EXPONENT);
    DoubleVector rounder = DoubleVector.broadcast(SPECIES, ROUNDER);
    DoubleVector log2e = DoubleVector.broadcast(SPECIES, LOG2_E);
    DoubleVector minusLn2 = DoubleVector.broadcast(SPECIES, -LN_2);
    DoubleVector c2 = DoubleVector.broadcast(SPECIES, E2);
    DoubleVector c3 = DoubleVector.broadcast(SPECIES, E3);
    DoubleVector c4 = DoubleVector.broadcast(SPECIES, E4);
    DoubleVector c5 = DoubleVector.broadcast(SPECIES, E5);
    DoubleVector c6 = DoubleVector.broadcast(SPECIES, E6);
    DoubleVector c7 = DoubleVector.broadcast(SPECIES, E7);
    DoubleVector c8 = DoubleVector.broadcast(SPECIES, E8);
    DoubleVector c9 = DoubleVector.broadcast(SPECIES, E9);
    DoubleVector c10 = DoubleVector.broadcast(SPECIES, E10);
    DoubleVector c11 = DoubleVector.broadcast(SPECIES, E11);
    for (int i = 0; i < count; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, in, i);
      // Cut off, since the powers of two of other exponents may be slow subnormals.
      DoubleVector cut = x.blend(least, x.lt(least));
      DoubleVector rounded = cut.fma(log2e, rounder);
      DoubleVector r = rounded.sub(rounder).fma(minusLn2, cut);
      DoubleVector p = r.fma(c11, c10).fma(r, c9).fma(r, c8).fma(r, c7).fma(r, c6).fma(r, c5);
      p = p.fma(r, c4).fma(r, c3).fma(r, c2).fma(r, one).fma(r, one);
      p.mul(
              rounded
                  .reinterpretAsLongs()
                  .add(1023)
                  .lanewise(VectorOperators.LSHL, MANTISSA_BITS)
                  .reinterpretAsDoubles())
          .blend(zero, x.lt(least))
          .blend(infinity, greatest.lt(x))
          .intoArray(out, i);
    }
  }

  @Override
  public void log(double[] in, double[] out, int count) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector infinity = DoubleVector.broadcast(SPECIES, Double.POSITIVE_INFINITY);
    DoubleVector ofZero = DoubleVector.broadcast(SPECIES, Double.NEGATIVE_INFINITY);
    DoubleVector ofNegative = DoubleVector.broadcast(SPECIES, Double.NaN);
    DoubleVector bias = DoubleVector.broadcast(SPECIES, ROUNDER + 1023);
    DoubleVector ln2 = DoubleVector.broadcast(SPECIES, LN_2);
    DoubleVector a1 = DoubleVector.broadcast(SPECIES, 2.0);
    DoubleVector a3 = DoubleVector.broadcast(SPECIES, 2.0 / 3);
    DoubleVector a5 = DoubleVector.broadcast(SPECIES, 2.0 / 5);
    DoubleVector a7 = DoubleVector.broadcast(SPECIES, 2.0 / 7);
    DoubleVector a9 = DoubleVector.broadcast(SPECIES, 2.0 / 9);
    DoubleVector a11 = DoubleVector.broadcast(SPECIES, 2.0 / 11);
    DoubleVector a13 = DoubleVector.broadcast(SPECIES, 2.0 / 13);
    DoubleVector a15 = DoubleVector.broadcast(SPECIES, 2.0 / 15);
    DoubleVector a17 = DoubleVector.broadcast(SPECIES, 2.0 / 17);
    DoubleVector a19 = DoubleVector.broadcast(SPECIES, 2.0 / 19);
    for (int i = 0; i < count; i += LANES) {
      DoubleVector x = DoubleVector.fromArray(SPECIES, in, i);
      LongVector shifted = x.reinterpretAsLongs().add(ONE_BITS - ROOT_HALF_BITS);
      DoubleVector power =
          shifted
              .lanewise(VectorOperators.LSHR, MANTISSA_BITS)
              .add(ROUNDER_BITS)
              .reinterpretAsDoubles()
              .sub(bias);
      DoubleVector mantissa = shifted.and(MANTISSA).add(ROOT_HALF_BITS).reinterpretAsDoubles();
      DoubleVector r = mantissa.sub(one).div(mantissa.add(one));
      DoubleVector s = r.mul(r);
      DoubleVector p = s.fma(a19, a17).fma(s, a15).fma(s, a13).fma(s, a11).fma(s, a9);
      p = p.fma(s, a7).fma(s, a5).fma(s, a3).fma(s, a1);
      x.blend(power.fma(ln2, p.mul(r)), x.lt(infinity))
          .blend(ofNegative, x.lt(zero))
          .blend(ofZero, x.eq(zero))
          .intoArray(out, i);
    }
  }

  @Override
  public void sweep(double[] matrices, int size, double[] work) {
    for (int p = 0; p < size - 1; p++) {
      divideByPivot(matrices, size, p, work);
      eliminate(matrices, size, p, work);
    }
  }

  /** Leaves the pivot's column in {@code work}: negated, and then divided. */
  private static void divideByPivot(double[] matrices, int size, int p, double[] work) {
    int pivot = (p * size + p) * WIDTH;
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      DoubleVector inverse =
          DoubleVector.broadcast(SPECIES, 1.0)
              .div(DoubleVector.fromArray(SPECIES, matrices, pivot + lane));
      for (int i = 0; i < size; i++) {
        int at = (Math.min(i, p) * size + Math.max(i, p)) * WIDTH + lane;
        DoubleVector entry = DoubleVector.fromArray(SPECIES, matrices, at);
        DoubleVector share = entry.mul(inverse);
        entry.neg().intoArray(work, i * WIDTH + lane);
        share.intoArray(matrices, at);
        share.intoArray(work, (size + i) * WIDTH + lane);
      }
      inverse.neg().intoArray(matrices, pivot + lane);
    }
  }

  private static void eliminate(double[] matrices, int size, int p, double[] work) {
    // One loop over the triangle: the JIT's set-up of a short counted loop costs more than its
    // body.
    for (int i = 0, j = 0; i < size; j = j + 1 < size ? j + 1 : ++i) {
      if (i != p && j != p) {
        int at = (i * size + j) * WIDTH;
        for (int lane = 0; lane < WIDTH; lane += LANES) {
          DoubleVector.fromArray(SPECIES, work, (size + i) * WIDTH + lane)
              .fma(
                  DoubleVector.fromArray(SPECIES, work, j * WIDTH + lane),
                  DoubleVector.fromArray(SPECIES, matrices, at + lane))
              .intoArray(matrices, at + lane);
        }
      }
    }
  }

  @Override
  public void sin(double[] in, double turns, double[] out, int count) {
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    DoubleVector two = DoubleVector.broadcast(SPECIES, 2.0);
    DoubleVector half = DoubleVector.broadcast(SPECIES, 0.5);
    DoubleVector rounder = DoubleVector.broadcast(SPECIES, ROUNDER);
    DoubleVector perRadian = DoubleVector.broadcast(SPECIES, TURNS_PER_RADIAN);
    DoubleVector shift = DoubleVector.broadcast(SPECIES, turns);
    DoubleVector turn = DoubleVector.broadcast(SPECIES, 2 * Math.PI);
    DoubleVector reversal = DoubleVector.broadcast(SPECIES, -8 * Math.PI);
    DoubleVector s3 = DoubleVector.broadcast(SPECIES, S3);
    DoubleVector s5 = DoubleVector.broadcast(SPECIES, S5);
    DoubleVector s7 = DoubleVector.broadcast(SPECIES, S7);
    DoubleVector s9 = DoubleVector.broadcast(SPECIES, S9);
    DoubleVector s11 = DoubleVector.broadcast(SPECIES, S11);
    DoubleVector s13 = DoubleVector.broadcast(SPECIES, S13);
    DoubleVector s15 = DoubleVector.broadcast(SPECIES, S15);
    DoubleVector s17 = DoubleVector.broadcast(SPECIES, S17);
    for (int i = 0; i < count; i += LANES) {
      DoubleVector whole = DoubleVector.fromArray(SPECIES, in, i).fma(perRadian, shift);
      DoubleVector part = whole.sub(whole.add(rounder).sub(rounder));
      DoubleVector mirror = part.fma(two, rounder).sub(rounder).mul(half);
      DoubleVector r = part.sub(mirror).mul(mirror.abs().fma(reversal, turn));
      DoubleVector s = r.mul(r);
      DoubleVector p = s.fma(s17, s15).fma(s, s13).fma(s, s11).fma(s, s9).fma(s, s7);
      p.fma(s, s5).fma(s, s3).fma(s, one).mul(r).intoArray(out, i);
    }
  }

  @Override
  public void dot(double[] a, double[] b, int count, double[] out, int at) {
    for (int lane = 0; lane < WIDTH; lane += 2 * LANES) {
      DoubleVector left = DoubleVector.zero(SPECIES);
      DoubleVector right = left;
      for (int i = lane; i < count; i += WIDTH) {
        left =
            DoubleVector.fromArray(SPECIES, a, i).fma(DoubleVector.fromArray(SPECIES, b, i), left);
        right =
            DoubleVector.fromArray(SPECIES, a, i + LANES)
                .fma(DoubleVector.fromArray(SPECIES, b, i + LANES), right);
      }
      left.intoArray(out, at + lane);
      right.intoArray(out, at + lane + LANES);
    }
  }

  @Override
  public void project(double[] lanes, double[] curve, double[] out, int at) {
    for (int lane = 0; lane < WIDTH; lane += 2 * LANES) {
      DoubleVector left = DoubleVector.zero(SPECIES);
      DoubleVector right = left;
      for (int row = 0; row < curve.length; row++) {
        DoubleVector value = DoubleVector.broadcast(SPECIES, curve[row]);
        left = DoubleVector.fromArray(SPECIES, lanes, row * WIDTH + lane).fma(value, left);
        right =
            DoubleVector.fromArray(SPECIES, lanes, row * WIDTH + lane + LANES).fma(value, right);
      }
      left.intoArray(out, at + lane);
      right.intoArray(out, at + lane + LANES);
    }
  }

  @Override
  public void weigh(double[] lanes, double[] weights) {
    for (int i = 0; i < weights.length * WIDTH; i += LANES) {
      DoubleVector.fromArray(SPECIES, lanes, i)
          .mul(DoubleVector.broadcast(SPECIES, weights[i / WIDTH]))
          .intoArray(lanes, i);
    }
  }

  @Override
  public void spread(double[] curve, int first, int rows, double[] out) {
    for (int i = 0; i < rows * WIDTH; i += LANES) {
      DoubleVector.broadcast(SPECIES, curve[first + i / WIDTH]).intoArray(out, i);
    }
  }

  @Override
  public void repeat(double[] values, double[] out, int count) {
    for (int lane = 0; lane < WIDTH; lane += LANES) {
      DoubleVector part = DoubleVector.fromArray(SPECIES, values, lane);
      for (int i = lane; i < count; i += WIDTH) {
        part.intoArray(out, i);
      }
    }
  }
}
