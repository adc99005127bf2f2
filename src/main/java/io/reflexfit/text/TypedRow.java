package io.reflexfit.text;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Row;
import io.reflexfit.text.dialect.TextRow;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row of Java values, as a typed table gives them. */
final class TypedRow implements Row {
  private final String source;
  private final @Nullable Object[] lastValues;
  private final String[] lastTexts;
  private @Nullable Object[] cells = new Object[0];

  TypedRow(String source, int width) {
    this.source = source;
    lastValues = new Object[width];
    lastTexts = new String[width];
  }

  TypedRow holding(@Nullable Object[] values) {
    cells = values;
    return this;
  }

  boolean isArray(int column) {
    return column >= 0 && (cells[column] instanceof double[] || cells[column] instanceof List);
  }

  /** The values of an array cell, or the one value of another. The caller may change them. */
  double[] numbers(int column, Numbers numbers) throws BadCell {
    if (cells[column] instanceof double[] array) {
      return array.clone();
    }
    if (!(cells[column] instanceof List<?> list)) {
      return new double[] {number(column, numbers)};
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
    return cells.length;
  }

  @Override
  public String text(int column) {
    Object value = cells[column];
    if (value == null) {
      return "";
    }
    if (!value.equals(lastValues[column])) {
      lastValues[column] = value;
      lastTexts[column] = textOf(value);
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
    return numberOf(cells[column], numbers);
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
