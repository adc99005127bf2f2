package io.reflexfit.numeric;

import static io.reflexfit.numeric.Columns.BLOCK;

import java.util.Arrays;

/** The plain twin of {@link VectorColumnKernels}. */
final class ScalarColumnKernels implements ColumnKernels {
  @Override
  public void gram(Columns matrix, Dense out) {
    out.resize(matrix.count(), matrix.count());
    for (int i = 0; i < matrix.count(); i++) {
      for (int j = i; j < matrix.count(); j++) {
        double product = dot(matrix, i, matrix.get(j), matrix.from(j), matrix.to(j));
        out.set(i, j, product);
        out.set(j, i, product);
      }
    }
  }

  @Override
  public void project(Columns matrix, double[] vector, double[] out) {
    for (int k = 0; k < matrix.count(); k++) {
      out[k] = dot(matrix, k, vector, 0, matrix.length());
    }
  }

  private static double dot(Columns matrix, int k, double[] vector, int from, int to) {
    double[] sums = matrix.partialSums;
    double[] column = matrix.get(k);
    Arrays.fill(sums, 0, BLOCK, 0);
    for (int row = Math.max(from, matrix.from(k)); row < Math.min(to, matrix.to(k)); row++) {
      sums[row & (BLOCK - 1)] = Math.fma(column[row], vector[row], sums[row & (BLOCK - 1)]);
    }
    return matrix.total(0);
  }

  @Override
  public void addColumns(Columns matrix, double[] factors, int at, double[] out) {
    for (int k = 0; k < matrix.count(); k++) {
      double[] column = matrix.get(k);
      for (int row = matrix.from(k); row < matrix.to(k); row++) {
        out[row] = Math.fma(column[row], factors[at + k], out[row]);
      }
    }
  }

  @Override
  public void times(
      SparseRows matrix, double[] vector, int from, int to, double[] factors, double[] out) {
    int[] first = matrix.firstTerm();
    int[] columns = matrix.column();
    double[] weights = matrix.weights();
    for (int row = from; row < to; row++) {
      double even = 0;
      double odd = 0;
      for (int term = first[row / BLOCK]; term < first[row / BLOCK + 1]; term += 2) {
        int at = term * BLOCK + row % BLOCK;
        even = Math.fma(weights[at], vector[columns[term]], even);
        odd = Math.fma(weights[at + BLOCK], vector[columns[term + 1]], odd);
      }
      out[row] = (even + odd) * factors[row];
    }
  }

  @Override
  public void blend(double a, double[] x, double b, double[] y, int from, double[] out) {
    for (int row = from; row < out.length; row++) {
      out[row] = Math.fma(x[row], a, y[row] * b);
    }
  }
}
