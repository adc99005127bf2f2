package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Separator;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Why a file has no header that can be read, and the settings that would help. */
final class HeaderAdvice {
  private HeaderAdvice() {}

  /** Says what is wrong with the line that most looks like a header. */
  static InvalidInputException explain(InputFormat format, String file, Head head)
      throws IOException {
    for (Separator separator : head.possible(format.separators)) {
      for (Line line : head.lines(separator).stream().limit(100).toList()) {
        List<String> names = line.names(separator);
        if (names.size() < 2
            || line.marked()
            || !Head.agree(head.below(line.number(), separator), names.size())) {
          continue;
        }
        if (names.stream().noneMatch(TimeColumns::isTime)
            && !names.stream().allMatch(Numbers::isNumber)) {
          try {
            Roles unused = new Roles(format, file, names);
          } catch (InvalidInputException lackingColumn) {
            return new InvalidInputException(
                lackingColumn.getMessage()
                    + guess(format, names, head.below(line.number(), separator)),
                lackingColumn);
          }
        }
        return new InvalidInputException(
            ("%s, line %d: this looks like data, but no header above it names the columns. Add"
                    + " one, or set input.header; if this line is a header of x values, set"
                    + " input.layout = wide; if each column is a curve, input.layout = columns.")
                .formatted(file, line.number()));
      }
    }
    return new InvalidInputException(
        "%s: no header was found in its first lines. One must name %s, or be a row of x values."
            .formatted(file, Cells.listed(format.y)));
  }

  /** For a table of one name and two numbers a row, the settings that would read it. */
  private static String guess(InputFormat format, List<String> names, List<Line> rows) {
    Map<Boolean, List<String>> byName =
        IntStream.range(0, names.size())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i ->
                        HeadingWords.NAME.areIn(names.get(i))
                            || rows.stream().allMatch(row -> XValues.kindOf(row.cell(i)) == null),
                    Collectors.mapping(i -> Cells.quoted(names.get(i)), Collectors.toList())));
    List<String> ids = byName.getOrDefault(true, List.of());
    List<String> numbers = byName.getOrDefault(false, List.of());
    return format.guessesColumns() && ids.size() == 1 && numbers.size() == 2
        ? " It looks as if input.id is %s, input.x is %s and input.y is %s."
            .formatted(ids.get(0), numbers.get(0), numbers.get(1))
        : "";
  }
}
