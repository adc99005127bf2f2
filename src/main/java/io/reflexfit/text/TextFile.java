package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.dialect.Decoding;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Lines;
import io.reflexfit.text.dialect.Rows;
import io.reflexfit.text.dialect.TextRow;
import java.io.IOException;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a text file of any dialect into observations. */
@Internal
public final class TextFile {
  /** Opens a file's bytes, packed or not. It is called more than once. */
  @Internal
  @FunctionalInterface
  public interface Source {
    InputStream open() throws IOException;
  }

  private static final List<String> TOTALS = List.of("Total", "TOTAL", "Sum", "Average", "Mean");

  private final String name;
  private final InputFormat format;
  private final ObservationSink sink;
  private final FilePlan dialect;
  private final Set<MarkedRow> doubted = EnumSet.noneOf(MarkedRow.class);
  private Roles roles;
  private Assembler assembler;
  private int firstNamed;
  private int lastUsed;
  private long rowCount;

  private TextFile(String name, FilePlan dialect, InputFormat format, ObservationSink sink) {
    this.name = name;
    this.dialect = dialect;
    this.format = format;
    this.sink = sink;
    roles = dialect.header.roles();
    assembler = begin();
  }

  /**
   * Passes the file's observations to the sink. Damage further down gives invalid observations.
   *
   * @throws InvalidInputException if the file cannot be read, before anything reaches the sink
   */
  public static FileReport read(
      String name, Source source, InputFormat format, ObservationSink sink) throws IOException {
    return read(name, source, format, sink, Long.MAX_VALUE);
  }

  /** Like {@link #read}, but stops once about {@code mostCells} cells are read. */
  public static FileReport read(
      String name, Source source, InputFormat format, ObservationSink sink, long mostCells)
      throws IOException {
    TextFile file = new TextFile(name, new FilePlan(format, name, source), format, sink);
    try (Decoding text = Decoding.open(name, source.open(), format.charset)) {
      return file.readRows(text, mostCells);
    }
  }

  private FileReport readRows(Decoding text, long mostCells) throws IOException {
    Rows rows = Rows.below(dialect.header.line(), name, text, dialect.header.separator());
    long cells = 0;
    while (cells < mostCells && rows.advance()) {
      cells += rows.row().size();
      TextRow row = rows.row();
      if (!isComment(row) && !tookHeader(rows) && !isUnitsRow(row) && !isTotal(row)) {
        rowCount++;
        add(row);
      }
    }
    assembler.finish();
    if (assembler.hasCurveOfSeveralTimes()) {
      dialect.doubt(
          "rows of one id have different times, and are fitted together under the earliest."
              + " To fit each time apart, add the time's column to input.id");
    }
    boolean complete = cells < mostCells;
    String damage = rows.lines().hitLimit() ? Lines.limitMessage() : text.damage();
    if (complete && damage != null) {
      long line = rows.lines().number() + 1;
      String reason = "%s, line %d: %s, so the rest is not read.".formatted(name, line, damage);
      if (rowCount == 0) {
        throw new InvalidInputException(reason);
      }
      sink.whole(Observation.invalid(TextRow.baseName(name) + ":" + line, reason));
      dialect.doubts.add(reason);
    } else if (rowCount == 0) {
      throw new InvalidInputException(name + ": there are no rows below its header.");
    }
    if (text.isGuessed() && !(roles.id.isEmpty() && roles.labels.isEmpty())) {
      dialect.doubt(
          "it is read as %s. If ids look wrong, set input.encoding".formatted(text.charset()));
    }
    return new FileReport(
        describe(text),
        RoleWords.layout(roles),
        RoleWords.columns(roles),
        rowCount,
        complete,
        List.copyOf(dialect.doubts));
  }

  private Assembler begin() {
    List<String> header = roles.header;
    firstNamed =
        IntStream.range(0, header.size()).filter(i -> !header.get(i).isEmpty()).min().orElse(0);
    lastUsed =
        IntStream.concat(
                IntStream.of(roles.axisColumns),
                roles.described().keySet().stream().mapToInt(i -> i))
            .max()
            .orElse(0);
    return new Assembler(format, name, roles, dialect.numbers, dialect.times, sink);
  }

