package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.DecimalVote;
import io.reflexfit.text.dialect.Decoding;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Lines;
import io.reflexfit.text.dialect.Rows;
import io.reflexfit.text.dialect.TextRow;
import io.reflexfit.text.time.TimeReader;
import io.reflexfit.text.time.TimeVote;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All that must be known of a file before its rows are read, and the doubts about it. */
final class FilePlan {
  private static final int MOST_DOUBTS = 10;
  private static final Pattern LOCAL_TIME =
      Pattern.compile("(?i).*(\\b(lt|lst|local|[a-z]{1,3}[sde]t|msk)\\b|[-+]\\d).*");

  final Header header;
  final Numbers numbers;
  final TimeReader times;
  final XValues xValues;
  final List<String> doubts = new ArrayList<>();

  private final InputFormat format;
  private final String file;
  private final Roles roles;
  private final int[] numeric;
  private final DecimalVote decimals = new DecimalVote();
  private TimeVote clocks;
  private final XValues spelling;
  private TimeVote dates;

  /** Reads the first lines, and the whole file only if they leave something open. */
  FilePlan(InputFormat format, String file, TextFile.Source source) throws IOException {
    this.format = format;
    this.file = file;
    Head head;
    try (Decoding text = Decoding.open(file, source.open(), format.charset)) {
      head = Head.read(file, text);
    }
    header = Header.find(format, file, head);
    roles = header.roles();
    numeric = roles.allNumeric();
    int x = roles.xColumn();
    spelling =
        x < 0
            ? XValues.PLAIN
            : XValues.of(format, roles.header.get(x), NumberBlock.column(header.sample(), x));
    doubtShape();
    guessKey();
    if (format.time == null && !roles.time.isEmpty()) {
      header.timeColumns().complete(format.times, this::doubt);
    }
    doubtLostPoints();
    clocks = new TimeVote(format.times);
    dates = new TimeVote(format.times);
    header.sample().forEach(line -> see(line::cell));
    roles.openHeadings().forEach(decimals::see);
    if (clocks.isOpen()
        || dates.isOpen()
        || (areDecimalsOpen() && (decimals.hasSeenMark() || hasMark(source)))) {
      surveyAll(source);
    }
    try {
      numbers = format.numbers == null ? decimals.result(header.separator()) : format.numbers;
      times = times(head);
      xValues = xValues(head);
    } catch (BadCell e) {
      throw new InvalidInputException(file + ": " + e.getMessage() + ".", e);
    }
    if (format.numbers == null) {
      decimals.doubt(header.separator()).ifPresent(this::doubt);
    }
    settleAxis();
  }

  private void doubtShape() {
    if (roles.isColumns()) {
      roles.curves().guesses.forEach(this::doubt);
    }
    if (header.skipped() > 0) {
      doubt(
          "the shorter table from line %d on is skipped as a preamble".formatted(header.skipped()));
    }
  }

  private XValues xValues(Head head) throws BadCell {
    spelling.requireClear();
    XValues told = roles.isWide() ? roles.axisSpelling() : spelling;
    if (told.kind != XValues.Kind.NUMBER && told.kind != XValues.Kind.UNIT) {
      doubt("x is read in " + told.meaning() + ". For another unit, scale x in the formula");
    }
    return spelling.kind == XValues.Kind.DATE
        ? spelling.reading(dates.result(captions(head), true, this::doubt))
        : spelling;
  }

  private List<String> captions(Head head) {
    List<String> captions = new ArrayList<>(List.of(TextRow.baseName(file)));
    captions.addAll(head.above(header.line() > 0 ? header.line() : header.start() + 1));
    return captions;
  }

  private void settleAxis() {
    roles.settleAxis(numbers);
    List<String> open = roles.openHeadings();
    if (numbers == Numbers.COMMA && !open.isEmpty() && open.get(0).contains(".")) {
      doubt(
          "the point in the heading %s is read as grouping thousands, as the data have decimal commas. If it is decimal, write it as they do"
              .formatted(Cells.quoted(open.get(0))));
    }
  }

  void doubt(String clause) {
    String sentence = file + ": " + clause + ".";
    if (doubts.size() < MOST_DOUBTS && !doubts.contains(sentence)) {
      doubts.add(sentence);
    }
  }

  /** Where no column is called id or time, finds one by its place or its content. */
  private void guessKey() {
    // Before a row of times, "Time [s]" says what they are, and the column below it has names.
    if (format.time == null
        && roles.isWide()
        && roles.time.equals(List.of(0))
        && HeadingWords.isDuration(roles.header.get(0))
        && header.sample().stream().allMatch(row -> XValues.kindOf(row.cell(0)) == null)) {
      roles.time.clear();
    }
    if (roles.hasKey() || roles.isColumns()) {
      return;
    }
    if (format.time == null) {
      roles.time.addAll(header.timeColumns().guess());
    }
    List<Integer> spare = roles.unused().stream().filter(this::hasValues).toList();
    if (roles.isWide() && !roles.hasKey() && !spare.isEmpty() && format.id == null) {
      roles.id.add(spare.get(0));
      doubt(
          "column %s is taken as the id, and each row as a curve. If not, set input.id, input.time or input.layout"
              .formatted(roles.heading(spare.get(0))));
    }
  }

