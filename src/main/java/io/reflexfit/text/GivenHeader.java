package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Separator;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the rows for the names in {@code input.header}. */
final class GivenHeader {
  private GivenHeader() {}

  /** The rows that have the cells which the settings name. All above them is a preamble. */
  static Header find(InputFormat format, String file, Head head) throws IOException {
    List<String> names = format.header;
    Roles roles = format.asksForColumns() ? null : Header.rolesOrNull(format, file, names);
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
        List<Line> sample = Header.withoutFooter(head.after(start, separator));
        best =
            new Header(separator, 0, start, 0, roles, sample, roles.hasKey() ? 0 : block.skipped());
      }
    }
    if (best != null) {
      return best;
    }
    for (Separator separator : head.possible(format.separators)) {
      List<Line> sample = Header.sample(head, separator, 0, roles);
      if (Head.agree(sample, names.size())) {
        return new Header(separator, 0, 0, 0, roles, sample, 0);
      }
    }
    throw new InvalidInputException(
        "%s: its rows do not have the %d cells that input.header names."
            .formatted(file, format.header.size()));
  }
}
