package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.input.Fingerprint;
import io.reflexfit.problem.Axis;
import io.reflexfit.search.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a run's tables, in a form that can be stored and read without the model. */
@Internal
public record TableLayout(
    List<Schema.Column> results,
    List<Schema.Column> fitColumns,
    Schema.@Nullable Column axis,
    List<Double> axisPoints,
    List<Schema.Column> profileColumns,
    boolean curves,
    List<String> labels,
    boolean singlePrecision,
    boolean flags,
    boolean channels) {
  public static final String FITS = "fits";
  public static final String PROFILES = "profiles";
  public static final String CURVES = "curves";
  public static final List<String> ALL_TABLES = List.of(FITS, PROFILES, CURVES);

  public static TableLayout of(
      Schema schema, List<String> labels, boolean singlePrecision, boolean channels) {
    return new TableLayout(
        schema.results(),
        schema.fitColumns(),
        schema.axis().map(axis -> new Schema.Column(axis.name(), axis.unit(), false)).orElse(null),
        schema.axis().map(axis -> Arrays.stream(axis.points()).boxed().toList()).orElse(List.of()),
        schema.profileColumns(),
        schema.curves(),
        labels,
        singlePrecision,
        true,
        channels);
  }

  public Schema schema() {
    Optional<Axis> grid = Optional.ofNullable(axis).map(a -> Axis.of(a.name(), a.unit(), points()));
    return new Schema(results, fitColumns, grid, profileColumns, curves);
  }

  double[] points() {
    return axisPoints.stream().mapToDouble(Double::doubleValue).toArray();
  }

  public List<String> columnNames(String table) {
    return Tables.of(table, this, List.of()).columns().stream()
        .map(ColumnTable.Column::name)
        .toList();
  }

  /** Tells parts that were written with these columns from those that were not. */
  public long fingerprint() {
    return Fingerprint.of(tables().stream().map(this::columnNames).toList().toString());
  }

  /** What keeps rows of that earlier layout out of this one, even with empty cells. */
  public List<String> lossesFrom(TableLayout earlier) {
    List<String> losses = new ArrayList<>();
    for (String table : earlier.tables()) {
      List<String> now = tables().contains(table) ? columnNames(table) : List.of();
      earlier.columnNames(table).stream()
          .filter(name -> !now.contains(name))
          .forEach(name -> losses.add(name + " is gone from " + table));
    }
    boolean alike =
        fitColumns.containsAll(earlier.fitColumns)
            && profileColumns.containsAll(earlier.profileColumns)
            && Objects.equals(axis, earlier.axis)
            && axisPoints.equals(earlier.axisPoints)
            && singlePrecision == earlier.singlePrecision;
    return losses.isEmpty() && !alike ? List.of("their units, types or axis differ") : losses;
  }

  public List<String> tables() {
    return ALL_TABLES.stream()
        .filter(table -> table.equals(FITS) || (table.equals(CURVES) ? curves : axis != null))
        .toList();
  }

  /** The column of the fits' flags. Format 1 has none, and a user's own name comes first. */
  Optional<String> flagsColumn() {
    return schema().flagsColumn().filter(name -> flags && !yieldsToLabel(name));
  }

  /** Whether this is one of the columns that came after users' labels, and a label has its name. */
  boolean yieldsToLabel(String column) {
    return (column.startsWith("fit_")
            || fitColumns.stream().anyMatch(own -> own.yielding() && own.name().equals(column)))
        && results.stream()
            .noneMatch(result -> List.of(result.name(), result.name() + "_err").contains(column))
        && labels.stream().anyMatch(column::equalsIgnoreCase);
  }

  /** A label's column: its own name, or {@code label_NAME} where the tables have that already. */
  String columnOf(String label) {
    boolean taken =
        Stream.of(fitColumns.stream(), profileColumns.stream(), Stream.ofNullable(axis))
                .flatMap(columns -> columns)
                .anyMatch(
                    column ->
                        column.name().equalsIgnoreCase(label) && !yieldsToLabel(column.name()))
            || (curves && channels && label.equalsIgnoreCase(Tables.CHANNEL))
            || Tables.reserves(label.toLowerCase(Locale.ROOT), curves);
    return taken ? "label_" + label : label;
  }
}
