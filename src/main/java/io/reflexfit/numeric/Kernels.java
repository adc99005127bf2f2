package io.reflexfit.numeric;

import io.reflexfit.Internal;

/**
 * The hot loops. Both implementations add in the same order and so give the same bits. All work on
 * whole padded rows, and none but {@link #dot} allocates.
 */
@Internal
public interface Kernels {
  /**
   * In Vector API lanes, or the scalar twin for small matrices and where the JVM lacks that module.
   */
  Kernels FASTEST = new SizedKernels();

  /** Replaces the values, up to the padded length, by {@link Polynomials#exp} of them. */
  void exp(double[] values, int length);

  /** Replaces the values, up to the padded length, by {@link Polynomials#cosSquared} of them. */
  void cosSquared(double[] values, int length);

  /**
   * The dot product over a length that is a multiple of the padding, in that many interleaved sums.
   */
  double dot(double[] a, double[] b, int length);

  /** Writes the product of a matrix's transpose with itself. */
  void gram(Dense matrix, Dense out);

  /**
   * Adds the same product of some rows alone, on and above the diagonal. {@code out} has the
   * matrix's columns, and a row for each padded one.
   */
  void addGram(Dense matrix, int from, int to, Dense out);

  /**
   * Adds to a padded row, which starts at {@code out[at]}, some rows of a matrix, each times {@code
   * factors[shift + row]}. Columns before {@code firstColumn} may be left out.
   */
  void addRows(
      Dense matrix,
      int from,
      int to,
      double[] factors,
      int shift,
      int firstColumn,
      double[] out,
      int at);

  /** Writes {@code rows} times {@code matrix} into {@code out}, from its row {@code outRow} on. */
  void times(BandedRows rows, Dense matrix, Dense out, int outRow);

  /** Writes the product of a matrix and a vector, in whole blocks of rows. */
  void times(SparseRows matrix, double[] vector, double[] out);

  /**
   * One step of a Cholesky factor. Takes from row {@code j}, from its diagonal on, each row above
   * it times that row's entry in column {@code j}. Then it divides the row by the root of its
   * diagonal entry, and returns what that entry was.
   */
  double eliminate(Dense matrix, int j);

  /**
   * Replaces each of {@code count} rows, from {@code first} on, by itself times {@code weights[i]},
   * less the row before times {@code lagged[i]}, less {@code offsets[i]}.
   */
  void filter(
      Dense matrix, int first, int count, double[] weights, double[] lagged, double[] offsets);

  /** Writes the sum of squares of each column into a padded row. */
  void columnSquares(Dense matrix, double[] out);
}
