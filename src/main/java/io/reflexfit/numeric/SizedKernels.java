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
  public void gram(Dense matrix, Dense out) {
    if (isSmall(matrix)) {
      PLAIN.gram(matrix, out);
    } else {
      Wide.KERNELS.gram(matrix, out);
    }
  }

  @Override
  public void addRows(Dense matrix, int count, double[] factors, int from, double[] out, int at) {
    if (isSmall(matrix)) {
      for (int j = 0; j < matrix.columns(); j++) {
        out[at + j] = ScalarKernels.plusRows(out[at + j], matrix, 0, count, factors, j);
      }
    } else {
      Wide.KERNELS.addRows(matrix, count, factors, from, out, at);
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
  public void filter(
      Dense matrix, int first, int count, double[] weights, double[] lagged, double[] offsets) {
    Wide.KERNELS.filter(matrix, first, count, weights, lagged, offsets);
  }

  @Override
  public void columnSquares(Dense matrix, double[] out) {
    Wide.KERNELS.columnSquares(matrix, out);
  }

  private static boolean isSmall(Dense matrix) {
    return matrix.columns() <= FEW_COLUMNS && matrix.rows() <= FEW_ROWS;
  }
}
