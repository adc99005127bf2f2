package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.util.Arrays;

/**
 * A sparse matrix whose neighbouring rows use much the same columns. Each block of rows lists the
 * columns that any of them uses, with a weight for every row, so that a product needs no gather.
 *
 * @param firstTerm where each block's terms begin, and then where the last block's end
 * @param column each term's column, rising within a block; a block has an even number, at least 2
 * @param weights {@link #BLOCK} for each term
 */
@Internal
public record SparseRows(int[] firstTerm, int[] column, double[] weights) {
  /** The rows in a block: the widest vector. */
  public static final int BLOCK = 8;

  /** The least number of rows in whole blocks that holds so many. */
  public static int wholeBlocks(int rows) {
    return (rows + BLOCK - 1) / BLOCK * BLOCK;
  }

  public static SparseRows of(BandedRows rows) {
    int[] first = new int[rows.size() + 1];
    for (int row = 0; row < rows.size(); row++) {
      first[row + 1] = first[row] + rows.weights()[row].length;
    }
    int[] columns = new int[first[rows.size()]];
    double[] values = new double[columns.length];
    for (int row = 0; row < rows.size(); row++) {
      for (int entry = first[row]; entry < first[row + 1]; entry++) {
        columns[entry] = rows.first()[row] + entry - first[row];
        values[entry] = rows.weights()[row][entry - first[row]];
      }
    }
    return of(first, columns, values);
  }

  /** From compressed rows: row i has the entries from {@code first[i]} to {@code first[i + 1]}. */
  public static SparseRows of(int[] first, int[] columns, double[] values) {
    int rows = first.length - 1;
    int[][] used = new int[wholeBlocks(rows) / BLOCK][];
    int[] firstTerm = new int[used.length + 1];
    for (int block = 0; block < used.length; block++) {
      int end = Math.min(rows, (block + 1) * BLOCK);
      used[block] = usedColumns(columns, values, first[block * BLOCK], first[end]);
      firstTerm[block + 1] = firstTerm[block] + used[block].length + used[block].length % 2;
    }
    int[] column = new int[firstTerm[used.length]];
    for (int block = 0; block < used.length; block++) {
      column[firstTerm[block + 1] - 1] = used[block][used[block].length - 1];
      System.arraycopy(used[block], 0, column, firstTerm[block], used[block].length);
    }
    double[] weights = new double[column.length * BLOCK];
    for (int row = 0; row < rows; row++) {
      int block = row / BLOCK;
      for (int entry = first[row]; entry < first[row + 1]; entry++) {
        if (values[entry] != 0) {
          int term = firstTerm[block] + Arrays.binarySearch(used[block], columns[entry]);
          weights[term * BLOCK + row % BLOCK] += values[entry];
        }
      }
    }
    return new SparseRows(firstTerm, column, weights);
  }

  /** The distinct columns of the entries that are not zero, in order; column 0 if none is. */
  private static int[] usedColumns(int[] columns, double[] values, int from, int to) {
    int[] used = new int[Math.max(1, to - from)];
    int count = 0;
    for (int entry = from; entry < to; entry++) {
      if (values[entry] != 0) {
        used[count++] = columns[entry];
      }
    }
    Arrays.sort(used, 0, count);
    int distinct = 1;
    for (int i = 1; i < count; i++) {
      if (used[i] != used[distinct - 1]) {
        used[distinct++] = used[i];
      }
    }
    return Arrays.copyOf(used, distinct);
  }

  /** The number of rows, in whole blocks. */
  public int length() {
    return (firstTerm.length - 1) * BLOCK;
  }
}
