package io.reflexfit.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.Type;

/** Assembles a Parquet row into cells: null, a plain value, or a {@code double[]} for a list. */
final class ParquetCells extends RecordMaterializer<Object[]> {
  private final Object[] blank;
  private final Object[] cells;
  private final List<Converter> converters = new ArrayList<>();
  private final List<NumberList> lists = new ArrayList<>();

  ParquetCells(
      List<Type> fields, List<String> wanted, Map<String, String> constants, PandasNotes notes) {
    blank = wanted.stream().map(constants::get).toArray();
    cells = new Object[blank.length];
    for (Type field : fields) {
      int cell = wanted.indexOf(field.getName());
      if (field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED)) {
        Double ticks = notes.ticksASecond().get(field.getName());
        converters.add(
            new ParquetValues(
                field.asPrimitiveType(),
                value ->
                    cells[cell] =
                        ticks != null && value instanceof Long count
                            ? (Object) (count / ticks)
                            : value));
      } else {
        NumberList list = new NumberList(cell);
        lists.add(list);
        converters.add(list.converter(field));
      }
    }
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

  @Override
  public Object[] getCurrentRecord() {
    lists.forEach(NumberList::close);
    return cells;
  }

  @Override
  public GroupConverter getRootConverter() {
    return new Group(converters, () -> System.arraycopy(blank, 0, cells, 0, blank.length));
  }

  private static final class Group extends GroupConverter {
    private final List<Converter> children;
    private final Runnable onStart;

    Group(List<Converter> children, Runnable onStart) {
      this.children = children;
      this.onStart = onStart;
    }

    @Override
    public Converter getConverter(int index) {
      return children.get(index);
    }

    @Override
    public void start() {
      onStart.run();
    }

    @Override
    public void end() {}
  }

  /** Each element starts as NaN, which a null one stays. A list that never starts is null. */
  private final class NumberList {
    private final int cell;
    private double[] values = new double[64];
    private int size;
    private boolean started;

    NumberList(int cell) {
      this.cell = cell;
    }

    Converter converter(Type type) {
      boolean element = type.isRepetition(Type.Repetition.REPEATED);
      if (type instanceof GroupType group) {
        return new Group(
            List.of(converter(group.getType(0))), element ? this::grow : () -> started = true);
      }
      return new ParquetValues(
          type.asPrimitiveType(),
          value -> {
            if (element) {
              grow();
            }
            values[size - 1] = value instanceof Number number ? number.doubleValue() : Double.NaN;
          });
    }

    void grow() {
      values = size == values.length ? Arrays.copyOf(values, 2 * size) : values;
      values[size++] = Double.NaN;
    }

    void close() {
      cells[cell] = started || size > 0 ? Arrays.copyOf(values, size) : null;
      size = 0;
      started = false;
    }
  }
}
