package io.reflexfit.numeric;

import java.util.Arrays;

/** Between {@link Dense} and plain arrays. */
public final class Matrices {
  private Matrices() {}

  static Dense dense(double[][] matrix) {
    Dense dense = new Dense(matrix.length, matrix[0].length);
    for (int row = 0; row < matrix.length; row++) {
      System.arraycopy(matrix[row], 0, dense.data(), row * dense.stride(), dense.columns());
    }
    return dense;
  }

  public static double[][] rows(Dense matrix) {
    double[][] rows = new double[matrix.rows()][];
    int stride = matrix.stride();
    Arrays.setAll(
        rows, i -> Arrays.copyOfRange(matrix.data(), i * stride, i * stride + matrix.columns()));
    return rows;
  }
}
