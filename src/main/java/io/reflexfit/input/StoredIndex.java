package io.reflexfit.input;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.TypedColumn;
import io.reflexfit.text.cell.Cells;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** What a pandas frame's index stands for: x where curves lie in columns, else an id or a time. */
final class StoredIndex {
  private final PandasNotes notes;
  private final MessageType schema;
  private final InputFormat format;

  /**
   * A column that the file lacks, and the index gives.
   *
   * @param levels the stored columns that it is made of; none if it only counts the rows
   */
  record Made(String name, List<String> levels, PandasNotes.@Nullable Range range) {
    /** Its cells in the rows from {@code first} on, where the levels hold these. */
    TypedColumn cells(long first, int rows, List<TypedColumn> ofLevels) {
      if (levels.size() == 1) {
        return ofLevels.get(0);
      }
      TypedColumn cells = new TypedColumn();
      for (int row = 0; row < rows; row++) {
        if (levels.isEmpty()) {
          cells.addWhole(requireNonNull(range).start() + (first + row) * range.step());
        } else {
          cells.add(joined(ofLevels, row));
        }
      }
      return cells;
    }

    private static String joined(List<TypedColumn> ofLevels, int row) {
      return ofLevels.stream()
          .map(level -> Objects.toString(level.get(row), ""))
          .map(Cells::partOfId)
          .collect(Collectors.joining("/"));
    }
  }

  /** The table as it is to be read. */
  record View(List<String> columns, @Nullable Made made) {}

  StoredIndex(PandasNotes notes, MessageType schema, InputFormat format) {
    this.notes = notes;
    this.schema = schema;
    this.format = format;
  }

  View view(List<String> columns) {
    if (format.asksForColumns()) {
      return axisFirst(columns);
    }
    Made key = key(columns);
    return new View(key == null ? columns : with(columns, key.name()), key);
  }

  /** An index is the axis, unless it is only the unnamed numbers of the rows. */
  View axisFirst(List<String> columns) {
    List<String> rest = columns.stream().filter(name -> !notes.index().contains(name)).toList();
    PandasNotes.Range range = notes.range();
    String counted = range == null ? null : range.name();
    if (counted != null && !columns.contains(counted)) {
      return new View(
          Stream.concat(Stream.of(counted), rest.stream()).toList(),
          new Made(counted, List.of(), range));
    }
    Stream<String> axis =
        notes.index().stream()
            .filter(
                level -> notes.isNamed(level) || measures(level) || notes.times().contains(level));
    return new View(Stream.concat(axis.limit(1), rest.stream()).toList(), null);
  }

  /** Whether the headings leave it open that each column after {@code axis} is a curve. */
  boolean suitsColumns(List<String> columns, String axis) {
    boolean wide = read(with(columns, "id")).isPresent();
    return format.allowsColumns()
        && format.guessesColumns()
        && read(columns).isEmpty()
        && columns.stream().noneMatch(name -> isList(name) || name.equalsIgnoreCase("id"))
        && (!wide || format.namesX(axis) || (notes.index().contains(axis) && measures(axis)));
  }

  /** Null if another column names the observations, or if the index cannot. */
  private @Nullable Made key(List<String> columns) {
    if (notes.index().isEmpty() && notes.range() == null) {
      return null;
    }
    Optional<Assembler> plain = read(columns);
    Optional<Assembler> named =
        read(with(columns, "id")).filter(keyed -> keyed.idColumns().equals(List.of("id")));
    if (plain.filter(own -> !own.keyColumns().isEmpty()).isPresent() || named.isEmpty()) {
      return null;
    }
    boolean wide = plain.isEmpty(); // Only wide rows are refused for want of a key.
    if (wide
        && axisFirst(columns).columns().stream()
            .limit(1)
            .anyMatch(axis -> suitsColumns(columns, axis))) {
      return null;
    }
    List<String> used = named.get().usedColumns();
    boolean whole = wide || used.stream().anyMatch(this::isList);
    List<String> levels =
        notes.index().stream()
            .filter(level -> !used.contains(level) && (whole || notes.isNamed(level)))
            .toList();
    // Long rows under a clock are one series, and under their own numbers one curve.
    boolean timed = levels.size() == 1 && notes.times().contains(levels.get(0));
    if (levels.isEmpty() ? !whole || notes.range() == null : timed && !whole) {
      return null;
    }
    return new Made(timed ? "time" : "id", levels, notes.range());
  }

  private boolean isList(String column) {
    return schema.containsField(column) && !schema.getType(column).isPrimitive();
  }

  private boolean measures(String level) {
    PrimitiveTypeName type =
        isList(level) ? null : schema.getType(level).asPrimitiveType().getPrimitiveTypeName();
    return type == PrimitiveTypeName.DOUBLE
        || type == PrimitiveTypeName.FLOAT
        || notes.ticksASecond().containsKey(level);
  }

  private Optional<Assembler> read(List<String> columns) {
    try {
      return Optional.of(Assembler.of(format, "", columns, ObservationSink.of(unused -> {})));
    } catch (InvalidInputException e) {
      return Optional.empty(); // The reading itself will tell.
    }
  }

  private static List<String> with(List<String> columns, String last) {
    return Stream.concat(columns.stream(), Stream.of(last)).toList();
  }
}
