package io.reflexfit.numeric;

import io.reflexfit.Internal;

/** A matrix whose rows each hold one run of weights, starting at the column {@code first[row]}. */
@Internal
public record BandedRows(int[] first, double[][] weights) {
  /** A cubic spline's rows are so long. A loop over so few costs more than their arithmetic. */
  private static final int CUBIC = 4;

  public int size() {
    return first.length;
  }

  /** The same rows, acting on a longer vector in which their columns start at {@code offset}. */
  public BandedRows shifted(int offset) {
    int[] moved = first.clone();
    for (int i = 0; i < moved.length; i++) {
      moved[i] += offset;
    }
    return new BandedRows(moved, weights);
  }

  public double entry(int row, int column) {
    int k = column - first[row];
    return k >= 0 && k < weights[row].length ? weights[row][k] : 0;
  }

  public double dot(int row, double[] vector) {
    double[] run = weights[row];
    int start = first[row];
    if (run.length == CUBIC) {
      return run[0] * vector[start]
          + run[1] * vector[start + 1]
          + run[2] * vector[start + 2]
          + run[3] * vector[start + 3];
    }
    double sum = 0;
    for (int k = 0; k < run.length; k++) {
      sum += run[k] * vector[start + k];
    }
    return sum;
  }

  public void times(double[] vector, double[] out) {
    for (int row = 0; row < first.length; row++) {
      out[row] = dot(row, vector);
    }
  }

  /** Adds {@code factor} times a row to {@code out}. */
  public void addRow(int row, double factor, double[] out) {
    double[] run = weights[row];
    int start = first[row];
    if (run.length == CUBIC) {
      out[start] += factor * run[0];
      out[start + 1] += factor * run[1];
      out[start + 2] += factor * run[2];
      out[start + 3] += factor * run[3];
      return;
    }
    for (int k = 0; k < run.length; k++) {
      out[start + k] += factor * run[k];
    }
  }

  /** Adds the outer product of each row with itself, from {@code fromRow} on. */
  public void addGramTo(Dense out, int fromRow) {
    double[] data = out.data();
    for (int row = fromRow; row < first.length; row++) {
      double[] run = weights[row];
      for (int k = 0, at = first[row] * (out.stride() + 1); k < run.length; k++) {
        for (int j = 0; j < run.length; j++) {
          data[at + j] += run[k] * run[j];
        }
        at += out.stride();
      }
    }
  }

  /** The quadratic form of one row with a symmetric matrix: a variance, given a covariance. */
  public double quadratic(int row, Dense matrix) {
    double[] run = weights[row];
    double[] data = matrix.data();
    if (run.length == CUBIC) {
      return quadratic(run, data, first[row] * (matrix.stride() + 1), matrix.stride());
    }
    double sum = 0;
    for (int k = 0, at = first[row] * (matrix.stride() + 1);
        k < run.length;
        k++, at += matrix.stride()) {
      double inner = run[k] * data[at + k] / 2;
      for (int j = 0; j < k; j++) {
        inner += run[j] * data[at + j];
      }
      sum += run[k] * inner;
    }
    return 2 * sum;
  }

  private static double quadratic(double[] run, double[] data, int corner, int stride) {
    int second = corner + stride;
    int third = second + stride;
    int fourth = third + stride;
    return run[0] * run[0] * data[corner]
        + run[1] * (run[1] * data[second + 1] + 2 * run[0] * data[second])
        + run[2]
            * (run[2] * data[third + 2] + 2 * (run[0] * data[third] + run[1] * data[third + 1]))
        + run[3]
            * (run[3] * data[fourth + 3]
                + 2
                    * (run[0] * data[fourth]
                        + run[1] * data[fourth + 1]
                        + run[2] * data[fourth + 2]));
  }
}
