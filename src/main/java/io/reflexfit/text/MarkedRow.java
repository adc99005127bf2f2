package io.reflexfit.text;

import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Separator;
import java.util.List;
import java.util.stream.IntStream;

/** What a row is that starts with a comment's mark, as the sample {@code #12} does too. */
enum MarkedRow {
  COMMENT,
  DOUBTFUL_COMMENT,
  DOUBTFUL_DATA,
  DATA;

  static MarkedRow of(Line row, Roles roles, Separator separator) {
    String first = row.cell(0);
    int width = roles.header.size();
    if (row.size() < width
        || row.cells().size() > width
        || first.equals("#" + roles.header.get(0))) {
      return COMMENT;
    }
    int markEnd = 1;
    while (markEnd < first.length() && first.charAt(markEnd) == first.charAt(0)) {
      markEnd++;
    }
    boolean joined = markEnd < first.length() && !Character.isWhitespace(first.charAt(markEnd));
    boolean isId = roles.id.contains(0);
    if (isId ? joined : Numbers.isMissing(first)) {
      return DATA;
    }
    // Before a number or a time, a mark can only mean that the row is commented out.
    if (roles.time.contains(0)
        || IntStream.of(roles.allNumeric()).anyMatch(column -> column == 0)
        || !hasItsNumbers(row, roles)) {
      return COMMENT;
    }
    boolean wholeCell = markEnd == first.length() && !separator.isAligned();
    return !isId && (joined || wholeCell) ? DOUBTFUL_DATA : DOUBTFUL_COMMENT;
  }

  boolean isData() {
    return this == DATA || this == DOUBTFUL_DATA;
  }

  private static boolean hasItsNumbers(Line row, Roles roles) {
    List<String> cells = IntStream.of(roles.allNumeric()).mapToObj(row::cell).toList();
    return cells.stream().anyMatch(Numbers::isNumber)
        && cells.stream().allMatch(cell -> Numbers.isNumber(cell) || Numbers.isMissing(cell));
  }
}
