package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.TextRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out which columns of a table are curves, what each is called, and where its x stands. */
final class CurveColumns {
  /** One column of y. Without a name it is its file's only curve. {@code sigma} may be -1. */
  record Series(String name, int x, int y, int sigma) {}

  /** Replicates under one merged heading agree this well; a mean and its deviation do not. */
  private static final double MOST_RATIO_OF_REPLICATES = 2;

  final List<Series> series = new ArrayList<>();

  /** Clauses that say what was guessed. */
  final List<String> guesses = new ArrayList<>();

  /** The column with the clock times of x's dates, or -1. */
  int clock = -1;

  private final InputFormat format;
  private final String source;
  private final List<String> header;
  private final List<Line> rows;
  private final List<String> above;
  private final List<Integer> free;
  private final Set<Integer> texts = new TreeSet<>();

  /**
   * @param columns those that are no one else's, of which the first holds x
   * @param above the line above the header, which may name groups of columns
   * @param rows the first rows; none for a typed table
   */
  CurveColumns(
      InputFormat format,
      String source,
      List<String> header,
      List<Integer> columns,
      List<String> above,
      List<Line> rows) {
    this.format = format;
    this.source = source;
    this.header = header;
    this.above = above;
    this.rows = rows;
    free = new ArrayList<>(columns);
    leaveOutText();
    if (format.layout == InputFormat.Layout.PAIRS || (format.isAuto() && arePairs())) {
      addPairs();
    } else {
      addColumns();
    }
    if (series.isEmpty()) {
      throw new InvalidInputException(source + ": no column beside that of x holds numbers.");
    }
    name();
  }

  boolean hasPairs() {
    return series.get(0).x() != series.get(series.size() - 1).x();
  }

  /** Whether a column was left out for holding words. */
  boolean isText(int column) {
    return texts.contains(column);
  }

  private void leaveOutText() {
    int x = free.get(0);
    free.stream().filter(i -> i != x && holdsOnlyText(i)).forEach(texts::add);
    free.removeIf(
        i ->
            texts.contains(i)
                || (i != x
                    && isBlank(i)
                    && (header.get(i).isEmpty() || HeadingWords.NOTE.areIn(header.get(i)))));
    List<String> named = texts.stream().map(header::get).filter(name -> !name.isEmpty()).toList();
    if (!named.isEmpty()) {
      guesses.add(Cells.listed(named) + " is left out, because it holds text");
    }
  }

  /** One word in every row, as OVRFLW is, marks a failed curve, which is owed a row. */
  private boolean holdsOnlyText(int column) {
    List<String> words = cells(column).filter(cell -> !Numbers.isMissing(cell)).toList();
    return !words.isEmpty()
        && words.stream().allMatch(cell -> XValues.kindOf(cell) == null)
        && !(words.size() == rows.size() && words.stream().allMatch(w -> w.matches("(?i)ov.*")));
  }

  private boolean isBlank(int column) {
    return !rows.isEmpty() && cells(column).allMatch(String::isEmpty);
  }

  private Stream<String> cells(int column) {
    return rows.stream().map(row -> row.cell(column));
  }

  private List<Integer> everyOther(int from) {
    return IntStream.iterate(from, i -> i < free.size(), i -> i + 2).mapToObj(free::get).toList();
  }

  /** Every other column repeats the first, or is headed as it is, or alone has a heading. */
  private boolean arePairs() {
    if (free.size() < 4
        || free.size() % 2 != 0
        || cells(free.get(1)).anyMatch(TimeColumns::isTime)) {
      return false;
    }
    List<Integer> xs = everyOther(0);
    List<Integer> ys = everyOther(1);
    Set<String> shared = new HashSet<>(HeadingWords.of(Names.withoutUnit(header.get(xs.get(0)))));
    xs.forEach(x -> shared.retainAll(HeadingWords.of(header.get(x))));
    ys.forEach(y -> shared.removeAll(HeadingWords.of(header.get(y))));
    List<String> first = cells(xs.get(0)).toList();
    return !shared.isEmpty()
        || ys.stream().allMatch(y -> header.get(y).isEmpty())
        || xs.stream().allMatch(x -> cells(x).toList().equals(first));
  }

  private void addPairs() {
    if (free.size() % 2 != 0) {
      throw new InvalidInputException(
          "%s: %d columns cannot be pairs of x and y. List the others in input.ignore."
              .formatted(source, free.size()));
    }
    for (int i = 0; i < free.size(); i += 2) {
      series.add(new Series(header.get(free.get(i + 1)), free.get(i), free.get(i + 1), -1));
    }
    if (format.isAuto()) {
      guesses.add("its columns are read as pairs of x and y. If not, set input.layout = columns");
    }
  }

