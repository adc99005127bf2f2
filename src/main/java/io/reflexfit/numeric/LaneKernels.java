package io.reflexfit.numeric;

import io.reflexfit.Internal;

/**
 * The hot loops of scans and of small fits, which hold {@link #WIDTH} curves side by side: row i of
 * the curve in lane k stands at {@code i * WIDTH + k}. No sum crosses lanes, so both
 * implementations give the same bits at any vector width. Every {@code count} is a whole number of
 * rows' values.
 */
@Internal
public interface LaneKernels {
  int WIDTH = 16;

  LaneKernels PLAIN = new ScalarLaneKernels();

  /** In Vector API lanes, or the scalar twin where the JVM lacks that module. */
  static LaneKernels fastest() {
    return ScalarLaneKernels.Fastest.KERNELS;
  }

  /** Within 1e-13, relatively. It is 0 below −300, so that no square is a slow subnormal. */
  void exp(double[] in, double[] out, int count);

  /** Within 1e-15, relatively, for all but subnormal values. */
  void log(double[] in, double[] out, int count);

  /**
   * Solves each lane's normal equations in place, by Gauss–Jordan steps on all but the last
   * unknown. Entry (i, j) of a symmetric matrix, for i ≤ j, is row {@code i * size + j}. From JᵀJ,
   * Jᵀr and rᵀr this leaves minus the inverse of JᵀJ, minus the best step, and the cost after it.
   *
   * @param work has {@code 2 * size} rows
   */
  void sweep(double[] matrices, int size, double[] work);

  /** The sine of each angle plus so many turns, within 1e-13 and the angle's own rounding. */
  void sin(double[] in, double turns, double[] out, int count);

  /** Writes each lane's dot product of two curves, from {@code out[at]} on. */
  void dot(double[] a, double[] b, int count, double[] out, int at);

  /** Writes each lane's dot product with one plain curve, from {@code out[at]} on. */
  void project(double[] lanes, double[] curve, double[] out, int at);

  /** Multiplies each row by its weight. */
  void weigh(double[] lanes, double[] weights);

  /** Writes each of {@code rows} values of a curve, from {@code first} on, to all lanes. */
  void spread(double[] curve, int first, int rows, double[] out);

  /** Writes one value for each lane to all rows. */
  void repeat(double[] values, double[] out, int count);
}
