package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.time.DateOrder;
import io.reflexfit.text.time.Stamp;
import java.io.IOException;
import java.util.List;

/** A side table's separator and first line, found with no names to look for. */
@Internal
public record TableStart(Separator separator, Line line) {
  /** Takes the first separator that gives the most cells their due: a number, a time or a word. */
  public static TableStart find(String file, Head head, boolean needsHeader) throws IOException {
    TableStart best = null;
    double bestScore = -1;
    for (Separator separator : Separator.values()) {
      List<Line> lines = head.lines(separator);
      List<Line> data = lines.stream().filter(line -> !line.marked()).toList();
      if (data.isEmpty()) {
        continue;
      }
      Line first = firstLine(head, separator, lines, data);
      double score = score(separator, first, head.below(first.number(), separator));
      score += needsHeader && !isNumeric(first.names(separator)) ? 1 : 0;
      if (score > bestScore) {
        best = new TableStart(separator, first);
        bestScore = score;
      }
    }
    if (best == null) {
      throw new InvalidInputException(file + ": it holds no table.");
    }
    return best;
  }

  private static Line firstLine(Head head, Separator separator, List<Line> lines, List<Line> data)
      throws IOException {
    Line first = data.get(0);
    for (Line line : data.subList(0, Math.min(data.size(), 100))) {
      // A line of numbers is never a title, even if it is too short.
      if (isNumeric(line.cells()) || heads(head, separator, line)) {
        first = line;
        break;
      }
    }
    int index = lines.indexOf(first);
    boolean headerIsComment =
        index > 0
            && lines.get(index - 1).marked()
            && first.cells().stream().anyMatch(Numbers::isNumber)
            && !isNumeric(lines.get(index - 1).names(separator))
            && heads(head, separator, lines.get(index - 1));
    return headerIsComment ? lines.get(index - 1) : first;
  }

  private static boolean heads(Head head, Separator separator, Line line) throws IOException {
    return Head.agree(head.below(line.number(), separator), line.names(separator).size());
  }

  private static boolean isNumeric(List<String> cells) {
    return cells.stream().allMatch(Numbers::isNumber);
  }

  /** The share of cells that are numbers or times, and a little more for several columns. */
  private static double score(Separator separator, Line first, List<Line> below) {
    int width = first.names(separator).size();
    List<Line> rows = below.isEmpty() ? List.of(first) : below;
    double readable =
        rows.stream()
            .flatMap(row -> row.cells().stream())
            .mapToInt(c -> Numbers.isNumber(c) || Stamp.parse(c, DateOrder.AUTO) != null ? 1 : 0)
            .average()
            .orElse(0);
    return readable + (Head.agree(rows, width) ? 1 : 0) + (width > 1 ? 0.5 : 0);
  }
}
