package io.reflexfit.numeric;

/**
 * Plain code for a matrix of a few columns, and vector code for the rest. Vectors gain nothing on
 * the first, and are slow until they are compiled, which a short job of small fits would feel.
 */
final class SizedKernels implements Kernels {
  private static final int FEW_COLUMNS = 6;
  private static final int FEW_ROWS = 64;
  private static final ScalarKernels PLAIN = new ScalarKernels();

  /** Loads the Vector API on first use. */
  private static final class Wide {
    static final Kernels KERNELS =
        VectorModule.choose("io.reflexfit.numeric.VectorKernels", Kernels.class, PLAIN);
  }

  @Override
  public void exp(double[] values, int length) {
    Wide.KERNELS.exp(values, length);
  }

  @Override
  public void cosSquared(double[] values, int length) {
    Wide.KERNELS.cosSquared(values, length);
  }

  @Override
  public double dot(double[] a, double[] b, int length) {
    return Wide.KERNELS.dot(a, b, length);
  }

  @Override
  public void gram(Dense matrix, Dense out) {
    if (isSmall(matrix)) {
      PLAIN.gram(matrix, out);
    } else {
      Wide.KERNELS.gram(matrix, out);
    }
  }

  @Override
  public void addGram(Dense matrix, int from, int to, Dense out) {
    Wide.KERNELS.addGram(matrix, from, to, out);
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
    if (isSmall(matrix)) {
      PLAIN.addRows(matrix, from, to, factors, shift, firstColumn, out, at);
    } else {
      Wide.KERNELS.addRows(matrix, from, to, factors, shift, firstColumn, out, at);
    }
  }

  @Override
  public void times(BandedRows rows, Dense matrix, Dense out, int outRow) {
    if (isSmall(matrix)) {
      PLAIN.times(rows, matrix, out, outRow);
    } else {
      Wide.KERNELS.times(rows, matrix, out, outRow);
    }
  }

  @Override
  public void times(SparseRows matrix, double[] vector, double[] out) {
    Wide.KERNELS.times(matrix, vector, out);
  }

  @Override
  public double eliminate(Dense matrix, int j) {
    return isSmall(matrix) ? PLAIN.eliminate(matrix, j) : Wide.KERNELS.eliminate(matrix, j);
  }

  @Override
  public void filter(
      Dense matrix, int first, int count, double[] weights, double[] lagged, double[] offsets) {
    Wide.KERNELS.filter(matrix, first, count, weights, lagged, offsets);
  }

  @Override
  public void columnSquares(Dense matrix, double[] out) {
    Wide.KERNELS.columnSquares(matrix, out);
  }

  static Kernels wide() {
    return Wide.KERNELS;
  }

  private static boolean isSmall(Dense matrix) {
    return matrix.columns() <= FEW_COLUMNS && matrix.rows() <= FEW_ROWS;
  }
}
