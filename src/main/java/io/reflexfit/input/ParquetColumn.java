package io.reflexfit.input;

import static java.util.Objects.requireNonNull;

import io.reflexfit.text.TypedColumn;
import java.util.Arrays;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads one Parquet column into cells: null, a plain value, or a {@code double[]} for a list. */
final class ParquetColumn {
  private final TypedColumn cells = new TypedColumn();
  private final TypedColumn elements = new TypedColumn();
  private final ColumnDescriptor leaf;
  private final ParquetValues values;

  // The least definition levels at which there is a list, and at which it has an element.
  private final int listLevel;
  private final int elementLevel;
  private @Nullable ColumnReader reader;

  ParquetColumn(Type field, PandasNotes notes) {
    MessageType alone = new MessageType("", field);
    leaf = alone.getColumns().get(0);
    String[] path = leaf.getPath();
    int depth = 1;
    while (depth < path.length && alone.getMaxRepetitionLevel(Arrays.copyOf(path, depth)) == 0) {
      depth++;
    }
    listLevel = alone.getMaxDefinitionLevel(path[0]);
    elementLevel = alone.getMaxDefinitionLevel(Arrays.copyOf(path, depth));
    values =
        isList()
            ? new ParquetValues(leaf.getPrimitiveType(), null, elements)
            : new ParquetValues(
                leaf.getPrimitiveType(), notes.ticksASecond().get(field.getName()), cells);
  }

  /** Whether the column is a plain value, or one list of them in any of Parquet's spellings. */
  static boolean readable(Type field) {
    int repeats = 0;
    Type type = field;
    while (!type.isPrimitive() && type.asGroupType().getFieldCount() == 1) {
      repeats += type.isRepetition(Type.Repetition.REPEATED) ? 1 : 0;
      type = type.asGroupType().getType(0);
    }
    repeats += type.isRepetition(Type.Repetition.REPEATED) ? 1 : 0;
    return field.isPrimitive() || (type.isPrimitive() && repeats == 1);
  }

  /** Begins a row group, and returns how many values it has there. */
  long enter(PageReadStore group) {
    var pages = group.getPageReader(leaf);
    reader = new ColumnReaderImpl(leaf, pages, values, null);
    return pages.getTotalValueCount();
  }

  /** The cells of the next rows, in a column that the next call fills again. */
  TypedColumn read(int rows) {
    ColumnReader in = requireNonNull(reader);
    cells.clear();
    for (int row = 0; row < rows; row++) {
      if (isList()) {
        cells.add(readList(in));
      } else {
        readValue(in, cells);
      }
    }
    return cells;
  }

  private boolean isList() {
    return leaf.getMaxRepetitionLevel() > 0;
  }

  private void readValue(ColumnReader in, TypedColumn target) {
    if (in.getCurrentDefinitionLevel() == leaf.getMaxDefinitionLevel()) {
      in.writeCurrentValueToConverter();
    } else {
      target.add(null);
    }
    in.consume();
  }

  /** An element that is null, or no number, is NaN. */
  private double @Nullable [] readList(ColumnReader in) {
    int level = in.getCurrentDefinitionLevel();
    if (level < elementLevel) {
      in.consume();
      return level < listLevel ? null : new double[0];
    }
    elements.clear();
    do {
      readValue(in, elements);
    } while (in.getCurrentRepetitionLevel() > 0);
    double[] list = new double[elements.size()];
    Arrays.setAll(list, elements::doubleValue);
    return list;
  }
}