  private void add(TextRow row) {
    int width = roles.header.size();
    // Some programs leave out empty cells at the end, which is harmless if nothing reads them.
    boolean isShort = row.size() <= lastUsed || (row.size() < width && !row.isTerminated());
    if (row.isQuoteLeftOpen()) {
      assembler.addBroken(row, "the line is cut off inside a quote");
    } else if (isShort) {
      assembler.addBroken(
          row, "the line is cut off after %d of %d cells".formatted(row.size(), width));
    } else if (hasSurplus(row, width)) {
      assembler.addBroken(
          row, "the line has %d cells, but the header has %d".formatted(row.filled(), width));
    } else {
      assembler.add(row);
    }
  }

  /** A note in the margin is no surplus: a spreadsheet pads the header to reach it. */
  private boolean hasSurplus(TextRow row, int width) {
    return row.size() > width
        && row.filled() > width
        && row.size() != dialect.header.size()
        && !row.text(width).startsWith("#");
  }

  /**
   * A spreadsheet's total, where it cannot be an id: among times, or with the rest of one blank.
   */
  private boolean isTotal(TextRow row) {
    boolean couldBeId =
        roles.id.size() == 1 || (roles.id.size() > 1 && !row.holds(roles.id.get(1), ""));
    if (couldBeId || !roles.hasKey()) {
      return false;
    }
    int column = roles.id.isEmpty() ? roles.time.get(0) : roles.id.get(0);
    for (String word : TOTALS) {
      if (row.holds(column, word)) {
        dialect.doubt("line %d, '%s', is skipped".formatted(row.line(), word));
        return true;
      }
    }
    return false;
  }

  private boolean isComment(TextRow row) {
    if (!row.isMarked()) {
      return false;
    }
    MarkedRow kind = MarkedRow.of(Head.Line.of(row), roles, dialect.header.separator());
    if (kind == MarkedRow.DOUBTFUL_DATA && doubted.add(kind)) {
      dialect.doubt(
          "line %d and others like it start as comments do, but are read as data. To skip one, put a space after its mark"
              .formatted(row.line()));
    } else if (kind == MarkedRow.DOUBTFUL_COMMENT && doubted.add(kind)) {
      dialect.doubt(
          "line %d and others like it have the cells of data, but are skipped as comments"
              .formatted(row.line()));
    }
    return !kind.isData();
  }

  /** Files that were joined repeat their header, perhaps with other x values. */
  private boolean tookHeader(Rows rows) {
    if (!rows.row().holds(firstNamed, roles.header.get(firstNamed))) {
      return false;
    }
    List<String> names = rows.row().texts();
    if (names.equals(roles.header)) {
      return true;
    }
    boolean axisFirst = IntStream.of(roles.axisColumns).anyMatch(column -> column == firstNamed);
    Roles next = axisFirst ? null : Header.rolesOrNull(format, name, names);
    if (next == null || next.isWide() != roles.isWide()) {
      return false;
    }
    if (!next.hasKey()) {
      next.id.addAll(roles.id);
      next.time.addAll(roles.time);
    } else if (roles.time.containsAll(next.time) && repeatsTimeHeadings(names)) {
      next.time.clear();
      next.time.addAll(roles.time);
    }
    next.settleAxis(dialect.numbers);
    assembler.finish();
    rows.noteHeader();
    roles = next;
    assembler = begin();
    return true;
  }

  private boolean repeatsTimeHeadings(List<String> names) {
    return roles.time.stream()
        .allMatch(i -> i < names.size() && names.get(i).equals(roles.header.get(i)));
  }

  private boolean isUnitsRow(TextRow row) {
    List<Head.Line> sample = dialect.header.sample();
    if (rowCount > 0
        || sample.isEmpty()
        || sample.get(0).number() != row.line()
        || !dialect.isUnitsRow(sample.get(0))) {
      return false;
    }
    dialect.doubt("line " + row.line() + " has no numbers, and is skipped as a row of units");
    return true;
  }

  private String describe(Decoding text) {
    String decimal =
        switch (dialect.numbers) {
          case COMMA -> "decimal comma";
          case EITHER -> "decimal point or comma";
          default -> "decimal point";
        };
    long line = dialect.header.line();
    return "%s%s, %s-separated, %s, %s"
        .formatted(
            text.isCompressed() ? "gzip, " : "",
            text.charset(),
            dialect.header.separator().label().replace("spaces", "space"),
            decimal,
            line == 0 ? "no header" : "header on line " + line);
  }
}
