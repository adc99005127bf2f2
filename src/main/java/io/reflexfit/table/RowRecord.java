package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Outcome;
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
  private static final int USUAL_BYTES = 128;

  private RowRecord() {}

  public static Buffer write(TableLayout layout, List<FitRow> rows) {
    Buffer out = new Buffer();
    putNames(layout.fitColumns().stream().map(Schema.Column::name).toList(), out);
    putNames(layout.profileColumns().stream().map(Schema.Column::name).toList(), out);
    putNames(layout.labels(), out);
    int width = layout.singlePrecision() ? Float.BYTES : Double.BYTES;
    out.room(
        Math.multiplyExact(
            rows.size(),
            USUAL_BYTES
                + Double.BYTES * layout.fitColumns().size()
                + width * layout.axisPoints().size() * layout.profileColumns().size()));
    for (FitRow row : rows) {
      Fit fit = row.fit();
      out.putText(fit.id());
      out.putLong(Period.timeOf(fit.observation()));
      for (int i = 0; i < layout.labels().size(); i++) {
        out.putText(fit.labels().getOrDefault(layout.labels().get(i), ""));
      }
      fit.outcome().writeTo(out.room(fit.outcome().mostBytes()));
      out.putText(row.settingsId());
      putNames(fit.flags(), out);
      out.putDoubles(fit.numbers());
      out.putByte(fit.profiles().length == 0 ? 0 : 1);
      for (double[] values : fit.profiles()) {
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
    List<FitRow> rows = new ArrayList<>();
    while (in.hasRemaining()) {
      String id = Buffer.text(in);
      long time = in.getLong();
      Map<String, String> labels = new LinkedHashMap<>();
      labelNames.forEach(label -> labels.put(label, Buffer.text(in)));
      Outcome outcome = Outcome.readFrom(in);
      String settingsId = Buffer.text(in);
      List<String> flags = names(in);
      double[] stored = Buffer.doubles(in, fitColumns.size());
      double[] numbers = new double[numberAt.length];
      Arrays.setAll(numbers, i -> numberAt[i] < 0 ? Double.NaN : stored[numberAt[i]]);
      double[][] functions = new double[in.get() == 0 ? 0 : profileColumns.size()][];
      Arrays.setAll(functions, i -> profile(in, blank.length, layout.singlePrecision()));
      double[][] profiles = new double[functions.length == 0 ? 0 : profileAt.length][];
      Arrays.setAll(profiles, i -> profileAt[i] < 0 ? blank : functions[profileAt[i]]);
      Observation identity = FitRow.identity(id, time, labels);
      rows.add(
          new FitRow(
              new Fit(identity, schema, outcome, numbers, flags, profiles, Optional::empty),
              settingsId));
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
