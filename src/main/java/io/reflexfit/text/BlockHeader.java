package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Separator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a block of numbers as curves in columns, with the headings above it if it has any. */
final class BlockHeader {
  /** Names of groups, headings and units. */
  private static final int MOST_HEADER_LINES = 3;

  private static final int ROWS_TO_JUDGE_SHAPE = 4;
  private static final int POINTS_OF_A_WIDE_ROW = 5;

  private final InputFormat format;
  private final String file;
  private final Head head;
  private final NumberBlock block;
  private final Separator separator;
  private final int lead;
  private final List<Line> above;
  private final @Nullable Line line;

  BlockHeader(InputFormat format, String file, Head head, NumberBlock block) throws IOException {
    this.format = format;
    this.file = file;
    this.head = head;
    this.block = block;
    separator = block.separator();
    lead = NumberBlock.lead(block.first());
    above =
        head.lines(separator).stream().filter(l -> l.number() < block.first().number()).toList();
    line = choose();
  }

  /** The header's line, or 0 if it has none. */
  long line() {
    return line == null ? 0 : line.number();
  }

  NumberBlock block() {
    return block;
  }

  /** The nearest line that fits the rows, unless one above it is more like a header. */
  private @Nullable Line choose() throws IOException {
    Line nearest = null;
    for (int i = above.size() - 1; i >= Math.max(0, above.size() - MOST_HEADER_LINES); i--) {
      Line candidate = above.get(i);
      List<String> names = namesOf(candidate);
      if (names.isEmpty()
          || (nearest != null && above.get(i + 1).number() > candidate.number() + 1)) {
        if (nearest == null && isRule(candidate)) {
          continue;
        }
        break;
      }
      if (nearest == null || isBetter(names, namesOf(nearest))) {
        nearest = candidate;
      }
    }
    return nearest;
  }

  /** A comment, or a row of dashes, may stand between a header and its rows. */
  private static boolean isRule(Line line) {
    return line.marked() || line.cells().stream().allMatch(cell -> cell.matches("[-=_*+ ]*"));
  }

  /** Below a header may stand units, or a first row whose x is a word, such as "blank". */
  private boolean isBetter(List<String> upper, List<String> lower) {
    List<String> headings = lower.subList(lead + 1, lower.size());
    boolean data = headings.stream().allMatch(Numbers::isNumber) && !isAxis(lower.get(lead));
    boolean units =
        lower.get(lead).matches("[(\\[].*|\\P{N}{0,3}") && !format.namesX(lower.get(lead));
    return upper.subList(lead + 1, upper.size()).stream().noneMatch(String::isEmpty)
        && (data || (units && isAxis(upper.get(lead))));
  }

  private boolean isAxis(String heading) {
    return format.namesX(heading) || HeadingWords.AXIS.areIn(heading);
  }

  /** A heading for each column of the rows; none if the line's cells do not match theirs. */
  private List<String> namesOf(Line candidate) throws IOException {
    if (candidate.names(separator).size() < 2 || (isRule(candidate) && !candidate.marked())) {
      return List.of();
    }
    List<Line> rows = rowsUnder(candidate);
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    List<String> names = new ArrayList<>(Header.namesOver(candidate.names(separator), rows));
    int cells = separator.isAligned() ? names.size() : Math.max(names.size(), candidate.size());
    // Some programs leave out a note that is empty.
    boolean fits =
        cells >= width
            && names.stream()
                .skip(Math.max(width, block.first().size()))
                .allMatch(HeadingWords.NOTE::areIn);
    if (!fits || names.size() < lead + 2) {
      return List.of();
    }
    while (names.size() < width) {
      names.add("");
    }
    return names;
  }

  /** The block's first rows. Between spaces, how they split depends on the header. */
  private List<Line> rowsUnder(Line header) throws IOException {
    Set<Long> numbers = block.rows().stream().map(Line::number).collect(Collectors.toSet());
    return head.below(header.number(), separator, row -> numbers.contains(row.number()));
  }

