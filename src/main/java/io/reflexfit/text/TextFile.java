package io.reflexfit.text;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.dialect.Decoding;
import io.reflexfit.text.dialect.Lines;
import io.reflexfit.text.dialect.Rows;
import io.reflexfit.text.dialect.TextRow;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Reads a text file of any dialect, or a workbook, into observations. */
@Internal
public final class TextFile {
  /** Opens a file's bytes, packed or not. It is called more than once. */
  @Internal
  @FunctionalInterface
  public interface Source {
    InputStream open() throws IOException;
  }

  private final String name;
  private final InputFormat format;
  private final ObservationSink sink;
  private final FilePlan dialect;
  private final Source source;

  private TextFile(
      String name, Source source, FilePlan dialect, InputFormat format, ObservationSink sink) {
    this.name = name;
    this.source = source;
    this.dialect = dialect;
    this.format = format;
    this.sink = sink;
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
    return isWorkbook(name, source)
        ? Workbook.read(name, source, format, sink, mostCells)
        : planned(name, source, format, sink).read(mostCells);
  }

  /** Some programs save plain text under a workbook's ending. */
  private static boolean isWorkbook(String name, Source source) throws IOException {
    if (!name.toLowerCase(Locale.ROOT).matches("(?s).*\\.xls[xm]?")) {
      return false;
    }
    try (InputStream in = source.open()) {
      return Arrays.equals(in.readNBytes(4), new byte[] {'P', 'K', 3, 4});
    }
  }

  static TextFile planned(String name, Source source, InputFormat format, ObservationSink sink)
      throws IOException {
    return new TextFile(name, source, new FilePlan(format, name, source), format, sink);
  }

  FileReport read(long mostCells) throws IOException {
    try (Decoding text = Decoding.open(name, source.open(), format.charset)) {
      return readRows(text, mostCells);
    }
  }

  private FileReport readRows(Decoding text, long mostCells) throws IOException {
    Rows rows = dialect.header.rows(name, text);
    TableBody body = new TableBody(name, dialect, format, sink);
    long cells = 0;
    while (cells < mostCells && rows.advance()) {
      cells += rows.row().size();
      body.see(rows);
    }
    body.finish();
    Roles roles = body.roles();
    long rowCount = body.rowCount();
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
    if (text.isGuessed() && hasWordsInIds(roles)) {
      dialect.doubt(
          "it is read as %s. If ids look wrong, set input.encoding".formatted(text.charset()));
    }
    return new FileReport(
        describe(text, body.footerLine()),
        RoleWords.layout(roles),
        RoleWords.columns(roles)
            + (dialect.xValues.meaning().isEmpty() ? "" : "; x in " + dialect.xValues.meaning()),
        rowCount,
        complete,
        List.copyOf(dialect.doubts));
  }

  private static boolean hasWordsInIds(Roles roles) {
    return roles.isColumns()
        ? roles.curves().series.stream().anyMatch(one -> !one.name().matches("\\p{ASCII}*"))
        : !(roles.id.isEmpty() && roles.labels.isEmpty());
  }

  private String describe(Decoding text, long footerLine) {
    String decimal =
        switch (dialect.numbers) {
          case COMMA -> "decimal comma";
          case EITHER -> "decimal point or comma";
          default -> "decimal point";
        };
    long line = dialect.header.line();
    String extent =
        (line == 0 ? "no header" : "header on line " + line)
            + (footerLine == 0 ? "" : ", footer from line " + footerLine);
    return format.isForSheets
        ? extent
        : "%s%s, %s-separated, %s, %s"
            .formatted(
                text.isCompressed() ? "gzip, " : "",
                text.charset(),
                dialect.header.separator().label().replace("spaces", "space"),
                decimal,
                extent);
  }
}
