package io.reflexfit.numeric;

import static io.reflexfit.numeric.SparseRows.BLOCK;

import java.util.Arrays;

/** The plain twin of {@link VectorKernels}. */
final class ScalarKernels implements Kernels {
  @Override
  public void exp(double[] values, int length) {
    for (int i = 0; i < Dense.padded(length); i++) {
      values[i] = Polynomials.exp(values[i]);
    }
  }

  @Override
  public void cosSquared(double[] values, int length) {
    for (int i = 0; i < Dense.padded(length); i++) {
      values[i] = Polynomials.cosSquared(values[i]);
    }
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    double[] parts = new double[Dense.PADDING];
    for (int i = 0; i < length; i++) {
      parts[i % Dense.PADDING] = Math.fma(a[i], b[i], parts[i % Dense.PADDING]);
    }
    return total(parts);
  }

  static double total(double[] parts) {
    double even = 0;
    double odd = 0;
    for (int i = 0; i < Dense.PADDING; i += 2) {
      even += parts[i];
      odd += parts[i + 1];
    }
    return even + odd;
  }

  @Override
  public void gram(Dense matrix, Dense out) {
    gramBy(this, matrix, out);
  }

  @Override
  public void addGram(Dense matrix, int from, int to, Dense out) {
    int n = matrix.columns();
    double[] data = matrix.data();
    double[] sums = out.data();
    for (int at = from * matrix.stride(); at < to * matrix.stride(); at += matrix.stride()) {
      for (int i = 0; i < n; i++) {
        for (int j = i, row = i * out.stride(); j < n; j++) {
          sums[row + j] = Math.fma(data[at + i], data[at + j], sums[row + j]);
        }
      }
    }
  }

  /** The whole product, from the upper triangle that either twin sums. */
  static void gramBy(Kernels kernels, Dense matrix, Dense out) {
    int size = matrix.columns();
    out.resize(matrix.stride(), size);
    out.clear();
    kernels.addGram(matrix, 0, matrix.rows(), out);
    for (int i = 1; i < size; i++) {
      for (int j = 0; j < i; j++) {
        out.set(i, j, out.get(j, i));
      }
    }
    out.resize(size, size);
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
    for (int j = firstColumn; j < matrix.columns(); j++) {
      out[at + j] = plusRows(out[at + j], matrix, from, to - from, factors, shift + from, j);
    }
  }

  @Override
  public void times(BandedRows rows, Dense matrix, Dense out, int outRow) {
    for (int row = 0; row < rows.size(); row++) {
      double[] weights = rows.weights()[row];
      for (int j = 0; j < matrix.stride(); j++) {
        out.set(
            outRow + row, j, plusRows(0, matrix, rows.first()[row], weights.length, weights, 0, j));
      }
    }
  }

  @Override
  public void times(SparseRows matrix, double[] vector, double[] out) {
    int[] first = matrix.firstTerm();
    int[] columns = matrix.column();
    double[] weights = matrix.weights();
    for (int row = 0; row < matrix.length(); row++) {
      double even = 0;
      double odd = 0;
      for (int term = first[row / BLOCK]; term < first[row / BLOCK + 1]; term += 2) {
        int at = term * BLOCK + row % BLOCK;
        even = Math.fma(weights[at], vector[columns[term]], even);
        odd = Math.fma(weights[at + BLOCK], vector[columns[term + 1]], odd);
      }
      out[row] = even + odd;
    }
  }

  @Override
  public double eliminate(Dense matrix, int j) {
    for (int k = j; k < matrix.columns(); k++) {
      double even = 0;
      double odd = 0;
      for (int row = 0; row < j; row += 2) {
        even = Math.fma(matrix.get(row, k), matrix.get(row, j), even);
        odd = row + 1 < j ? Math.fma(matrix.get(row + 1, k), matrix.get(row + 1, j), odd) : odd;
      }
      matrix.set(j, k, matrix.get(j, k) - (even + odd));
    }
    double pivot = matrix.get(j, j);
    double scale = 1 / Math.sqrt(pivot);
    for (int k = j; k < matrix.columns(); k++) {
      matrix.set(j, k, matrix.get(j, k) * scale);
    }
    return pivot;
  }

  private static double plusRows(
      double start, Dense matrix, int first, int count, double[] factors, int at, int column) {
    double even = start;
    double odd = 0;
    for (int row = 0; row < count; row += 2) {
      even = Math.fma(matrix.get(first + row, column), factors[at + row], even);
      if (row + 1 < count) {
        odd = Math.fma(matrix.get(first + row + 1, column), factors[at + row + 1], odd);
      }
    }
    return even + odd;
  }

  @Override
  public void filter(
      Dense matrix, int first, int count, double[] weights, double[] lagged, double[] offsets) {
    for (int i = count - 1; i >= 0; i--) {
      for (int j = 0; j < matrix.stride(); j++) {
        double value = Math.fma(matrix.get(first + i, j), weights[i], -offsets[i]);
        matrix.set(
            first + i,
            j,
            lagged[i] == 0 ? value : Math.fma(matrix.get(first + i - 1, j), -lagged[i], value));
      }
    }
  }

  @Override
  public void columnSquares(Dense matrix, double[] out) {
    Arrays.fill(out, 0, matrix.stride(), 0);
    for (int row = 0; row < matrix.rows(); row++) {
      for (int j = 0; j < matrix.stride(); j++) {
        out[j] = Math.fma(matrix.get(row, j), matrix.get(row, j), out[j]);
      }
    }
  }
}
