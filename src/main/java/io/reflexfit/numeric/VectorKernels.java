package io.reflexfit.numeric;

import static io.reflexfit.numeric.SparseRows.BLOCK;

import io.reflexfit.Internal;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The kernels in Vector API lanes. */
@Internal
public final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() <= BLOCK
          ? DoubleVector.SPECIES_PREFERRED
          : DoubleVector.SPECIES_512;
  private static final int LANES = SPECIES.length();
  private static final int TILE_ROWS = 4;
  private static final int TALL_ROWS = 8;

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
  public double dot(double[] a, double[] b, int length) {
    double[] parts = new double[Dense.PADDING];
    for (int lane = 0; lane < Dense.PADDING; lane += 2 * LANES) {
      DoubleVector left = DoubleVector.zero(SPECIES);
      DoubleVector right = left;
      for (int i = lane; i != lane + length; i += Dense.PADDING) {
        left =
            DoubleVector.fromArray(SPECIES, a, i).fma(DoubleVector.fromArray(SPECIES, b, i), left);
        right =
            DoubleVector.fromArray(SPECIES, a, i + LANES)
                .fma(DoubleVector.fromArray(SPECIES, b, i + LANES), right);
      }
      left.intoArray(parts, lane);
      right.intoArray(parts, lane + LANES);
    }
    return ScalarKernels.total(parts);
  }

  @Override
  public void gram(Dense matrix, Dense out) {
    ScalarKernels.gramBy(this, matrix, out);
  }

  @Override
  public void addGram(Dense matrix, int from, int to, Dense out) {
    int stride = matrix.stride();
    for (int row = from; row < to; row += CACHED_ROWS) {
      int end = Math.min(to, row + CACHED_ROWS) * stride;
      for (int j = 0; j < matrix.columns(); j += 2 * LANES) {
        // Below the first vector's last row, only the second reaches the diagonal.
        int both = LANES == TALL_ROWS ? j + LANES : j + 2 * LANES;
        for (int i = 0; i < Math.min(both, matrix.columns()); i += TILE_ROWS) {
          addTile(matrix.data(), row * stride, end, stride, i, j, out.data());
        }
        if (LANES == TALL_ROWS && both < matrix.columns()) {
          addTallTile(matrix.data(), row * stride, end, stride, both, out.data());
        }
      }
    }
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

  /** Eight rows by one vector of the product, on its diagonal. */
  private static void addTallTile(
      double[] data, int start, int end, int stride, int i, double[] out) {
    int at = i * stride + i;
    DoubleVector sum0 = DoubleVector.fromArray(SPECIES, out, at);
    DoubleVector sum1 = DoubleVector.fromArray(SPECIES, out, at + stride);
    DoubleVector sum2 = DoubleVector.fromArray(SPECIES, out, at + 2 * stride);
    DoubleVector sum3 = DoubleVector.fromArray(SPECIES, out, at + 3 * stride);
    DoubleVector sum4 = DoubleVector.fromArray(SPECIES, out, at + 4 * stride);
    DoubleVector sum5 = DoubleVector.fromArray(SPECIES, out, at + 5 * stride);
    DoubleVector sum6 = DoubleVector.fromArray(SPECIES, out, at + 6 * stride);
    DoubleVector sum7 = DoubleVector.fromArray(SPECIES, out, at + 7 * stride);
    for (int row = start + i; row < end; row += stride) {
      DoubleVector values = DoubleVector.fromArray(SPECIES, data, row);
      sum0 = values.fma(DoubleVector.broadcast(SPECIES, data[row]), sum0);
      sum1 = values.fma(DoubleVector.broadcast(SPECIES, data[row + 1]), sum1);
      sum2 = values.fma(DoubleVector.broadcast(SPECIES, data[row + 2]), sum2);
      sum3 = values.fma(DoubleVector.broadcast(SPECIES, data[row + 3]), sum3);
      sum4 = values.fma(DoubleVector.broadcast(SPECIES, data[row + 4]), sum4);
      sum5 = values.fma(DoubleVector.broadcast(SPECIES, data[row + 5]), sum5);
      sum6 = values.fma(DoubleVector.broadcast(SPECIES, data[row + 6]), sum6);
      sum7 = values.fma(DoubleVector.broadcast(SPECIES, data[row + 7]), sum7);
    }
    sum0.intoArray(out, at);
    sum1.intoArray(out, at + stride);
    sum2.intoArray(out, at + 2 * stride);
    sum3.intoArray(out, at + 3 * stride);
    sum4.intoArray(out, at + 4 * stride);
    sum5.intoArray(out, at + 5 * stride);
    sum6.intoArray(out, at + 6 * stride);
    sum7.intoArray(out, at + 7 * stride);
  }

  @Override
  public void addRows(
      Dense matrix,
      int from,
      int to,
      double[] factors,
      int shift,
      int firstColumn,
      double[] out,
      int at) {
    int stride = matrix.stride();
    for (int j = firstColumn - firstColumn % (2 * LANES); j < matrix.columns(); j += 2 * LANES) {
      addStrip(
          matrix.data(), from * stride + j, stride, to - from, factors, shift + from, out, at + j);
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
        addStrip(matrix.data(), first + j, stride, weights.length, weights, 0, out.data(), at + j);
      }
    }
  }

  @Override
  public void times(SparseRows matrix, double[] vector, double[] out) {
    int[] first = matrix.firstTerm();
    int[] columns = matrix.column();
    double[] weights = matrix.weights();
    for (int row = 0, to = matrix.length(); row < to; row += LANES) {
      DoubleVector even = DoubleVector.zero(SPECIES);
      DoubleVector odd = even;
      int term = first[row / BLOCK];
      int end = first[row / BLOCK + 1];
      int at = term * BLOCK + row % BLOCK;
      // The compiler would unroll a counted loop, which costs more than these few terms do.
      do {
        even =
            DoubleVector.fromArray(SPECIES, weights, at)
                .fma(DoubleVector.broadcast(SPECIES, vector[columns[term]]), even);
        odd =
            DoubleVector.fromArray(SPECIES, weights, at + BLOCK)
                .fma(DoubleVector.broadcast(SPECIES, vector[columns[term + 1]]), odd);
        at += 2 * BLOCK;
        term += 2;
      } while (term != end);
      even.add(odd).intoArray(out, row);
    }
  }

  @Override
  public double eliminate(Dense matrix, int j) {
    double[] data = matrix.data();
    int stride = matrix.stride();
    int paired = (j & -2) * stride;

    for (int k = j - j % (2 * LANES); k < matrix.columns(); k += 2 * LANES) {
      DoubleVector left = DoubleVector.zero(SPECIES);
      DoubleVector right = left;
      DoubleVector oddLeft = left;
      DoubleVector oddRight = left;
      for (int row = 0; row != paired; row += 2 * stride) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, data[row + j]);
        left = DoubleVector.fromArray(SPECIES, data, row + k).fma(factor, left);
        right = DoubleVector.fromArray(SPECIES, data, row + k + LANES).fma(factor, right);
        factor = DoubleVector.broadcast(SPECIES, data[row + stride + j]);
        oddLeft = DoubleVector.fromArray(SPECIES, data, row + stride + k).fma(factor, oddLeft);
        oddRight =
            DoubleVector.fromArray(SPECIES, data, row + stride + k + LANES).fma(factor, oddRight);
      }
      if (j % 2 != 0) {
        DoubleVector factor = DoubleVector.broadcast(SPECIES, data[paired + j]);
        left = DoubleVector.fromArray(SPECIES, data, paired + k).fma(factor, left);
        right = DoubleVector.fromArray(SPECIES, data, paired + k + LANES).fma(factor, right);
      }
      int at = j * stride + k;
      DoubleVector.fromArray(SPECIES, data, at).sub(left.add(oddLeft)).intoArray(data, at);
      DoubleVector.fromArray(SPECIES, data, at + LANES)
          .sub(right.add(oddRight))
          .intoArray(data, at + LANES);
    }
    double pivot = matrix.get(j, j);
    DoubleVector scale = DoubleVector.broadcast(SPECIES, 1 / Math.sqrt(pivot));
    for (int at = j * stride + j - j % LANES; at != (j + 1) * stride; at += LANES) {
      DoubleVector.fromArray(SPECIES, data, at).mul(scale).intoArray(data, at);
    }
    return pivot;
  }

  /** Two vectors of a sum of rows. Even and odd rows add up apart, so that neither waits. */
  private static void addStrip(
      double[] data,
      int first,
      int stride,
      int count,
      double[] factors,
      int firstFactor,
      double[] out,
      int at) {
    DoubleVector left = DoubleVector.fromArray(SPECIES, out, at);
    DoubleVector right = DoubleVector.fromArray(SPECIES, out, at + LANES);
    DoubleVector oddLeft = DoubleVector.zero(SPECIES);
    DoubleVector oddRight = oddLeft;
    int start = first;
    int paired = firstFactor + (count & -2);
    for (int row = firstFactor; row != paired; row += 2, start += 2 * stride) {
      DoubleVector factor = DoubleVector.broadcast(SPECIES, factors[row]);
      left = DoubleVector.fromArray(SPECIES, data, start).fma(factor, left);
      right = DoubleVector.fromArray(SPECIES, data, start + LANES).fma(factor, right);
      factor = DoubleVector.broadcast(SPECIES, factors[row + 1]);
      oddLeft = DoubleVector.fromArray(SPECIES, data, start + stride).fma(factor, oddLeft);
      oddRight =
          DoubleVector.fromArray(SPECIES, data, start + stride + LANES).fma(factor, oddRight);
    }
    if (count % 2 != 0) {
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
