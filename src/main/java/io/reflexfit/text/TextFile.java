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
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a text file of any dialect, or a workbook, into observations. */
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
  private final Source source;
  private Footer footer;
  private long footerLine;
  private final Set<String> totalsSeen = new HashSet<>();
  private String lastId = "";
  private boolean afterShortRow;

  /** The course of x in a table without ids, by which a row is told from one of another table. */
  private double lastX = Double.NaN;

  private boolean rises;
  private boolean falls;
  private boolean afterHeader;

  private TextFile(
      String name, Source source, FilePlan dialect, InputFormat format, ObservationSink sink) {
    this.name = name;
    this.source = source;
    this.dialect = dialect;
    this.format = format;
    this.sink = sink;
    roles = dialect.header.roles();
    footer = new Footer(roles, dialect.header.start());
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
    long cells = 0;
    while (cells < mostCells && rows.advance()) {
      cells += rows.row().size();
      TextRow row = rows.row();
      long swallowed = rows.swallowed(dialect.header.separator());
      if (swallowed > 0) {
        dialect.doubt(
            "a quote on line %d is closed only on line %d, so the %d rows between are read as one cell. If the quotes are stray, remove them"
                .formatted(row.line(), rows.lines().number(), swallowed));
      }
      if (!isComment(row) && !tookHeader(rows) && !isUnitsRow(row) && !isTotal(row)) {
        take(row);
      }
      if (!footer.isBegun()) {
        footer.follow(rows.lines().number());
      }
    }
    endTable();
    assembler.finish(dialect::doubt);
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
    if (text.isGuessed()
        && (hasForeignHeading() || !(roles.id.isEmpty() && roles.labels.isEmpty()))) {
      dialect.doubt(
          "it is read as %s. If ids look wrong, set input.encoding".formatted(text.charset()));
    }
    return new FileReport(
        describe(text),
        RoleWords.layout(roles),
        RoleWords.columns(roles)
            + (dialect.xValues.meaning().isEmpty() ? "" : "; x in " + dialect.xValues.meaning()),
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
                IntStream.of(roles.allNumeric()),
                roles.described().keySet().stream().mapToInt(i -> i))
            .max()
            .orElse(0);
    NumberCells cells = new NumberCells(format, roles, dialect.numbers, dialect.xValues);
    return new Assembler(cells, name, dialect.times, sink, false);
  }

  private boolean hasForeignHeading() {
    return roles.isColumns()
        && roles.curves().series.stream().anyMatch(one -> !one.name().matches("\\p{ASCII}*"));
  }

  /** Sorts a line into the table's rows, its damage or its footer. */
  private void take(TextRow row) {
    if (complaint(row) != null || !assembler.parse(row)) {
      if (footer.isDamagedRow(row, assembler.lastLead())) {
        addDamaged(row);
      } else if (!footer.hold(row)) {
        footer.release().forEach(this::addDamaged);
      }
      return;
    }
    if (isFirstTotal()) {
      footer.hold(row);
      return;
    }
    if (footer.isBegun()) {
      if (footer.isCertain() || !continuesX()) {
        footer.leaveOut();
        return;
      }
      footer.release().forEach(this::addDamaged);
      assembler.parse(row);
    }
    if (afterHeader && !continuesX()) {
      beginAnotherTable(row.line());
      assembler.parse(row);
    }
    afterHeader = false;
    rowCount++;
    assembler.keep(row);
    if (!roles.hasKey()) {
      follow(row);
    }
  }

  /** In the long layout, a total has one row, and a curve that is called so has more. */
  private boolean isFirstTotal() {
    String id = assembler.lastLead();
    if (id == null || id.equals(lastId)) {
      return false;
    }
    lastId = id;
    return TOTALS.contains(id)
        && roles.id.size() == 1
        && !roles.isWide()
        && totalsSeen.add(id)
        && rowCount > 0;
  }

  private void follow(TextRow row) {
    double x = assembler.x();
    rises |= x > lastX;
    falls |= x < lastX;
    lastX = Double.isNaN(x) ? lastX : x;
    if (afterShortRow && row.size() > lastUsed) {
      dialect.doubt("some lines lack their last cells, which are read as missing");
    }
    afterShortRow = row.size() <= lastUsed;
  }

  private boolean continuesX() {
    return roles.hasKey()
        || rises == falls
        || (rises ? assembler.x() > lastX : assembler.x() < lastX);
  }

  private void beginAnotherTable(long line) {
    assembler.finish(dialect::doubt);
    assembler = begin();
    lastX = Double.NaN;
    rises = false;
    falls = false;
    if (roles.isColumns()) {
      dialect.doubt(
          "another table starts at line %d, and its curves get rows of their own".formatted(line));
    }
  }

  private void endTable() {
    if (rowCount == 0) {
      footer.release().forEach(this::addDamaged);
    }
    footerLine = footer.firstLine();
    if (footer.hasNumbers()) {
      dialect.doubt(
          "the table ends before line %d, and the numbers below it are not read"
              .formatted(footerLine));
    }
    if (footer.rowsLeftOut() > 1 && 2 * footer.rowsLeftOut() >= rowCount) {
      sink.whole(
          Observation.invalid(
              TextRow.baseName(name) + ":" + footerLine,
              "%s, line %d: another table follows, and is not read. Give it a file of its own."
                  .formatted(name, footerLine)));
    }
  }

  private void addDamaged(TextRow row) {
    String complaint = complaint(row);
    if (roles.isColumns() && row.texts().stream().allMatch(cell -> XValues.kindOf(cell) == null)) {
      dialect.doubt("line %d has no numbers, and is skipped".formatted(row.line()));
      return;
    }
    rowCount++;
    if (complaint == null) {
      assembler.add(row);
    } else {
      assembler.addBroken(row, complaint);
    }
  }

  /** What is wrong with the number of a line's cells, if anything. */
  private @Nullable String complaint(TextRow row) {
    int width = roles.header.size();
    // Some programs leave out empty cells at the end, which is harmless if nothing reads them.
    boolean isShort = row.size() <= lastUsed || (row.size() < width && !row.isTerminated());
    if (row.isQuoteLeftOpen()) {
      return "the line is cut off inside a quote";
    }
    if (isShort && !endsShorterCurves(row)) {
      return "the line is cut off after %d of %d cells".formatted(row.size(), width);
    }
    return hasSurplus(row, width)
        ? "the line has %d cells, but the header has %d".formatted(row.filled(), width)
        : null;
  }

  /** Curves in columns may differ in length. Between spaces, a lost cell would shift the others. */
  private boolean endsShorterCurves(TextRow row) {
    return roles.isColumns()
        && row.size() > roles.y
        && (row.isTerminated() || afterShortRow)
        && !dialect.header.separator().isAligned();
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
    String first = roles.header.get(firstNamed);
    if (first.isEmpty() || !rows.row().holds(firstNamed, first)) {
      return false;
    }
    List<String> names = Header.namesOver(rows.row().texts(), dialect.header.sample());
    boolean same =
        names.equals(roles.header.subList(0, Math.min(names.size(), roles.header.size())))
            && roles.header.stream().skip(names.size()).allMatch(String::isEmpty);
    Roles next = same ? roles : roles.isColumns() ? otherColumns(names) : otherRoles(names);
    if (next == null) {
      return false;
    }
    long line = rows.row().line();
    if (footer.isCertain()) {
      endTable();
    } else {
      // The next table's preamble, but for rows that were damaged.
      footer.release().stream().filter(row -> footer.isLikeARow(row)).forEach(this::addDamaged);
    }
    footer = new Footer(next, line);
    if (same) {
      afterHeader = roles.isColumns();
    } else {
      rows.noteHeader();
      roles = next;
      beginAnotherTable(line);
    }
    return true;
  }

  private @Nullable Roles otherColumns(List<String> names) {
    List<Integer> columns = format.columnsNotIgnored(names);
    columns.removeIf(column -> column < roles.x);
    if (columns.size() < 2 || (names.size() < 3 && roles.curves().series.size() > 1)) {
      return null;
    }
    try {
      return Roles.ofColumns(format, name, names, columns, List.of(), List.of());
    } catch (InvalidInputException e) {
      return null;
    }
  }

  private @Nullable Roles otherRoles(List<String> names) {
    boolean axisFirst = IntStream.of(roles.axisColumns).anyMatch(column -> column == firstNamed);
    Roles next = axisFirst ? null : Header.rolesOrNull(format, name, names);
    if (next == null || next.isWide() != roles.isWide()) {
      return null;
    }
    if (!next.hasKey()) {
      next.id.addAll(roles.id);
      next.time.addAll(roles.time);
    } else if (roles.time.containsAll(next.time) && repeatsTimeHeadings(names)) {
      next.time.clear();
      next.time.addAll(roles.time);
    }
    next.settleAxis(dialect.numbers);
    return next;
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
