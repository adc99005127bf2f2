package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Decoding;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Rows;
import io.reflexfit.text.dialect.Separator;
import io.reflexfit.text.time.NumericTime;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file's header, found among its titles and comments.
 *
 * @param line its line number; 0 if it has none, or the settings give the names
 * @param start the last line above the rows
 * @param size its number of cells, blank ones at the end included
 * @param sample the first rows below it
 * @param skipped the first line of a smaller table in the preamble, or 0
 */
record Header(
    Separator separator,
    long line,
    long start,
    int size,
    Roles roles,
    List<Line> sample,
    long skipped) {
  /** A named table with fewer rows may be a remark in the preamble of the real one. */
  private static final int ROWS_OF_A_TABLE = 3;

  /** How sure it is that a line is the header, from the most to the least. */
  private enum Sureness {
    NAMED,
    COMMENTED,
    GUESSED,
    ROWS_DISAGREE,
    NONE
  }

  /** The line that names the columns, or else the table that its shape gives away. */
  static Header find(InputFormat format, String file, Head head) throws IOException {
    if (!format.header.isEmpty()) {
      return given(format, file, head);
    }
    Found named = format.asksForColumns() ? null : named(format, file, head);
    boolean sure = named != null && named.sureness().compareTo(Sureness.COMMENTED) <= 0;
    if (named != null
        && sure
        && named.header().sample.size() >= ROWS_OF_A_TABLE
        && !named.header().isHeadedByX()) {
      return named.header();
    }
    NumberBlock block = format.allowsColumns() ? NumberBlock.find(format, head) : null;
    BlockHeader shaped = block == null ? null : new BlockHeader(format, file, head, block);
    if (shaped != null && (named == null || named.yieldsTo(shaped, head))) {
      boolean mayBeWide =
          named != null
              && named.header().line == shaped.line()
              && named.header().roles.axisSpelling().kind == XValues.Kind.NUMBER;
      Header columns = shaped.read(mayBeWide);
      if (columns != null) {
        return columns;
      }
    }
    if (named != null) {
      return named.header().matching(file, head);
    }
    InvalidInputException mismatch = shaped == null ? null : shaped.mismatch();
    throw mismatch != null ? mismatch : HeaderAdvice.explain(format, file, head);
  }

  /** The rows of the file below this header. */
  Rows rows(String file, Decoding text) throws IOException {
    return line > 0
        ? Rows.below(line, file, text, separator)
        : Rows.after(start, file, text, separator);
  }

  private record Found(Header header, Sureness sureness) {
    /** Whether a block of numbers has the better claim to be the file's table. */
    boolean yieldsTo(BlockHeader shaped, Head head) throws IOException {
      List<Line> rows = shaped.block().rows();
      if (header.line == shaped.line()) {
        return header.roles.isWide() && (sureness == Sureness.GUESSED || header.isHeadedByX());
      }
      boolean adjoins =
          !header.sample.isEmpty() && header.sample.get(0).number() == rows.get(0).number();
      if (header.line >= rows.get(0).number()) {
        return sureness.compareTo(Sureness.GUESSED) >= 0 && rows.size() >= ROWS_OF_A_TABLE;
      }
      if (adjoins) {
        // A title such as "# y versus x" is no header, but "id,x,y" is one that does not fit.
        return sureness == Sureness.ROWS_DISAGREE
            && head.lines(header.separator).stream()
                .anyMatch(l -> l.number() == header.line && l.marked())
            && !header.roles.unused().isEmpty();
      }
      long own =
          header.sample.stream()
              .filter(row -> Head.agree(List.of(row), header.roles.header.size()))
              .count();
      return sureness == Sureness.GUESSED
          ? rows.size() > 2 * own
          : own < ROWS_OF_A_TABLE && rows.size() >= ROWS_OF_A_TABLE * Math.max(1, own);
    }
  }

  /** Whether the first column is x though it is called time: by the settings, or by its unit. */
  private boolean isHeadedByX() {
    if (!roles.isWide() || !roles.id.isEmpty()) {
      return false;
    }
    String heading = roles.header.get(0);
    String first = sample.isEmpty() ? "" : sample.get(0).cell(0);
    boolean counted = HeadingWords.isDuration(heading) && first.matches("-?\\d{1,4}([.,]\\d*)?");
    boolean spelt =
        sample.stream()
            .map(row -> row.cell(0))
            .anyMatch(cell -> !cell.contains(":") && XValues.kindOf(cell) == XValues.Kind.ELAPSED);
    return roles.format.namesX(heading)
        || ((counted || spelt) && roles.format.times.numeric() == NumericTime.AUTO);
  }

  /** This, unless no row has its cells: then nothing shows which heading is whose. */
  private Header matching(String file, Head head) throws IOException {
    int width = roles.header.size();
    List<Line> rows =
        head.lines(separator).stream().filter(l -> l.number() > line && !l.marked()).toList();
    if (sample.size() < 2
        || Stream.concat(sample.stream(), rows.stream())
            .anyMatch(
                row ->
                    row.size() >= width
                        && (row.cells().size() <= width
                            || row.size() == size
                            || row.cell(width).startsWith("#")))) {
      return this;
    }
    int cells = sample.get(sample.size() / 2).size();
    // Some programs leave out a note that is empty.
    if (cells < width
        && roles.header.subList(cells, width).stream().allMatch(HeadingWords.NOTE::areIn)) {
      return this;
    }
    throw mismatch(file, line, width, cells);
  }

  static InvalidInputException mismatch(String file, long line, int headings, int cells) {
    return new InvalidInputException(
        "%s, line %d: the header has %d cells, but the rows have %d. Correct it, or name the columns in input.header."
            .formatted(file, line, headings, cells));
  }

  /** The headings, less the blanks of doubled separators if only the others fit the rows. */
  static List<String> namesOver(List<String> names, List<Line> rows) {
    List<String> filled = names.stream().filter(name -> !name.isEmpty()).toList();
    boolean doubled =
        filled.size() < names.size()
            && rows.stream().noneMatch(row -> row.cells().size() > filled.size())
            && Head.agree(rows, filled.size())
            && rows.stream()
                .anyMatch(row -> row.cells().size() == filled.size() && !row.cells().contains(""))
            && !(Head.agree(rows, names.size()) && names.get(0).isEmpty());
    return doubled ? filled : names;
  }

  /** The rows up to the first line of mere words. */
  static List<Line> withoutFooter(List<Line> rows) {
    boolean begun = false;
    for (int i = 0; i < rows.size(); i++) {
      boolean words =
          rows.get(i).cells().stream()
              .allMatch(c -> c.isEmpty() || (XValues.kindOf(c) == null && !Numbers.isMissing(c)));
      if (words
          && begun
          && rows.get(i).number() > rows.get(i - 1).number() + (rows.get(i).size() > 1 ? 1 : 0)) {
        return rows.subList(0, i);
      }
      begun |= !words;
    }
    return rows;
  }

  /** Tries each separator on each line, and takes the first line that names what is needed. */
  private static @Nullable Found named(InputFormat format, String file, Head head)
      throws IOException {
    Header best = null;
    Sureness bestSureness = Sureness.NONE;
    for (Separator separator : head.possible(format.separators)) {
      int dataLines = 0;
      for (Line line : head.lines(separator)) {
        Header header = at(format, file, head, separator, line);
        if (header == null) {
          continue;
        }
        Sureness sureness = header.sureness(format, line, head);
        if (sureness == Sureness.NAMED) {
          return new Found(header.orBetterBelow(format, file, head, sureness), sureness);
        }
        if (sureness.compareTo(bestSureness) < 0) {
          best = header;
          bestSureness = sureness;
        }
        // Every line of numbers looks a little like a wide header. After a few, they are the data.
        if (!line.marked() && header.rowsAgree() && ++dataLines == 3) {
          break;
        }
      }
    }
    if (best == null) {
      return null;
    }
    boolean commented = bestSureness == Sureness.COMMENTED;
    return new Found(
        commented ? best.orBetterBelow(format, file, head, bestSureness) : best, bestSureness);
  }

  /** Null unless the line names what is needed. */
  private static @Nullable Header at(
      InputFormat format, String file, Head head, Separator separator, Line line)
      throws IOException {
    List<String> names = line.names(separator);
    if (names.contains("")) {
      names = namesOver(names, withoutFooter(head.below(line.number(), separator)));
    }
    Roles roles = names.size() < 2 ? null : rolesOrNull(format, file, names);
    if (roles == null) {
      return null;
    }
    List<Line> sample = sample(head, separator, line.number(), roles);
    return new Header(separator, line.number(), line.number(), line.size(), roles, sample, 0);
  }

  /** Rows that start like comments are sampled only if there are no others. */
  private static List<Line> sample(Head head, Separator separator, long line, Roles roles)
      throws IOException {
    List<Line> plain = withoutFooter(head.below(line, separator));
    return plain.isEmpty()
        ? head.below(line, separator, row -> MarkedRow.of(row, roles, separator).isData())
        : plain;
  }

  /**
   * A title such as "y versus x" names the columns too. Of the lines above the data, the header is
   * the one with the most names that are read, and among equals the last.
   */
  private Header orBetterBelow(InputFormat format, String file, Head head, Sureness own)
      throws IOException {
    Header best = this;
    Sureness bestSureness = own;
    for (Line next : head.lines(separator)) {
      if (next.number() <= line) {
        continue;
      }
      Header rival = at(format, file, head, separator, next);
      Sureness sureness = rival == null ? Sureness.NONE : rival.sureness(format, next, head);
      if (rival != null && sureness.compareTo(Sureness.COMMENTED) <= 0) {
        int lead = rival.namesRead() - best.namesRead();
        // The axis may be followed by its points' numbers, or by itself in another unit.
        boolean winsTie = !roles.isWide() && sureness.compareTo(bestSureness) <= 0;
        if (lead > 0 || (lead == 0 && winsTie)) {
          best = rival;
          bestSureness = sureness;
        }
      } else if (best.isData(next)) {
        break;
      }
    }
    return best;
  }

  private boolean isData(Line row) {
    return row.marked()
        ? MarkedRow.of(row, roles, separator).isData()
        : row.cells().stream().anyMatch(cell -> Numbers.isNumber(cell) || Numbers.isMissing(cell));
  }

  private int namesRead() {
    return roles.header.size() - roles.unused().size();
  }

  private boolean rowsAgree() {
    return Head.agree(sample, roles.header.size());
  }

  /** The rows that have the cells which the settings name. All above them is a preamble. */
  private static Header given(InputFormat format, String file, Head head) throws IOException {
    List<String> names = format.header;
    Roles roles = format.asksForColumns() ? null : rolesOrNull(format, file, names);
    if (roles == null || (roles.isWide() && format.isAuto() && format.namesX(names.get(0)))) {
      roles =
          format.allowsColumns()
              ? Roles.ofColumns(format, file, names, format.xFirst(names), List.of(), List.of())
              : new Roles(format, file, names);
    }
    int[] numeric = roles.allNumeric();
    Predicate<Line> isRow =
        row ->
            Head.agree(List.of(row), names.size())
                && IntStream.of(numeric).mapToObj(row::cell).anyMatch(Numbers::isNumber)
                && IntStream.of(numeric)
                    .mapToObj(row::cell)
                    .allMatch(cell -> Numbers.isMissing(cell) || XValues.kindOf(cell) != null);
    Header best = null;
    int mostRows = 0;
    for (Separator separator : head.possible(format.separators)) {
      List<Line> lines = head.lines(separator);
      NumberBlock block = NumberBlock.find(separator, lines, isRow);
      if (block != null && block.rows().size() > mostRows) {
        mostRows = block.rows().size();
        long start = block.first().number() - 1;
        // Where rows have ids, no order tells a preamble from the first curves, and all are read.
        for (Line row : roles.hasKey() ? lines : List.<Line>of()) {
          boolean data =
              isRow.test(row) && (!row.marked() || MarkedRow.of(row, roles, separator).isData());
          start = data ? Math.min(start, row.number() - 1) : start;
        }
        List<Line> sample = withoutFooter(head.after(start, separator));
        best =
            new Header(separator, 0, start, 0, roles, sample, roles.hasKey() ? 0 : block.skipped());
      }
    }
    if (best != null) {
      return best;
    }
    for (Separator separator : head.possible(format.separators)) {
      List<Line> sample = sample(head, separator, 0, roles);
      if (Head.agree(sample, names.size())) {
        return new Header(separator, 0, 0, 0, roles, sample, 0);
      }
    }
    throw new InvalidInputException(
        "%s: its rows do not have the %d cells that input.header names."
            .formatted(file, format.header.size()));
  }

  static @Nullable Roles rolesOrNull(InputFormat format, String file, List<String> names) {
    try {
      return new Roles(format, file, names);
    } catch (InvalidInputException e) {
      return null;
    }
  }

  private Sureness sureness(InputFormat format, Line candidate, Head head) throws IOException {
    boolean agree = rowsAgree();
    if (!roles.isWide() || roles.hasKey()) {
      return !agree
          ? Sureness.ROWS_DISAGREE
          : candidate.marked() ? Sureness.COMMENTED : Sureness.NAMED;
    }
    if (!agree || roles.unused().stream().map(roles.header::get).anyMatch(TimeColumns::isTime)) {
      return Sureness.NONE;
    }
    if (!timeColumns().guess().isEmpty()) {
      return Sureness.GUESSED;
    }
    // With only numbers to go by, it must be the table's first line and look like an axis.
    int width = roles.header.size();
    boolean first =
        head.lines(separator).stream()
            .noneMatch(l -> l.number() < line && !l.marked() && l.cells().size() == width);
    boolean axis =
        roles.axis.length >= 3
            && !roles.unused().isEmpty()
            && isMonotonic(roles.axisColumns)
            && !sample.get(0).cells().get(0).equals(roles.header.get(0));
    return first && (axis || format.layout == InputFormat.Layout.WIDE)
        ? Sureness.GUESSED
        : Sureness.NONE;
  }

  private boolean isMonotonic(int[] columns) {
    int n = columns.length;
    return IntStream.range(1, n).allMatch(i -> columns[i] > columns[i - 1])
        || IntStream.range(1, n)
            .allMatch(i -> columns[i] < columns[i - 1] || roles.axis[i] == roles.axis[i - 1]);
  }

  TimeColumns timeColumns() {
    return new TimeColumns(roles, sample);
  }
}
