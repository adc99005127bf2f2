package io.reflexfit.table;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.List;

/**
 * Rows to write, as arrays. Each fit owns some consecutive rows, over which its texts and its time
 * repeat, so no object is made for a row.
 */
@Internal
public record ColumnTable(int[] rowsOfFit, List<Column> columns) {
  /** A named column. */
  @Internal
  public sealed interface Column {
    String name();
  }

  /** One text for each fit. */
  @Internal
  public record Texts(String name, String[] values) implements Column {}

  /** One time for each fit, in microseconds, or {@link Period#UNTIMED}. */
  @Internal
  public record Moments(String name, long[] values) implements Column {}

  /** One number for each row, in consecutive chunks of any size. NaN is empty. */
  @Internal
  public record Numbers(String name, Kind kind, double[][] chunks) implements Column {}

  /** The same numbers over and over. */
  @Internal
  public record Cycle(String name, double[] values) implements Column {}

  /** How numbers are stored. */
  @Internal
  public enum Kind {
    DOUBLE,
    FLOAT,
    WHOLE
  }

  int rows() {
    return Math.toIntExact(Arrays.stream(rowsOfFit).asLongStream().sum());
  }
}
