package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.FitColumns;
import io.reflexfit.search.Outcomes;
import io.reflexfit.search.Schema;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A run's own record of some rows, from which their tables can be written again. It names its
 * columns, so that it is still read when a run has gained others, which are then empty.
 */
@Internal
public final class RowRecord {
  /** Enough for a row without its numbers, unless it has a message or long labels. */
  private static final int USUAL_BYTES = 48;

  private RowRecord() {}

  public static Buffer write(TableLayout layout, FitRows rows) {
    FitColumns fits = rows.fits();
    Buffer out = new Buffer();
    putNames(layout.fitColumns().stream().map(Schema.Column::name).toList(), out);
    putNames(layout.profileColumns().stream().map(Schema.Column::name).toList(), out);
    putNames(layout.labels(), out);
    int width = layout.singlePrecision() ? Float.BYTES : Double.BYTES;
    out.room(
        Math.multiplyExact(
            fits.size(),
            USUAL_BYTES
                + Double.BYTES * layout.fitColumns().size()
                + width * layout.axisPoints().size() * layout.profileColumns().size()));
    out.putInt(fits.size());
    ColumnCodec.putTexts(fits.ids(), out);
    ColumnCodec.putLongs(FitRows.times(fits), out);
    layout.labels().forEach(label -> ColumnCodec.putTexts(fits.label(label), out));
    ColumnCodec.putOutcomes(fits.outcomes(), out);
    ColumnCodec.putTexts(rows.settingsIds(), out);
    ColumnCodec.putTexts(fits.flags(), out);
    for (double[] column : fits.numbers()) {
      ColumnCodec.putNumbers(column, out);
    }
    for (int row = 0; !layout.profileColumns().isEmpty() && row < fits.size(); row++) {
      double[][] profiles = fits.profiles()[row];
      out.putByte(profiles.length == 0 ? 0 : 1);
      for (double[] values : profiles) {
        putProfile(values, layout.singlePrecision(), out);
      }
    }
    return out;
  }

  /** The rows, with the columns that the run has now. */
  public static List<FitRow> read(ByteBuffer in, TableLayout layout) {
    Schema schema = layout.schema();
    List<String> fitColumns = names(in);
    List<String> profileColumns = names(in);
    List<String> labelNames = names(in);
    int[] numberAt = positions(layout.fitColumns(), fitColumns);
    int[] profileAt = positions(layout.profileColumns(), profileColumns);
    double[] blank = new double[layout.axisPoints().size()];
    Arrays.fill(blank, Double.NaN);
    int size = in.getInt();
    String[] ids = ColumnCodec.texts(in, size);
    long[] times = ColumnCodec.longs(in, size);
    Map<String, String[]> labelColumns = new LinkedHashMap<>();
    labelNames.forEach(label -> labelColumns.put(label, ColumnCodec.texts(in, size)));
    Outcomes outcomes = ColumnCodec.outcomes(in, size);
    String[] settingsIds = ColumnCodec.texts(in, size);
    String[] flags = ColumnCodec.texts(in, size);
    double[][] stored = new double[fitColumns.size()][];
    Arrays.setAll(stored, k -> ColumnCodec.numbers(in, size));
    List<FitRow> rows = new ArrayList<>();
    while (rows.size() < size) {
      int row = rows.size();
      Map<String, String> labels = new LinkedHashMap<>();
      labelColumns.forEach((label, cells) -> labels.put(label, cells[row]));
      double[] numbers = new double[numberAt.length];
      Arrays.setAll(numbers, k -> numberAt[k] < 0 ? Double.NaN : stored[numberAt[k]][row]);
      boolean solved = !profileColumns.isEmpty() && in.get() != 0;
      double[][] functions = new double[solved ? profileColumns.size() : 0][];
      Arrays.setAll(functions, i -> profile(in, blank.length, layout.singlePrecision()));
      double[][] profiles = new double[functions.length == 0 ? 0 : profileAt.length][];
      Arrays.setAll(profiles, i -> profileAt[i] < 0 ? blank : functions[profileAt[i]]);
      Observation identity = FitRow.identity(ids[row], times[row], labels);
      rows.add(
          new FitRow(
              new Fit(
                  identity,
                  schema,
                  outcomes.get(row),
                  numbers,
                  FitColumns.words(flags[row]),
                  profiles,
                  Optional::empty),
              settingsIds[row]));
    }
    return rows;
  }

  private static void putProfile(double[] values, boolean single, Buffer out) {
    if (single) {
      out.putFloats(values, 0, values.length);
    } else {
      out.putDoubles(values);
    }
  }

  private static double[] profile(ByteBuffer in, int points, boolean single) {
    double[] values = new double[points];
    Arrays.setAll(values, i -> single ? in.getFloat() : in.getDouble());
    return values;
  }

  private static void putNames(List<String> names, Buffer out) {
    out.putInt(names.size());
    for (int i = 0; i < names.size(); i++) {
      out.putText(names.get(i));
    }
  }

  private static List<String> names(ByteBuffer in) {
    return IntStream.range(0, in.getInt()).mapToObj(i -> Buffer.text(in)).toList();
  }

  private static int[] positions(List<Schema.Column> wanted, List<String> stored) {
    return wanted.stream().mapToInt(column -> stored.indexOf(column.name())).toArray();
  }
}