  private void addColumns() {
    int x = free.get(0);
    leaveOutTimes(x);
    if (format.isAuto()
        && !header.get(x).isEmpty()
        && free.stream().skip(1).map(header::get).anyMatch(header.get(x)::equals)) {
      throw new InvalidInputException(
          "%s: several columns are headed %s, as x is, but they are not the first of each pair. Remove or rename them."
              .formatted(source, Cells.quoted(header.get(x))));
    }
    boolean errors =
        free.size() > 2
            && free.size() % 2 == 1
            && everyOther(2).stream().allMatch(i -> HeadingWords.ERROR.areIn(header.get(i)))
            && !everyOther(1).stream().allMatch(i -> HeadingWords.ERROR.areIn(header.get(i)));
    boolean weighted = errors && format.sigma == null;
    for (int i = 1; i < free.size(); i += errors ? 2 : 1) {
      int y = free.get(i);
      series.add(new Series(header.get(y), x, y, weighted ? free.get(i + 1) : -1));
    }
    if (weighted) {
      guesses.add(
          "columns such as %s are read as the sigma of the one before. If not, set input.sigma = []"
              .formatted(Cells.quoted(header.get(free.get(2)))));
    }
  }

  /** Times are no measurements. Those just after a column of dates complete them. */
  private void leaveOutTimes(int x) {
    for (int column : List.copyOf(free.subList(1, free.size()))) {
      if (!rows.isEmpty() && cells(column).allMatch(TimeColumns::isTime)) {
        free.remove((Integer) column);
        boolean completes =
            column == x + 1
                && XValues.kindOf(rows.get(0).cell(column)) == XValues.Kind.ELAPSED
                && XValues.kindOf(rows.get(0).cell(x)) == XValues.Kind.DATE;
        if (completes) {
          clock = column;
        } else {
          guesses.add(Cells.quoted(header.get(column)) + " is left out, because it holds times");
        }
      }
    }
  }

  private void name() {
    if (series.size() == 1) {
      boolean asked = !format.isAuto();
      rename(i -> asked ? series.get(i).name() : "");
      return;
    }
    List<String> own = series.stream().map(Series::name).toList();
    List<String> groups = series.stream().map(this::groupOf).toList();
    List<String> ofX = series.stream().map(one -> header.get(one.x())).toList();
    boolean alike = count(own) == 1;
    boolean grouped = count(groups) > 1 && !groups.contains("");
    List<String> both =
        IntStream.range(0, own.size()).mapToObj(i -> groups.get(i) + "/" + own.get(i)).toList();
    if (grouped && count(both) > count(own)) {
      rename(alike ? groups::get : both::get);
      guesses.add(
          "its curves are named with the line above the header, as "
              + Cells.quoted(series.get(0).name()));
    } else if (alike && count(ofX) > 1) {
      rename(ofX::get);
    } else if (alike && (hasPairs() || own.get(0).isEmpty())) {
      // Nothing says that these are replicates, and pooling them could not be undone.
      rename(i -> TextRow.baseName(source) + ":" + (series.get(i).y() + 1));
    } else if (own.contains("")) {
      continueMergedHeadings(own);
    }
  }

  /** A merged cell has its text in the first of its columns. */
  private String groupOf(Series one) {
    int column = Math.min(one.y(), above.size() - 1);
    int first = one.x() == free.get(0) && !hasPairs() ? one.x() + 1 : one.x();
    while (column >= first && above.get(column).isEmpty()) {
      column--;
    }
    return column < first ? "" : above.get(column);
  }

  private void continueMergedHeadings(List<String> own) {
    int blank = own.indexOf("");
    int size = 1;
    while (size < own.size() && own.get(size).isEmpty()) {
      size++;
    }
    int step = size;
    boolean merged =
        own.size() % step == 0
            && IntStream.range(0, own.size())
                .allMatch(i -> own.get(i).isEmpty() == (i % step > 0) && areAlike(i, i - i % step));
    if (!merged) {
      throw new InvalidInputException(
          "%s: column %d has numbers but no heading. Give it one, the same for replicates, or list its number in input.ignore."
              .formatted(source, series.get(blank).y() + 1));
    }
    rename(i -> own.get(i - i % step));
    guesses.add(
        "columns without a heading are read as replicates of the one before. If not, head them");
  }

  private boolean areAlike(int one, int other) {
    double ratio = size(series.get(one).y()) / size(series.get(other).y());
    return !(ratio > MOST_RATIO_OF_REPLICATES || ratio < 1 / MOST_RATIO_OF_REPLICATES);
  }

  private double size(int column) {
    return Arrays.stream(NumberBlock.values(cells(column).toList()))
        .map(Math::abs)
        .average()
        .orElse(Double.NaN);
  }

  private void rename(IntFunction<String> names) {
    for (int i = 0; i < series.size(); i++) {
      Series one = series.get(i);
      series.set(i, new Series(names.apply(i), one.x(), one.y(), one.sigma()));
    }
  }

  private static long count(List<String> names) {
    return names.stream().distinct().count();
  }
}
