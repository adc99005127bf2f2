package io.reflexfit.text;

import io.reflexfit.problem.Observation;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Rows;
import io.reflexfit.text.dialect.TextRow;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts the lines below a header into rows, damage, comments, further headers and the footer. */
final class TableBody {
  private static final List<String> TOTALS = List.of("Total", "TOTAL", "Sum", "Average", "Mean");

  private final String name;
  private final InputFormat format;
  private final ObservationSink sink;
  private final FilePlan dialect;
  private final Set<MarkedRow> doubted = EnumSet.noneOf(MarkedRow.class);
  private final Set<String> totalsSeen = new HashSet<>();
  private Roles roles;
  private Assembler assembler;
  private Footer footer;
  private int firstNamed;
  private int lastUsed;
  private long rowCount;
  private long footerLine;
  private String lastId = "";
  private boolean afterShortRow;
  private boolean afterHeader;

  // The course of x in a table without ids, by which a row is told from one of another table.
  private double lastX = Double.NaN;
  private boolean rises;
  private boolean falls;

  TableBody(String name, FilePlan dialect, InputFormat format, ObservationSink sink) {
    this.name = name;
    this.dialect = dialect;
    this.format = format;
    this.sink = sink;
    roles = dialect.header.roles();
    footer = new Footer(roles, dialect.header.start());
    assembler = begin();
  }

  /** Takes the current row. */
  void see(Rows rows) {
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

  void finish() {
    endTable();
    assembler.finish(dialect::doubt);
  }

  /** Those of the last header. */
  Roles roles() {
    return roles;
  }

  long rowCount() {
    return rowCount;
  }

  /** 0 if there is no footer. */
  long footerLine() {
    return footerLine;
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
    if (id == null || roles.isWide() || id.equals(lastId)) {
      return false;
    }
    lastId = id;
    return TOTALS.contains(id) && roles.id.size() == 1 && totalsSeen.add(id) && rowCount > 0;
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
    Roles next = same ? roles : new LaterHeader(name, roles, dialect.numbers).rolesOf(names);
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
}
