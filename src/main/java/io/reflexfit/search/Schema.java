package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.ReportedResults;
import java.util.List;
import java.util.Optional;

/**
 * The numeric columns that a model and its settings give the output.
 *
 * @param results the model's results. Each stands in {@code fitColumns}, followed by its error
 * @param fitColumns the columns of {@code fits} after {@code start_origin}
 * @param axis the first column of {@code profiles} after the time, if the model has functions
 * @param profileColumns its further columns: NAME, NAME_err and NAME_data_share for each function
 * @param curves whether fits carry their {@link Fit#curve}
 */
@Internal
public record Schema(
    List<Column> results,
    List<Column> fitColumns,
    Optional<Axis> axis,
    List<Column> profileColumns,
    boolean curves) {
  /** The first columns of {@code fits}, for every model. */
  public static final List<String> COMMON_COLUMNS = ReportedResults.COMMON_COLUMNS;

  /** The column of {@code fits} that follows the model's own. */
  public static final String SETTINGS_ID = ReportedResults.SETTINGS_ID;

  private static final String FLAGS = "fit_flags";

  /** A column of numbers, NaN where empty. If {@code whole}, they are counts. */
  @Internal
  public record Column(String name, String unit, boolean whole, boolean yielding) {
    public Column(String name, String unit, boolean whole) {
      this(name, unit, whole, false);
    }

    /** A column that is left out where a user's label has its name. */
    public static Column yieldingToLabels(String name) {
      return new Column(name, "", false, true);
    }
  }

  /** The column of {@code fits} for {@link Fit#flags}, unless the model has taken its name. */
  public Optional<String> flagsColumn() {
    return takes(fitColumns, FLAGS) ? Optional.empty() : Optional.of(FLAGS);
  }

  /** Whether a column has this name, in any case, as Spark compares names. */
  static boolean takes(List<Column> columns, String name) {
    return columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
  }

  /** The position of a column in {@code fitColumns}, or -1. */
  public int fitIndex(String name) {
    return indexOf(fitColumns, name);
  }

  /** The position of a column in {@code profileColumns}, or -1. */
  public int profileIndex(String name) {
    return indexOf(profileColumns, name);
  }

  private static int indexOf(List<Column> columns, String name) {
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).name().equals(name)) {
        return i;
      }
    }
    return -1;
  }
}
