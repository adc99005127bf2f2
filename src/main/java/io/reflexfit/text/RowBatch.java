package io.reflexfit.text;

import io.reflexfit.Internal;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Some rows of a typed table, column by column. Its maker may fill the columns again. */
@Internal
public record RowBatch(List<TypedColumn> columns, int size) {
  /** A batch should hold about so many values, which stay in the processor's cache. */
  public static final int VALUES = 4096;

  public static RowBatch ofRow(@Nullable Object[] cells) {
    return ofRows(List.<Object[]>of(cells).iterator(), cells.length).next();
  }

  /** Gathers rows of so many cells. */
  public static Iterator<RowBatch> ofRows(Iterator<Object[]> rows, int width) {
    List<TypedColumn> columns = Stream.generate(TypedColumn::new).limit(width).toList();
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return rows.hasNext();
      }

      @Override
      public RowBatch next() {
        columns.forEach(TypedColumn::clear);
        int size = 0;
        long values = 0;
        do {
          Object[] cells = rows.next();
          for (int i = 0; i < width; i++) {
            columns.get(i).add(cells[i]);
            values += valuesIn(cells[i]);
          }
          size++;
        } while (values < VALUES && rows.hasNext());
        return new RowBatch(columns, size);
      }
    };
  }

  /** How many numbers or other values it holds, with those in its arrays. */
  public long values() {
    long values = 0;
    for (TypedColumn column : columns) {
      for (int row = 0; row < size; row++) {
        values += column.isNumber(row) ? 1 : valuesIn(column.get(row));
      }
    }
    return values;
  }

  private static int valuesIn(@Nullable Object cell) {
    if (cell instanceof double[] array) {
      return Math.max(1, array.length);
    }
    return cell instanceof List<?> list ? Math.max(1, list.size()) : 1;
  }
}
