package io.reflexfit.text;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Row;
import io.reflexfit.text.dialect.TextRow;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One row of a {@link RowBatch} at a time. */
final class TypedRow implements Row {
  private final String source;

  // For each column, the last cell that was made into text, and that text.
  private final TypedColumn[] lastCells;
  private final String[] lastTexts;
  private final TypedColumn[] columns;
  private int row;

  TypedRow(String source, int width) {
    this.source = source;
    columns = new TypedColumn[width];
    lastCells = new TypedColumn[width];
    lastTexts = new String[width];
    Arrays.setAll(lastCells, i -> new TypedColumn());
  }

  void enter(RowBatch batch) {
    Arrays.setAll(columns, batch.columns()::get);
  }

  void moveTo(int position) {
    row = position;
  }

  boolean isArray(int column) {
    if (column < 0 || columns[column].isNumber(row)) {
      return false;
    }
    Object cell = columns[column].get(row);
    return cell instanceof double[] || cell instanceof List;
  }

  /** The values of an array cell, or the one value of another. The caller may change them. */
  double[] numbers(int column, Numbers numbers) throws BadCell {
    Object cell = columns[column].get(row);
    if (cell instanceof double[] array) {
      return array.clone();
    }
    if (!(cell instanceof List<?> list)) {
      return new double[] {numberOf(cell, numbers)};
    }
    double[] values = new double[list.size()];
    int i = 0;
    for (Object element : list) {
      values[i++] = numberOf(element, numbers);
    }
    return values;
  }

  @Override
  public int size() {
    return columns.length;
  }

  @Override
  public String text(int column) {
    TypedColumn last = lastCells[column];
    if (last.size() == 0 || !columns[column].isSame(row, last, 0)) {
      last.clear();
      last.addFrom(columns[column], row);
      Object cell = last.get(0);
      lastTexts[column] = cell == null ? "" : textOf(cell);
    }
    return lastTexts[column];
  }

  private static String textOf(Object value) {
    if (value instanceof Timestamp time) {
      return time.toInstant().toString();
    }
    if (value instanceof LocalDateTime time) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
    if ((value instanceof Double || value instanceof Float)
        && Double.isFinite(((Number) value).doubleValue())) {
      return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
    }
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString().strip();
  }

  @Override
  public boolean holds(int column, String text) {
    return text(column).equals(text);
  }

  @Override
  public double number(int column, Numbers numbers) throws BadCell {
    TypedColumn cells = columns[column];
    return cells.isNumber(row) ? cells.doubleValue(row) : numberOf(cells.get(row), numbers);
  }

  private static double numberOf(@Nullable Object value, Numbers numbers) throws BadCell {
    if (value instanceof Number number) {
      return number.doubleValue();
    }
    if (value instanceof Boolean flag) {
      return flag ? 1 : 0;
    }
    return value == null ? Double.NaN : numbers.parse(value.toString().strip());
  }

  @Override
  public String place() {
    return source;
  }

  /** With no row number, which would depend on how the table was partitioned. */
  @Override
  public String fallbackId() {
    return TextRow.baseName(source);
  }
}
