package io.reflexfit.text;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A column's cells in some rows of a typed table. A cell is null, a number, text, a boolean, a time
 * or date, or an array as a {@code double[]} or a list. Numbers are kept bare, so that a point
 * costs no object.
 */
@Internal
public final class TypedColumn {
  private static final byte OBJECT = 0;
  private static final byte DOUBLE = 1;
  private static final byte FLOAT = 2;
  private static final byte WHOLE = 3;

  private byte[] kinds = new byte[1];
  private long[] bits = new long[1];
  private @Nullable Object[] objects = new Object[1];
  private int size;

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
  }

  public void add(@Nullable Object cell) {
    append(OBJECT, 0);
    objects[size - 1] = cell;
  }

  public void addDouble(double value) {
    append(DOUBLE, Double.doubleToRawLongBits(value));
  }

  /** It stays a float, whose text has fewer digits. */
  public void addFloat(float value) {
    append(FLOAT, Double.doubleToRawLongBits(value));
  }

  public void addWhole(long value) {
    append(WHOLE, value);
  }

  public void addFrom(TypedColumn other, int row) {
    if (other.kinds[row] == OBJECT) {
      add(other.objects[row]);
    } else {
      append(other.kinds[row], other.bits[row]);
    }
  }

  /** This makes an object of a bare number. */
  public @Nullable Object get(int row) {
    return switch (kinds[row]) {
      case DOUBLE -> (Object) doubleValue(row);
      case FLOAT -> (Object) (float) doubleValue(row);
      case WHOLE -> (Object) bits[row];
      default -> objects[row];
    };
  }

  public boolean isNumber(int row) {
    return kinds[row] != OBJECT || objects[row] instanceof Number;
  }

  /** NaN for a cell that is no number. */
  public double doubleValue(int row) {
    if (kinds[row] == OBJECT) {
      return objects[row] instanceof Number number ? number.doubleValue() : Double.NaN;
    }
    return kinds[row] == WHOLE ? (double) bits[row] : Double.longBitsToDouble(bits[row]);
  }

  public long longValue(int row) {
    if (kinds[row] == OBJECT) {
      return objects[row] instanceof Number number ? number.longValue() : 0;
    }
    return kinds[row] == WHOLE ? bits[row] : (long) Double.longBitsToDouble(bits[row]);
  }

  boolean isSame(int row, TypedColumn other, int otherRow) {
    return kinds[row] == other.kinds[otherRow]
        && (kinds[row] == OBJECT
            ? Objects.equals(objects[row], other.objects[otherRow])
            : bits[row] == other.bits[otherRow]);
  }

  private void append(byte kind, long value) {
    if (size == kinds.length) {
      kinds = Arrays.copyOf(kinds, 2 * size);
      bits = Arrays.copyOf(bits, 2 * size);
      objects = Arrays.copyOf(objects, 2 * size);
    }
    kinds[size] = kind;
    bits[size++] = value;
  }
}
