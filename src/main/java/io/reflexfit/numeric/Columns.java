package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.util.Arrays;

/**
 * A matrix stored column by column, each of which is zero outside a span of whole blocks of rows.
 * The kernels pass over those zeros.
 */
@Internal
public final class Columns {
  /** The rows in a block: the widest vector. A sum along a column has this many partial sums. */
  public static final int BLOCK = 8;

  /** The kernels take the columns in groups of this many, so the last group has empty ones. */
  static final int GROUP = 3;

  /** Room for the partial sums of one group against another. */
  final double[] partialSums = new double[GROUP * GROUP * BLOCK];

  private final int count;
  private final int length;
  private final double[][] values;
  private final int[] from;
  private final int[] to;

  /** A matrix of zeros. */
  public Columns(int rows, int count) {
    this.count = count;
    length = wholeBlocks(rows);
    values = new double[(count + GROUP - 1) / GROUP * GROUP][length];
    from = new int[values.length];
    to = new int[values.length];
  }

  /** The least number of rows in whole blocks that holds so many. */
  public static int wholeBlocks(int rows) {
    return (rows + BLOCK - 1) / BLOCK * BLOCK;
  }

  public int count() {
    return count;
  }

  /** The number of rows, in whole blocks. */
  public int length() {
    return length;
  }

  /** Gives a column a new span of whole blocks, and returns it for the caller to fill there. */
  public double[] spanning(int column, int first, int end) {
    Arrays.fill(values[column], from[column], Math.max(from[column], first), 0);
    Arrays.fill(values[column], Math.min(end, to[column]), to[column], 0);
    from[column] = first;
    to[column] = end;
    return values[column];
  }

  public double[] get(int column) {
    return values[column];
  }

  public int from(int column) {
    return from[column];
  }

  public int to(int column) {
    return to[column];
  }

  /** Where the first span of a group begins. */
  int groupFrom(int first) {
    int least = length;
    for (int column = first; column < first + GROUP; column++) {
      least = from[column] < to[column] ? Math.min(least, from[column]) : least;
    }
    return least;
  }

  int groupTo(int first) {
    return Math.max(to[first], Math.max(to[first + 1], to[first + 2]));
  }

  /** Adds up one block of partial sums, in an order that no vector width changes. */
  double total(int block) {
    double[] sums = partialSums;
    int at = block * BLOCK;
    return ((sums[at] + sums[at + 1]) + (sums[at + 2] + sums[at + 3]))
        + ((sums[at + 4] + sums[at + 5]) + (sums[at + 6] + sums[at + 7]));
  }
}
