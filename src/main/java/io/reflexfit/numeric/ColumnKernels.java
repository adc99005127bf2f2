package io.reflexfit.numeric;

import io.reflexfit.Internal;

/**
 * The hot loops over matrices with many zeros. Like {@link Kernels}, both implementations give the
 * same bits. Spans and arrays are whole blocks of {@link Columns#BLOCK} rows.
 */
@Internal
public interface ColumnKernels {
  /** In Vector API lanes, or the scalar twin where the JVM lacks that module. */
  ColumnKernels FASTEST =
      VectorModule.choose(
          "io.reflexfit.numeric.VectorColumnKernels",
          ColumnKernels.class,
          new ScalarColumnKernels());

  /** Writes the product of the matrix's transpose with itself. */
  void gram(Columns matrix, Dense out);

  /** Writes the product of each column with a vector. */
  void project(Columns matrix, double[] vector, double[] out);

  /** Adds each column, times its factor, to {@code out}. The first has {@code factors[at]}. */
  void addColumns(Columns matrix, double[] factors, int at, double[] out);

  /** Writes the rows from {@code from} to {@code to} of a product, each times its own factor. */
  void times(SparseRows matrix, double[] vector, int from, int to, double[] factors, double[] out);

  /** Writes a·x + b·y, from the row {@code from} to the end of {@code out}. */
  void blend(double a, double[] x, double b, double[] y, int from, double[] out);
}