  /** Null if the block is not to be read as columns. It throws where it cannot be read at all. */
  @Nullable Header read(boolean mayBeWide) throws IOException {
    if (line == null) {
      return bare();
    }
    List<String> names = namesOf(line);
    List<Line> rows = rowsUnder(line);
    Names finder = new Names(file, names);
    List<Integer> columns = format.columnsNotIgnored(names);
    columns.removeIf(column -> column < lead);
    int x = xColumn(names, columns, rows);
    boolean named = x >= 0 && format.namesX(names.get(x));
    if (x < 0 || (!format.asksForColumns() && !isLikely(names, x, named, rows, mayBeWide))) {
      return null;
    }
    int first = columns.get(0);
    if (first != x && isCounter(names.get(first), rows, first)) {
      columns.remove(0);
    }
    columns.remove((Integer) x);
    columns.add(0, x);
    int index = above.indexOf(line) - 1;
    boolean adjoins = index >= 0 && above.get(index).number() == line.number() - 1;
    List<String> groups =
        adjoins && !separator.isAligned() ? above.get(index).names(separator) : List.of();
    Roles roles = Roles.ofColumns(format, file, names, columns, groups, rows);
    CurveColumns curves = roles.curves();
    if (format.isAuto() && !curves.hasPairs()) {
      if (curves.series.size() > 1 && finder.all(format.y).size() == 1) {
        return null;
      }
      if (!named) {
        requireNoRival(names, x, rows);
        curves.guesses.add(
            0,
            "column %s is read as x, and %s. If not, set input.x and input.y"
                .formatted(
                    roles.heading(x),
                    curves.series.size() > 1
                        ? "each other as a curve"
                        : roles.heading(curves.series.get(0).y()) + " as y"));
      }
    }
    return new Header(
        separator,
        line.number(),
        line.number(),
        line.size(),
        roles,
        Header.withoutFooter(head.below(line.number(), separator)),
        block.skipped());
  }

  /** The column that the settings name, else the first that does not merely count the rows. */
  private int xColumn(List<String> names, List<Integer> columns, List<Line> rows) {
    if (columns.size() < 2) {
      return -1;
    }
    int first = columns.get(0);
    boolean counted = columns.size() > 2 && isCounter(names.get(first), rows, first);
    for (int column : columns) {
      if (format.namesX(names.get(column))) {
        boolean afterName =
            columns.stream().anyMatch(i -> i < column && HeadingWords.NAME.areIn(names.get(i)));
        return !afterName || format.asksForColumns() ? column : -1;
      }
    }
    if (!format.guessesX()) {
      return -1;
    }
    return counted && isAxis(names.get(columns.get(1))) ? columns.get(1) : first;
  }

  /** The first column is x only while no other has the better claim. */
  private void requireNoRival(List<String> names, int x, List<Line> rows) {
    for (int column = x + 1; column < names.size() && !isAxis(names.get(x)); column++) {
      String heading = Names.withoutUnit(names.get(column)).strip();
      boolean axis =
          heading.equals("t")
              || (heading.matches("\\p{L}+") && HeadingWords.SURE_AXIS.areIn(heading));
      if (axis && NumberBlock.isOrdered(NumberBlock.column(rows, column))) {
        throw new InvalidInputException(
            "%s: x may be its first column, %s, or %s. Set input.x to one of them."
                .formatted(file, Cells.quoted(names.get(x)), Cells.quoted(names.get(column))));
      }
    }
  }

  private static boolean isCounter(String heading, List<Line> rows, int column) {
    return HeadingWords.COUNTER.areIn(heading) && countsByOne(rows, column);
  }

  private static boolean countsByOne(List<Line> rows, int column) {
    double[] values = NumberBlock.values(NumberBlock.column(rows, column));
    return values.length == rows.size()
        && IntStream.range(0, values.length).allMatch(i -> values[i] == Math.rint(values[0]) + i);
  }

