package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels in Vector API lanes. */
@Internal
public final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int TILE_ROWS = 4;

  /** So many rows of a radar's simplex stay in the first-level cache. */
  private static final int CACHED_ROWS = 80;

  @Override
  public void exp(double[] values, int length) {
    VectorPolynomials.exp(values, Dense.padded(length));
  }

  @Override
  public void cosSquared(double[] values, int length) {
    VectorPolynomials.cosSquared(values, Dense.padded(length));
  }

  @Override
  public void gram(Dense matrix, Dense out) {
    int stride = matrix.stride();
    out.resize(stride, matrix.columns());
    out.clear();
    for (int row = 0; row < matrix.rows(); row += CACHED_ROWS) {
      int end = Math.min(matrix.rows(), row + CACHED_ROWS) * stride;
      for (int i = 0; i < matrix.columns(); i += TILE_ROWS) {
        for (int j = i - i % (2 * LANES); j < matrix.columns(); j += 2 * LANES) {
          addTile(matrix.data(), row * stride, end, stride, i, j, out.data());
        }
      }
    }
    ScalarKernels.mirror(out, matrix.columns());
  }

  /** Four rows by two vectors of the product, held in registers. */
  private static void addTile(
      double[] data, int start, int end, int stride, int i, int j, double[] out) {
    int at = i * stride + j;
    DoubleVector left0 = DoubleVector.fromArray(SPECIES, out, at);
    DoubleVector right0 = DoubleVector.fromArray(SPECIES, out, at + LANES);
    DoubleVector left1 = DoubleVector.fromArray(SPECIES, out, at + stride);
    DoubleVector right1 = DoubleVector.fromArray(SPECIES, out, at + stride + LANES);
    DoubleVector left2 = DoubleVector.fromArray(SPECIES, out, at + 2 * stride);
    DoubleVector right2 = DoubleVector.fromArray(SPECIES, out, at + 2 * stride + LANES);
    DoubleVector left3 = DoubleVector.fromArray(SPECIES, out, at + 3 * stride);
    DoubleVector right3 = DoubleVector.fromArray(SPECIES, out, at + 3 * stride + LANES);
    for (int row = start; row < end; row += stride) {
      DoubleVector left = DoubleVector.fromArray(SPECIES, data, row + j);
      DoubleVector right = DoubleVector.fromArray(SPECIES, data, row + j + LANES);
      DoubleVector factor = DoubleVector.broadcast(SPECIES, data[row + i]);
      left0 = left.fma(factor, left0);
      right0 = right.fma(factor, right0);
      factor = DoubleVector.broadcast(SPECIES, data[row + i + 1]);
      left1 = left.fma(factor, left1);
      right1 = right.fma(factor, right1);
      factor = DoubleVector.broadcast(SPECIES, data[row + i + 2]);
      left2 = left.fma(factor, left2);
      right2 = right.fma(factor, right2);
      factor = DoubleVector.broadcast(SPECIES, data[row + i + 3]);
      left3 = left.fma(factor, left3);
      right3 = right.fma(factor, right3);
    }
    left0.intoArray(out, at);
    right0.intoArray(out, at + LANES);
    left1.intoArray(out, at + stride);
    right1.intoArray(out, at + stride + LANES);
    left2.intoArray(out, at + 2 * stride);
    right2.intoArray(out, at + 2 * stride + LANES);
    left3.intoArray(out, at + 3 * stride);
    right3.intoArray(out, at + 3 * stride + LANES);
  }

  @Override
  public void addRows(Dense matrix, int count, double[] factors, int from, double[] out, int at) {
    for (int j = from - from % Dense.PADDING; j < matrix.stride(); j += 2 * LANES) {
      addStrip(matrix.data(), j, matrix.stride(), count, factors, out, at + j);
    }
  }

  @Override
  public void times(BandedRows rows, Dense matrix, Dense out, int outRow) {
    int stride = matrix.stride();
    Arrays.fill(out.data(), outRow * stride, (outRow + rows.size()) * stride, 0);
    for (int row = 0; row < rows.size(); row++) {
      double[] weights = rows.weights()[row];
      int first = rows.first()[row] * stride;
      int at = (outRow + row) * stride;
      for (int j = 0; j < stride; j += 2 * LANES) {
        addStrip(matrix.data(), first + j, stride, weights.length, weights, out.data(), at + j);
      }
    }
  }

  /** Two vectors of a sum of rows. Even and odd rows add up apart, so that neither waits. */
  private static void addStrip(
      double[] data, int first, int stride, int count, double[] factors, double[] out, int at) {
    DoubleVector left = DoubleVector.fromArray(SPECIES, out, at);
    DoubleVector right = DoubleVector.fromArray(SPECIES, out, at + LANES);
    DoubleVector oddLeft = DoubleVector.zero(SPECIES);
    DoubleVector oddRight = oddLeft;
    int start = first;
    int paired = count & -2;
    for (int row = 0; row != paired; row += 2, start += 2 * stride) {
      DoubleVector factor = DoubleVector.broadcast(SPECIES, factors[row]);
      left = DoubleVector.fromArray(SPECIES, data, start).fma(factor, left);
      right = DoubleVector.fromArray(SPECIES, data, start + LANES).fma(factor, right);
      factor = DoubleVector.broadcast(SPECIES, factors[row + 1]);
      oddLeft = DoubleVector.fromArray(SPECIES, data, start + stride).fma(factor, oddLeft);
      oddRight =
          DoubleVector.fromArray(SPECIES, data, start + stride + LANES).fma(factor, oddRight);
    }
    if (paired < count) {
      DoubleVector factor = DoubleVector.broadcast(SPECIES, factors[paired]);
      left = DoubleVector.fromArray(SPECIES, data, start).fma(factor, left);
      right = DoubleVector.fromArray(SPECIES, data, start + LANES).fma(factor, right);
    }
    left.add(oddLeft).intoArray(out, at);
    right.add(oddRight).intoArray(out, at + LANES);
  }

  @Override
  public void filter(
      Dense matrix, int first, int count, double[] weights, double[] lagged, double[] offsets) {
    double[] data = matrix.data();
    int stride = matrix.stride();
    for (int i = count - 1; i >= 0; i--) {
      DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[i]);
      DoubleVector offset = DoubleVector.broadcast(SPECIES, -offsets[i]);
      int start = (first + i) * stride;
      for (int j = 0; j < stride; j += LANES) {
        DoubleVector.fromArray(SPECIES, data, start + j)
            .fma(weight, offset)
            .intoArray(data, start + j);
      }
      if (lagged[i] != 0) {
        addPreviousRow(data, start, stride, -lagged[i]);
      }
    }
  }

  private static void addPreviousRow(double[] data, int start, int stride, double factor) {
    for (int at = start; at < start + stride; at += LANES) {
      DoubleVector.fromArray(SPECIES, data, at - stride)
          .fma(DoubleVector.broadcast(SPECIES, factor), DoubleVector.fromArray(SPECIES, data, at))
          .intoArray(data, at);
    }
  }

  @Override
  public void columnSquares(Dense matrix, double[] out) {
    int stride = matrix.stride();
    for (int j = 0; j < stride; j += LANES) {
      DoubleVector sum = DoubleVector.zero(SPECIES);
      for (int row = 0; row < matrix.rows(); row++) {
        DoubleVector value = DoubleVector.fromArray(SPECIES, matrix.data(), row * stride + j);
        sum = value.fma(value, sum);
      }
      sum.intoArray(out, j);
    }
  }
}
