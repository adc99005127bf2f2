package io.reflexfit.spark;

import io.reflexfit.problem.Axis;
import io.reflexfit.search.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns of a run's tables, in a form that can be stored and read without the model. */
record TableLayout(
    List<Schema.Column> results,
    List<Schema.Column> fitColumns,
    Schema.@Nullable Column axis,
    List<Double> axisPoints,
    List<Schema.Column> profileColumns,
    boolean curves,
    List<String> labels,
    boolean singlePrecision) {
  static final String FITS = "fits";
  static final String PROFILES = "profiles";
  static final String CURVES = "curves";
  static final List<String> ALL_TABLES = List.of(FITS, PROFILES, CURVES);

  static TableLayout of(Schema schema, List<String> labels, boolean singlePrecision) {
    return new TableLayout(
        schema.results(),
        schema.fitColumns(),
        schema.axis().map(axis -> new Schema.Column(axis.name(), axis.unit(), false)).orElse(null),
        schema.axis().map(axis -> Arrays.stream(axis.points()).boxed().toList()).orElse(List.of()),
        schema.profileColumns(),
        schema.curves(),
        labels,
        singlePrecision);
  }

  Schema schema() {
    Optional<Axis> grid = Optional.ofNullable(axis).map(a -> Axis.of(a.name(), a.unit(), points()));
    return new Schema(results, fitColumns, grid, profileColumns, curves);
  }

  double[] points() {
    return axisPoints.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** The columns that depend on the model and the settings. */
  List<String> columnNames() {
    Stream<String> ofModel =
        Stream.of(fitColumns.stream(), Stream.ofNullable(axis), profileColumns.stream())
            .flatMap(columns -> columns)
            .map(Schema.Column::name);
    return Stream.concat(ofModel, labels.stream()).toList();
  }

  List<String> tables() {
    return ALL_TABLES.stream()
        .filter(table -> table.equals(FITS) || (table.equals(CURVES) ? curves : axis != null))
        .toList();
  }

  /** A label's column: its own name, or {@code label_NAME} where the tables have that already. */
  String columnOf(String label) {
    boolean taken =
        Stream.of(fitColumns.stream(), profileColumns.stream(), Stream.ofNullable(axis))
                .flatMap(columns -> columns)
                .anyMatch(column -> column.name().equalsIgnoreCase(label))
            || Tables.reserves(label.toLowerCase(Locale.ROOT), curves);
    return taken ? "label_" + label : label;
  }
}