  /** A column of numbers among or next to those of the axis may have been meant as one. */
  private void doubtLostPoints() {
    IntSummaryStatistics axis = IntStream.of(roles.axisColumns).summaryStatistics();
    List<String> lost =
        roles.unused().stream()
            .filter(i -> i >= axis.getMin() - 1 && i <= axis.getMax() + 1L && roles.isWide())
            .filter(i -> header.sample().stream().anyMatch(line -> Numbers.isNumber(line.cell(i))))
            .map(roles.header::get)
            .toList();
    if (!lost.isEmpty()) {
      doubt(
          "beside its columns of points, "
              + Cells.listed(lost)
              + " is ignored: the heading is no number");
    }
  }

  private boolean hasValues(int column) {
    return header.sample().stream().anyMatch(line -> !line.cell(column).isEmpty());
  }

  private void see(IntFunction<String> cells) {
    IntStream.of(numeric).mapToObj(cells).forEach(decimals::see);
    seeTime(cells);
  }

  private void seeTime(IntFunction<String> cells) {
    if (spelling.kind == XValues.Kind.DATE) {
      dates.see(roles.xText(cells, roles.xColumn()), "");
    }
    if (!roles.time.isEmpty()) {
      clocks.see(roles.dateCell(cells), roles.clockCell(cells));
    }
  }

  private boolean areDecimalsOpen() {
    return format.numbers == null && decimals.isOpen(header.separator());
  }

  /** Spares a file of whole numbers the survey: this looks at its rows without splitting them. */
  private boolean hasMark(TextFile.Source source) throws IOException {
    try (Decoding text = Decoding.open(file, source.open(), format.charset)) {
      Lines lines = new Lines(text);
      while (lines.advance()) {
        char[] chars = lines.chars();
        int end = lines.number() > header.start() ? lines.end() : 0;
        for (int i = lines.start(); i < end; i++) {
          if (chars[i] == ',' || chars[i] == '.') {
            return true;
          }
        }
      }
    }
    return false;
  }

  private void surveyAll(TextFile.Source source) throws IOException {
    boolean forTimes = clocks.isOpen() || dates.isOpen();
    if (forTimes) {
      dates = new TimeVote(format.times);
      clocks = new TimeVote(format.times);
    }
    try (Decoding text = Decoding.open(file, source.open(), format.charset)) {
      Rows rows = header.rows(file, text);
      TextRow row = rows.row();
      while ((forTimes || areDecimalsOpen()) && rows.advance()) {
        if (row.size() < 2
            || (row.isMarked()
                && !MarkedRow.of(Line.of(row), roles, header.separator()).isData())) {
          continue;
        }
        if (areDecimalsOpen()) {
          IntStream.of(numeric).mapToObj(row::text).forEach(decimals::see);
        }
        if (forTimes) {
          seeTime(row::text);
        }
      }
    }
  }

  private TimeReader times(Head head) throws BadCell {
    if (roles.time.isEmpty()) {
      return format.times;
    }
    String name = roles.heading(roles.time.get(roles.time.size() - 1));
    boolean needed = format.time != null || roles.isNamedByTime();
    try {
      BadCell unreadable = clocks.unreadable();
      if (unreadable != null) {
        throw new BadCell("in column " + name + ", " + unreadable.getMessage());
      }
      TimeReader reader = clocks.result(captions(head), roles.isWide(), this::doubt);
      if (LOCAL_TIME.matcher(name.replace('_', ' ')).matches()
          && format.times.zone().getId().equals("UTC")) {
        doubt("times in " + name + " are read as UTC. If they are local, set input.time-zone");
      }
      return reader;
    } catch (BadCell e) {
      if (needed) {
        throw roles.isWide() && format.guessesColumns() && roles.time.equals(List.of(0))
            ? new BadCell(e.getMessage() + ". If that column is x, set input.layout = columns")
            : e;
      }
      roles.time.clear();
      doubt("its observations get no time, because " + e.getMessage());
      return format.times;
    }
  }

  /**
   * Whether a first row gives units: it has no number, and is not just an observation with none.
   */
  boolean isUnitsRow(Line line) {
    List<String> cells = IntStream.of(numeric).mapToObj(line::cell).toList();
    boolean keyless =
        Stream.concat(roles.id.stream(), roles.time.stream())
            .map(line::cell)
            .allMatch(Numbers::isMissing);
    return cells.stream().noneMatch(Numbers::isNumber)
        && (keyless || !cells.stream().allMatch(Numbers::isMissing))
        && roles.time.stream().noneMatch(i -> line.cell(i).matches(".*\\d\\d.*"))
        && (header.sample().size() < 2
            || roles.id.isEmpty()
            || roles.id.stream()
                .anyMatch(i -> !line.cell(i).equals(header.sample().get(1).cell(i))));
  }
}
