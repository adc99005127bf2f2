package io.reflexfit.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.reflexfit.Internal;
import io.reflexfit.input.InputFile;
import io.reflexfit.input.ParquetRows;
import io.reflexfit.input.Period;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Outcome;
import io.reflexfit.search.Schema;
import io.reflexfit.search.Status;
import io.reflexfit.storage.Folder;
import io.reflexfit.text.cell.Cells;
import java.io.IOException;
import java.io.InputStreamReader;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;

/**
 * Imports a part of a format 1 run, whose rows are only in its tables. People may have sorted,
 * edited or cut those, so a row counts only if it is whole and its id stands once.
 */
@Internal
public final class FirstReleaseTables {
  private final Folder output;
  private final Configuration hadoop;
  private final TableFormat format;
  private final TableLayout layout;
  private final String part;
  private final Map<String, double[][]> profiles = new HashMap<>();
  private final Map<String, BitSet> pointsSeen = new HashMap<>();
  private final Map<String, FitRow> rows = new LinkedHashMap<>();
  private final Set<String> doubtful = new HashSet<>();
  private boolean tidy = true;

  public FirstReleaseTables(
      Folder output, Configuration hadoop, TableFormat format, TableLayout layout, String part) {
    this.output = output;
    this.hadoop = hadoop;
    this.format = format;
    this.layout = layout;
    this.part = part;
    if (layout.axis() != null) {
      double[] axis = layout.points();
      forEachRow(TableLayout.PROFILES, row -> addPoint(row, axis));
    }
    Schema schema = layout.schema();
    forEachRow(TableLayout.FITS, row -> addFit(row, schema));
    rows.keySet().removeAll(doubtful);
  }

  /** The rows that can be trusted, in the file's order. */
  public List<FitRow> rows() {
    return List.copyOf(rows.values());
  }

  /** Whether the files hold rows with these ids in this order, and nothing that people added. */
  public boolean holdOnly(List<String> ids) {
    return tidy && List.copyOf(rows.keySet()).equals(ids);
  }

  private void addFit(Function<String, Object> row, Schema schema) {
    String id = text(row.apply("id"));
    Outcome outcome =
        new Outcome(
            Status.valueOf(text(row.apply("status")).toUpperCase(Locale.ROOT)),
            text(row.apply("message")),
            number(row.apply("rss")),
            number(row.apply("reduced_chi2")),
            (int) number(row.apply("iterations")),
            (long) number(row.apply("evaluations")),
            (int) number(row.apply("starts")),
            text(row.apply("start_origin")));
    double[] numbers =
        layout.fitColumns().stream()
            .map(Schema.Column::name)
            .mapToDouble(name -> layout.yieldsToLabel(name) ? Double.NaN : number(row.apply(name)))
            .toArray();
    Map<String, String> labels = new LinkedHashMap<>();
    layout.labels().forEach(label -> labels.put(label, text(row.apply(layout.columnOf(label)))));
    Object cell = row.apply("time");
    long time =
        cell.equals("")
            ? Period.UNTIMED
            : Period.micros(cell instanceof Instant stored ? stored : Instant.parse(text(cell)));
    Fit fit =
        new Fit(
            FitRow.identity(id, time, labels),
            schema,
            outcome,
            numbers,
            profiles.getOrDefault(id, new double[0][]),
            Optional::empty);
    String settingsId = text(row.apply(Schema.SETTINGS_ID));
    int points = pointsSeen.getOrDefault(id, new BitSet()).cardinality();
    boolean whole =
        settingsId.matches("\\p{XDigit}{8}")
            && (points == layout.axisPoints().size()
                || (points == 0 && Double.isNaN(outcome.rss())));
    if (rows.put(id, new FitRow(fit, settingsId)) != null || !whole) {
      doubtful.add(id);
    }
  }

  private void addPoint(Function<String, Object> row, double[] axis) {
    String id = text(row.apply("id"));
    double place = number(row.apply(requireNonNull(layout.axis()).name()));
    double[] values =
        layout.profileColumns().stream()
            .mapToDouble(column -> number(row.apply(column.name())))
            .toArray();
    BitSet seen = pointsSeen.computeIfAbsent(id, unused -> new BitSet());
    int point = seen.nextClearBit(0);
    while (point < axis.length && axis[point] != place) {
      point = seen.nextClearBit(point + 1);
    }
    if (point >= axis.length) {
      doubtful.add(id);
      return;
    }
    seen.set(point);
    double[][] own = profiles.computeIfAbsent(id, unused -> new double[values.length][axis.length]);
    for (int i = 0; i < values.length; i++) {
      own[i][point] = values[i];
    }
  }

  private void forEachRow(String table, Consumer<Function<String, Object>> action) {
    Optional<InputFile> file =
        InputFile.at(output.child(table).path(format.fileOf(part)).toString(), hadoop);
    try {
      if (file.isEmpty()) {
        tidy = false;
      } else if (format == TableFormat.CSV) {
        forEachCsvRow(file.get(), table, action);
      } else {
        try (ParquetRows parquet = ParquetRows.of(file.get(), hadoop)) {
          List<String> columns = parquet.columns();
          Map<String, Integer> positions = positions(columns, table);
          parquet.forEach(columns, cells -> offer(positions, Arrays.asList(cells), action));
        }
      }
    } catch (IOException | RuntimeException damaged) {
      tidy = false; // the rows that it would have given are made again from their first fits
    }
  }

  private void forEachCsvRow(
      InputFile file, String table, Consumer<Function<String, Object>> action) throws IOException {
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder().ofCsvRecord(new InputStreamReader(file.open(), UTF_8))) {
      Iterator<CsvRecord> records = csv.iterator();
      List<String> header = records.next().getFields().stream().map(this::text).toList();
      Map<String, Integer> positions = positions(header, table);
      records.forEachRemaining(record -> offer(positions, record.getFields(), action));
    }
  }

  private Map<String, Integer> positions(List<String> header, String table) {
    tidy &= layout.columnNames(table).containsAll(header);
    Map<String, Integer> positions = new HashMap<>();
    for (int i = 0; i < header.size(); i++) {
      positions.put(header.get(i), i);
    }
    return positions;
  }

  private void offer(
      Map<String, Integer> positions, List<?> cells, Consumer<Function<String, Object>> action) {
    try {
      action.accept(
          name -> {
            Integer position = positions.get(name);
            return position == null
                ? ""
                : Objects.<Object>requireNonNullElse(cells.get(position), "");
          });
    } catch (IllegalArgumentException | DateTimeException unreadable) {
      tidy = false;
    }
  }

  /** Without the mark that kept it from being a formula. */
  private String text(Object cell) {
    String text = cell.toString();
    boolean marked = format == TableFormat.CSV && text.startsWith("'") && !text.startsWith("''");
    return marked && Cells.inert(text.substring(1)).equals(text) ? text.substring(1) : text;
  }

  private static double number(Object cell) {
    if (cell instanceof Number number) {
      return number.doubleValue();
    }
    return cell.equals("") ? Double.NaN : Double.parseDouble(cell.toString());
  }
}