  private boolean isLikely(
      List<String> names, int x, boolean named, List<Line> rows, boolean mayBeWide) {
    if (!new Names(file, names).all(List.of("id")).isEmpty()) {
      return false;
    }
    String heading = names.get(x);
    if (named) {
      return true;
    }
    boolean axis = HeadingWords.AXIS.areIn(heading);
    boolean ordered = NumberBlock.isOrdered(NumberBlock.column(rows, x));
    if (!format.guessesColumns() || rows.size() < 2 || !(axis || ordered)) {
      return false;
    }
    if (!axis && HeadingWords.NAME.areIn(heading) && !names.contains("")) {
      return false;
    }
    return !mayBeWide || runsDownward(names, x, axis && !HeadingWords.NAME.areIn(heading), rows);
  }

  /** Under numbers for headings, curves may run along the rows or down the columns. */
  private boolean runsDownward(List<String> names, int x, boolean axis, List<Line> rows) {
    List<String> cells = NumberBlock.column(rows, x);
    XValues.Kind kind = XValues.of(format, names.get(x), cells).kind;
    boolean clock = kind == XValues.Kind.ELAPSED && cells.get(0).contains(":");
    if (kind == XValues.Kind.DATE || (clock && !axis)) {
      return false;
    }
    if (axis || !cells.stream().allMatch(cell -> cell.matches("\\d+"))) {
      return true;
    }
    List<List<String>> down =
        IntStream.range(x + 1, names.size()).mapToObj(i -> NumberBlock.column(rows, i)).toList();
    if (rows.size() < ROWS_TO_JUDGE_SHAPE || !areSmooth(down)) {
      return false;
    }
    if (countsByOne(rows, x)
        && down.size() >= POINTS_OF_A_WIDE_ROW
        && areSmooth(rows.stream().map(r -> r.cells().subList(x + 1, r.cells().size())).toList())) {
      throw new InvalidInputException(
          "%s: its first column and its headings are both numbers, so a curve may be a row or a column. Set input.layout to wide or to columns."
              .formatted(file));
    }
    return true;
  }

  /** Von Neumann's ratio: for independent values, the squared steps are twice the variance. */
  private static boolean areSmooth(List<List<String>> sequences) {
    double steps = 0;
    double spread = 0;
    for (List<String> cells : sequences) {
      double[] values = NumberBlock.values(cells);
      double mean = Arrays.stream(values).average().orElse(0);
      for (int i = 0; i < values.length; i++) {
        steps += i == 0 ? 0 : Math.pow(values[i] - values[i - 1], 2);
        spread += Math.pow(values[i] - mean, 2);
      }
    }
    return steps < spread;
  }

  private @Nullable Header bare() throws IOException {
    int width = block.width();
    List<String> names = Collections.nCopies(width, "");
    List<Integer> columns = format.columnsNotIgnored(names);
    columns.removeIf(column -> column < lead);
    boolean pair = columns.size() == 2 && format.guessesColumns() && block.rows().size() > 1;
    if (!format.asksForColumns() && !(pair && format.guessesX() && !hasWiderHeader())) {
      return null;
    }
    Roles roles = Roles.ofColumns(format, file, names, columns, List.of(), block.rows());
    if (format.isAuto()) {
      roles
          .curves()
          .guesses
          .add(
              "it has no header, so its two columns are read as x and y. If not, set input.header");
    }
    long start = block.first().number() - 1;
    return new Header(
        separator,
        0,
        start,
        0,
        roles,
        Header.withoutFooter(head.after(start, separator)),
        block.skipped());
  }

  /** Whether the line above two columns is a header of more, and no mere title. */
  private boolean hasWiderHeader() {
    if (above.isEmpty() || separator.isAligned()) {
      return false;
    }
    List<String> names = above.get(above.size() - 1).names(separator);
    return names.size() > 2 && isAxis(names.get(0)) && names.stream().noneMatch(Numbers::isNumber);
  }

  /** A refusal if the line above the rows looks like a header, but has other cells than they. */
  @Nullable InvalidInputException mismatch() {
    if (line != null || above.isEmpty()) {
      return null;
    }
    Line last = above.get(above.size() - 1);
    List<String> names = last.names(separator);
    return names.size() < 2 || names.stream().allMatch(Numbers::isNumber)
        ? null
        : Header.mismatch(file, last.number(), names.size(), block.width());
  }
}
