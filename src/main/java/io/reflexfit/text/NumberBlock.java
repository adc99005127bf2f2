package io.reflexfit.text;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Separator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that no name gives away, told from its preamble by their shape alone.
 *
 * @param rows consecutive, with equally many cells
 * @param skipped the first line of a smaller such table above it, or 0
 */
record NumberBlock(Separator separator, List<Line> rows, long skipped) {
  private static final int ROWS_OF_A_TABLE = 3;
  private static final int ROWS_SCORED = 10;

  /** The block of rows with an x and a number, under the separator that reads the most of it. */
  static @Nullable NumberBlock find(InputFormat format, Head head) throws IOException {
    NumberBlock led = find(format, head, NumberBlock::hasXAndNumber);
    // Only the settings can say that x stands behind a column of text.
    return led == null && format.placesX()
        ? find(
            format,
            head,
            line -> line.cells().stream().filter(cell -> XValues.kindOf(cell) != null).count() > 1)
        : led;
  }

  private static @Nullable NumberBlock find(InputFormat format, Head head, Predicate<Line> isRow)
      throws IOException {
    NumberBlock best = null;
    for (Separator separator : head.possible(format.separators)) {
      NumberBlock block = find(separator, head.lines(separator), isRow);
      if (block != null && (best == null || block.score() > best.score())) {
        best = block;
      }
    }
    return best;
  }

  /** The first run of such rows that is at least half as long as the longest. */
  static @Nullable NumberBlock find(Separator separator, List<Line> lines, Predicate<Line> isRow) {
    List<List<Line>> runs = new ArrayList<>();
    Line last = null;
    for (Line line : lines) {
      if (line.marked()) {
        continue;
      }
      boolean row = isRow.test(line);
      if (row && (last == null || last.size() != line.size() || lead(last) != lead(line))) {
        runs.add(new ArrayList<>());
      }
      if (row) {
        runs.get(runs.size() - 1).add(line);
      }
      last = row ? line : null;
    }
    if (runs.isEmpty()) {
      return null;
    }
    int longest = runs.stream().mapToInt(List::size).max().orElseThrow();
    int chosen = 0;
    while (2 * runs.get(chosen).size() < longest) {
      chosen++;
    }
    List<Line> rows = new ArrayList<>(runs.get(chosen));
    // A damaged line must not turn the rows above it into a preamble.
    while (chosen > 0 && leadsUpTo(runs.get(chosen - 1), rows)) {
      rows.addAll(0, runs.get(--chosen));
    }
    if (startsWithItsCount(rows)) {
      rows.remove(0);
    }
    long skipped =
        runs.subList(0, chosen).stream()
            .filter(run -> run.size() >= ROWS_OF_A_TABLE)
            .mapToLong(run -> run.get(0).number())
            .findFirst()
            .orElse(0);
    return new NumberBlock(separator, rows, skipped);
  }

  /** Some programs write the number of rows above them, in a line of whole numbers. */
  private static boolean startsWithItsCount(List<Line> rows) {
    int lead = lead(rows.get(0));
    List<Line> rest = rows.subList(1, rows.size());
    return rest.size() > ROWS_OF_A_TABLE
        && rows.get(0).cells().contains(String.valueOf(rest.size()))
        && rows.get(0).cells().stream().allMatch(cell -> cell.matches("\\d*"))
        && isOrdered(column(rest, lead))
        && !isOrdered(column(rows, lead));
  }

  private static boolean leadsUpTo(List<Line> run, List<Line> rows) {
    Line last = run.get(run.size() - 1);
    Line next = rows.get(0);
    if (last.size() < next.size()
        || lead(last) != lead(next)
        || next.number() - last.number() > 3) {
      return false;
    }
    boolean ordered = isOrdered(column(rows, lead(next)));
    List<Line> both = Stream.concat(run.stream(), rows.stream()).toList();
    return ordered
        ? isOrdered(column(both, lead(next))) && (run.size() > 1 || last.size() == next.size())
        : run.size() > 1 && last.size() == next.size();
  }

  private static boolean hasXAndNumber(Line line) {
    int lead = lead(line);
    return XValues.kindOf(line.cell(lead)) != null
        && line.cells().stream().skip(lead + 1L).anyMatch(Numbers::isNumber);
  }

  /** The first column that is not blank: a spreadsheet's table may start anywhere. */
  static int lead(Line line) {
    int column = 0;
    while (line.cell(column).isEmpty() && column < line.size()) {
      column++;
    }
    return column;
  }

  Line first() {
    return rows.get(0);
  }

  /** The cells of the fullest row, blank ones at its end aside. */
  int width() {
    return rows.stream().mapToInt(row -> row.cells().size()).max().orElseThrow();
  }

  private double score() {
    List<String> cells =
        rows.stream()
            .limit(ROWS_SCORED)
            .flatMap(row -> row.cells().stream())
            .filter(cell -> !cell.isEmpty())
            .toList();
    return (double) rows.size()
        * cells.stream().filter(cell -> XValues.kindOf(cell) != null).count()
        / cells.size();
  }

  static List<String> column(List<Line> rows, int column) {
    return rows.stream().map(row -> row.cell(column)).toList();
  }

  /** The numbers among the cells. */
  static double[] values(List<String> cells) {
    DoubleStream.Builder values = DoubleStream.builder();
    for (String cell : cells) {
      try {
        values.add(Numbers.EITHER.parse(cell));
      } catch (BadCell e) {
        values.add(Double.NaN);
      }
    }
    return values.build().filter(Double::isFinite).toArray();
  }

  /**
   * Whether the cells only rise or only fall. Of times and units, it asks only that they differ.
   */
  static boolean isOrdered(List<String> cells) {
    double[] values = values(cells);
    if (2 * values.length <= cells.size()) {
      return cells.stream().distinct().count() == cells.size();
    }
    // Until the decimal mark is settled, 1,000 after 900 reads as 1.
    return Points.isMonotonic(values)
        || Points.isMonotonic(values(cells.stream().map(NumberBlock::ungrouped).toList()));
  }

  private static String ungrouped(String cell) {
    return Numbers.hasTwoReadings(cell) ? cell.replaceAll("[.,]", "") : cell;
  }
}
