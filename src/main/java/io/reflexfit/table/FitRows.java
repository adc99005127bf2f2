package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.FitColumns;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;

/** Many {@link FitRow}s, as columns. */
@Internal
public record FitRows(FitColumns fits, String[] settingsIds) {
  /** See {@link FitColumns#FitColumns}. */
  public FitRows(TableLayout layout, int size, IntFunction<Observation> observations) {
    this(new FitColumns(layout.schema(), size, observations), new String[size]);
  }

  public static FitRows of(TableLayout layout, List<FitRow> rows) {
    FitRows columns = new FitRows(layout, rows.size(), row -> rows.get(row).fit().observation());
    for (int i = 0; i < rows.size(); i++) {
      columns.set(i, rows.get(i).fit(), rows.get(i).settingsId());
    }
    return columns;
  }

  public void set(int row, Fit fit, String settingsId) {
    fits.set(row, fit);
    settingsIds[row] = settingsId;
  }

  /** As a {@link Period} counts them. */
  static long[] times(FitColumns fits) {
    long[] micros = new long[fits.size()];
    for (int row = 0; row < micros.length; row++) {
      Instant time = fits.times()[row];
      micros[row] = time == null ? Period.UNTIMED : Period.micros(time);
    }
    return micros;
  }
}
