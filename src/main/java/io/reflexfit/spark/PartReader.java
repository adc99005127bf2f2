package io.reflexfit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Outcome;
import io.reflexfit.search.Schema;
import io.reflexfit.search.Status;
import io.reflexfit.text.Cells;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/**
 * Reads written rows back as fits. Their observations have an id, a time and labels, but no data.
 */
final class PartReader {
  private static final double[] NO_POINTS = {};

  private final Folder output;
  private final Configuration hadoop;
  private final TableFormat format;
  private final TableLayout layout;
  private final Schema schema;

  PartReader(Folder output, Configuration hadoop, TableFormat format, TableLayout layout) {
    this.output = output;
    this.hadoop = hadoop;
    this.format = format;
    this.layout = layout;
    this.schema = layout.schema();
  }

  Schema schema() {
    return schema;
  }

  /** The part's fits, in the order of its segment's entries. */
  List<Fit> read(Part part, boolean withProfiles) {
    Map<String, double[][]> profiles =
        withProfiles && layout.axis() != null ? profiles(part) : Map.of();
    List<String> columns = new ArrayList<>(Schema.COMMON_COLUMNS);
    layout.fitColumns().forEach(column -> columns.add(column.name()));
    layout.labels().forEach(label -> columns.add(layout.columnOf(label)));
    List<Fit> fits = new ArrayList<>();
    forEachRow(TableLayout.FITS, part, columns, row -> fits.add(fitOf(row, profiles)));
    return fits;
  }

  private Fit fitOf(Object[] row, Map<String, double[][]> profiles) {
    Observation observation = Observation.of(text(row[0]), NO_POINTS, NO_POINTS);
    if (row[1] != null && !row[1].equals("")) {
      observation =
          observation.withTime(row[1] instanceof Instant time ? time : Instant.parse(text(row[1])));
    }
    Outcome outcome =
        new Outcome(
            Status.valueOf(text(row[2]).toUpperCase(Locale.ROOT)),
            text(row[3]),
            number(row[4]),
            number(row[5]),
            (int) number(row[6]),
            (long) number(row[7]),
            (int) number(row[8]),
            text(row[9]));
    double[] numbers = new double[layout.fitColumns().size()];
    Arrays.setAll(numbers, i -> number(row[Schema.COMMON_COLUMNS.size() + i]));
    int cell = Schema.COMMON_COLUMNS.size() + numbers.length;
    for (String label : layout.labels()) {
      observation = observation.withLabel(label, text(row[cell++]));
    }
    double[][] own = profiles.getOrDefault(observation.id(), new double[0][]);
    return new Fit(observation, schema, outcome, numbers, own, Optional::empty);
  }

  private Map<String, double[][]> profiles(Part part) {
    List<String> columns = new ArrayList<>(List.of("id"));
    layout.profileColumns().forEach(column -> columns.add(column.name()));
    int points = layout.axisPoints().size();
    Map<String, double[][]> profiles = new HashMap<>();
    int[] rows = {0};
    forEachRow(
        TableLayout.PROFILES,
        part,
        columns,
        row -> {
          double[][] own =
              profiles.computeIfAbsent(text(row[0]), id -> new double[row.length - 1][points]);
          int point = rows[0]++ % points;
          for (int i = 0; i < own.length; i++) {
            own[i][point] = number(row[i + 1]);
          }
        });
    return profiles;
  }

  private void forEachRow(
      String table, Part part, List<String> columns, Consumer<Object[]> action) {
    Folder folder = output.child(table);
    String file = format.fileOf(part.name());
    try {
      if (format == TableFormat.CSV) {
        forEachCsvRow(folder.open(file), columns, action);
        return;
      }
      try (ParquetRows rows =
          new ParquetRows(folder.fileSystem(), folder.path(file), hadoop, 0, Long.MAX_VALUE)) {
        rows.forEach(columns, Map.of(), action);
      }
    } catch (FileNotFoundException e) {
      throw new InvalidInputException(
          "The run's file '" + folder.shown() + "/" + file + "' is missing.", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void forEachCsvRow(InputStream in, List<String> columns, Consumer<Object[]> action)
      throws IOException {
    try (CsvReader<CsvRecord> csv =
        CsvReader.builder().ofCsvRecord(new InputStreamReader(in, UTF_8))) {
      Iterator<CsvRecord> records = csv.iterator();
      List<String> header = records.next().getFields().stream().map(this::text).toList();
      int[] positions = columns.stream().mapToInt(header::indexOf).toArray();
      Object[] cells = new Object[positions.length];
      while (records.hasNext()) {
        CsvRecord record = records.next();
        Arrays.setAll(cells, i -> record.getField(positions[i]));
        action.accept(cells);
      }
    }
  }

  /** Without the mark that kept it from being a formula. */
  private String text(Object cell) {
    String text = cell.toString();
    boolean marked = format == TableFormat.CSV && text.startsWith("'");
    return marked && Cells.inert(text.substring(1)).equals(text) ? text.substring(1) : text;
  }

  private static double number(@Nullable Object cell) {
    if (cell instanceof Number number) {
      return number.doubleValue();
    }
    return cell == null || cell.equals("") ? Double.NaN : Double.parseDouble(cell.toString());
  }
}
