package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.DecimalVote;
import io.reflexfit.text.dialect.Decoding;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Lines;
import io.reflexfit.text.dialect.Rows;
import io.reflexfit.text.dialect.Separator;
import io.reflexfit.text.dialect.TableStart;
import io.reflexfit.text.dialect.TextRow;
import io.reflexfit.text.time.TimeReader;
import io.reflexfit.text.time.TimeVote;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * A side table in any dialect, such as a pulse's shape, held whole. Any fault throws {@link
 * InvalidInputException}, which names the file, the line and the column.
 */
@Internal
public final class SmallTable {
  private final String name;
  private final Separator separator;
  private final List<String> columns;
  private final List<Line> rows = new ArrayList<>();
  private final Names names;

  private SmallTable(String name, byte[] content, boolean needsHeader) throws IOException {
    this.name = name;
    TableStart start;
    try (Decoding text = open(name, content)) {
      start = TableStart.find(name, Head.read(name, text), needsHeader);
    }
    separator = start.separator();
    List<String> first = start.line().names(separator);
    boolean headed = !first.stream().allMatch(c -> Numbers.isNumber(c) || Numbers.isMissing(c));
    headed |= first.get(0).isEmpty();
    if (needsHeader && !headed) {
      throw new InvalidInputException(
          "%s, line %d: a header must name the columns.".formatted(name, start.line().number()));
    }
    columns = headed ? List.copyOf(first) : first.stream().map(cell -> "").toList();
    names = new Names(name, columns);
    try (Decoding text = open(name, content)) {
      readRows(Rows.below(headed ? start.line().number() : 0, name, text, separator), start.line());
      if (text.damage() != null) {
        throw new InvalidInputException(name + ": " + text.damage() + ".");
      }
    }
  }

  /** Reads a table with a header. */
  public static SmallTable parse(String name, byte[] content) {
    return read(name, content, true);
  }

  /**
   * Reads a matrix with no missing entry. A first row with a word in it, or with an empty corner,
   * is a header; under an empty corner stand the rows' names.
   */
  public static double[][] matrix(String name, byte[] content) {
    SmallTable table = read(name, content, false);
    boolean named = table.columns.get(0).isEmpty() && !String.join("", table.columns).isEmpty();
    int first = named ? 1 : 0;
    Numbers style = table.style();
    double[][] matrix = new double[table.size()][table.columns.size() - first];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix[i].length; j++) {
        Line row = table.rows.get(i);
        matrix[i][j] = table.number(row, first + j, style);
        if (!Double.isFinite(matrix[i][j])) {
          throw table.fault(row, first + j, new BadCell("a finite number is needed"));
        }
      }
    }
    return matrix;
  }

  public int size() {
    return rows.size();
  }

  public List<String> columns() {
    return columns;
  }

  public boolean has(String column) {
    return names.find(column) >= 0;
  }

  /** A column's numbers, NaN where missing. */
  public double[] numbers(String column) {
    int index = indexOf(column);
    Numbers style = style();
    return rows.stream().mapToDouble(row -> number(row, index, style)).toArray();
  }

  public List<String> texts(String column) {
    int index = indexOf(column);
    return rows.stream().map(row -> row.cell(index)).toList();
  }

  /** A column's times. Those without a zone are UTC. */
  public List<Instant> times(String column) {
    int index = indexOf(column);
    TimeVote vote = new TimeVote(TimeReader.plain());
    rows.forEach(row -> vote.see(row.cell(index), ""));
    List<Instant> times = new ArrayList<>();
    try {
      TimeReader reader = vote.result(List.of(), true, doubt -> {});
      for (Line row : rows) {
        times.add(reader.read(row.cell(index), ""));
      }
      return times;
    } catch (BadCell e) {
      // The input's settings, which the cause would point to, do not apply to a side table.
      Line row = rows.get(times.size());
      String advice = "is not a clear time. Write times as 2015-04-03T12:00:00Z";
      throw fault(row, index, new BadCell(row.cell(index), advice));
    }
  }

  private static SmallTable read(String name, byte[] content, boolean needsHeader) {
    try {
      return new SmallTable(name, content, needsHeader);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Decoding open(String name, byte[] content) throws IOException {
    return Decoding.open(name, new ByteArrayInputStream(content), null);
  }

  private void readRows(Rows source, Line first) throws IOException {
    while (source.advance()) {
      TextRow row = source.row();
      if (row.isMarked() || row.line() < first.number()) {
        continue;
      }
      if (row.size() < columns.size() || row.filled() > columns.size()) {
        throw new InvalidInputException(
            "%s: the line has %d cells, not %d."
                .formatted(row.place(), row.size(), columns.size()));
      }
      rows.add(Line.of(row));
    }
    if (source.lines().hitLimit()) {
      throw new InvalidInputException(
          "%s, line %d: %s.".formatted(name, source.lines().number() + 1, Lines.limitMessage()));
    }
  }

  private Numbers style() {
    DecimalVote vote = new DecimalVote();
    rows.forEach(row -> row.cells().forEach(vote::see));
    try {
      return vote.result(separator);
    } catch (BadCell e) {
      return Numbers.UNKNOWN;
    }
  }

  private double number(Line row, int column, Numbers style) {
    String cell = row.cell(column);
    try {
      return style.parse(cell);
    } catch (BadCell e) {
      String advice = "is ambiguous. Write it with a decimal point, and no thousands mark";
      throw fault(row, column, Numbers.hasTwoReadings(cell) ? new BadCell(cell, advice) : e);
    }
  }

  private int indexOf(String column) {
    int index = names.find(column);
    if (index < 0) {
      throw new InvalidInputException(
          "%s: there is no column '%s'. The columns are %s."
              .formatted(name, column, Cells.listed(columns)));
    }
    return index;
  }

  private InvalidInputException fault(Line row, int column, BadCell cause) {
    String heading = columns.get(column);
    return new InvalidInputException(
        "%s, line %d, column %s: %s."
            .formatted(
                name,
                row.number(),
                heading.isEmpty() ? String.valueOf(column + 1) : Cells.quoted(heading),
                cause.getMessage()),
        cause);
  }
}
