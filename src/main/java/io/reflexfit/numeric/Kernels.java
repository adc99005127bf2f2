package io.reflexfit.numeric;

import io.reflexfit.Internal;

/**
 * The hot loops. Both implementations add in the same order and so give the same bits. All work on
 * whole padded rows, and none allocates.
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

  /** Writes the product of a matrix's transpose with itself. */
  void gram(Dense matrix, Dense out);

  /**
   * Adds to a padded row, which starts at {@code out[at]}, the first {@code count} rows of a matrix
   * times their factors. Columns before the padded block that holds {@code from} are left alone.
   */
  void addRows(Dense matrix, int count, double[] factors, int from, double[] out, int at);

  /** Writes {@code rows} times {@code matrix} into {@code out}, from its row {@code outRow} on. */
  void times(BandedRows rows, Dense matrix, Dense out, int outRow);

  /**
   * Replaces each of {@code count} rows, from {@code first} on, by itself times {@code weights[i]},
   * less the row before times {@code lagged[i]}, less {@code offsets[i]}.
   */
  void filter(
      Dense matrix, int first, int count, double[] weights, double[] lagged, double[] offsets);

  /** Writes the sum of squares of each column into a padded row. */
  void columnSquares(Dense matrix, double[] out);
}
