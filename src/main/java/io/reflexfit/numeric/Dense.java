package io.reflexfit.numeric;

import io.reflexfit.Internal;
import java.util.Arrays;

/** A matrix stored row by row, with each row padded so that vector kernels need no tail loop. */
@Internal
public final class Dense {
  /** Two of the widest vectors. */
  public static final int PADDING = 16;

  private static final double[] EMPTY = {};

  private int rows;
  private int columns;
  private int stride;
  private double[] data = EMPTY;

  public Dense(int rows, int columns) {
    resize(rows, columns);
  }

  /** The least padded length that holds {@code length} values. */
  public static int padded(int length) {
    return (length + PADDING - 1) / PADDING * PADDING;
  }

  /** Changes the shape, allocating only to grow. The content is then arbitrary. */
  public void resize(int newRows, int newColumns) {
    rows = newRows;
    columns = newColumns;
    stride = padded(columns);
    if (data.length < Math.multiplyExact(rows, stride)) {
      data = new double[rows * stride];
    }
  }

  public Dense copy() {
    Dense copy = new Dense(0, columns);
    copy.rows = rows;
    copy.data = Arrays.copyOf(data, rows * stride);
    return copy;
  }

  /** Takes the shape and the content of another matrix. */
  public void copyFrom(Dense other) {
    resize(other.rows, other.columns);
    System.arraycopy(other.data, 0, data, 0, rows * stride);
  }

  /** Adds a matrix that is no larger to the top left corner. */
  public void add(Dense other) {
    double[] more = other.data;
    if (other.stride == stride) {
      // One flat loop, which the compiler vectorises.
      for (int at = 0, end = other.rows * stride; at < end; at++) {
        data[at] += more[at];
      }
      return;
    }
    for (int row = 0; row < other.rows; row++) {
      for (int column = 0; column < other.columns; column++) {
        data[row * stride + column] += more[row * other.stride + column];
      }
    }
  }

  /** Replaces each entry off the diagonal of a square matrix by its sum with its mirror image. */
  public void fold() {
    for (int i = 1; i < rows; i++) {
      for (int j = 0, mirror = i; j != i; j++, mirror += stride) {
        double sum = data[i * stride + j] + data[mirror];
        data[i * stride + j] = sum;
        data[mirror] = sum;
      }
    }
  }

  public void clear() {
    Arrays.fill(data, 0, rows * stride, 0);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** The distance in {@link #data} from one row to the next. */
  public int stride() {
    return stride;
  }

  public double[] data() {
    return data;
  }

  public double get(int row, int column) {
    return data[row * stride + column];
  }

  public void set(int row, int column, double value) {
    data[row * stride + column] = value;
  }

  /** The dot product of one row with a vector. */
  public double rowTimes(int row, double[] vector) {
    double sum = 0;
    for (int column = 0, at = row * stride; column < columns; column++) {
      sum += data[at + column] * vector[column];
    }
    return sum;
  }
}
