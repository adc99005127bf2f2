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

  /** The line that names the columns, or else the table that its shape gives away. */
  static Header find(InputFormat format, String file, Head head) throws IOException {
    if (!format.header.isEmpty()) {
      return GivenHeader.find(format, file, head);
    }
    NamedHeader named = format.asksForColumns() ? null : NamedHeader.find(format, file, head);
    if (named != null && named.isBeyondDoubt()) {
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

  /** Whether the first column is x though it is called time: by the settings, or by its unit. */
  boolean isHeadedByX() {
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

  /** Rows that start like comments are sampled only if there are no others. */
  static List<Line> sample(Head head, Separator separator, long line, Roles roles)
      throws IOException {
    List<Line> plain = withoutFooter(head.below(line, separator));
    return plain.isEmpty()
        ? head.below(line, separator, row -> MarkedRow.of(row, roles, separator).isData())
        : plain;
  }

  boolean rowsAgree() {
    return Head.agree(sample, roles.header.size());
  }

  static @Nullable Roles rolesOrNull(InputFormat format, String file, List<String> names) {
    try {
      return new Roles(format, file, names);
    } catch (InvalidInputException e) {
      return null;
    }
  }

  TimeColumns timeColumns() {
    return new TimeColumns(roles, sample);
  }
}
