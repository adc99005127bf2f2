package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Separator;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's header, found among its titles and comments.
 *
 * @param line its line number; 0 if the settings give the names
 * @param size its number of cells, blank ones at the end included
 * @param sample the first rows below it
 */
record Header(Separator separator, long line, int size, Roles roles, List<Line> sample) {
  /** How sure it is that a line is the header, from the most to the least. */
  private enum Sureness {
    NAMED,
    COMMENTED,
    GUESSED,
    ROWS_DISAGREE,
    NONE
  }

  /** Tries each separator on each line, and takes the first line that names what is needed. */
  static Header find(InputFormat format, String file, Head head) throws IOException {
    if (!format.header.isEmpty()) {
      return given(format, file, head);
    }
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
          return header.orBetterBelow(format, file, head, sureness);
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
      throw explain(format, file, head);
    }
    return bestSureness == Sureness.COMMENTED
        ? best.orBetterBelow(format, file, head, bestSureness)
        : best;
  }

  /** Null unless the line names what is needed. */
  private static @Nullable Header at(
      InputFormat format, String file, Head head, Separator separator, Line line)
      throws IOException {
    List<String> names = line.names(separator);
    Roles roles = names.size() < 2 ? null : rolesOrNull(format, file, names);
    if (roles == null) {
      return null;
    }
    List<Line> sample = sample(head, separator, line.number(), roles);
    return new Header(separator, line.number(), line.size(), roles, sample);
  }

  /** Rows that start like comments are sampled only if there are no others. */
  private static List<Line> sample(Head head, Separator separator, long line, Roles roles)
      throws IOException {
    List<Line> plain = head.below(line, separator);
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

  private static Header given(InputFormat format, String file, Head head) throws IOException {
    Roles roles = new Roles(format, file, format.header);
    for (Separator separator : head.possible(format.separators)) {
      List<Line> sample = sample(head, separator, 0, roles);
      if (Head.agree(sample, format.header.size())) {
        return new Header(separator, 0, 0, roles, sample);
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
    if (!agree || roles.header.stream().anyMatch(TimeColumns::isTime)) {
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

  /** Says what is wrong with the line that most looks like a header. */
  private static InvalidInputException explain(InputFormat format, String file, Head head)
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
            return lackingColumn;
          }
        }
        return new InvalidInputException(
            ("%s, line %d: this looks like data, but no header above it names the columns. Add"
                    + " one, or set input.header; if this line is a header of x values, set"
                    + " input.layout = wide.")
                .formatted(file, line.number()));
      }
    }
    return new InvalidInputException(
        "%s: no header was found in its first lines. One must name %s, or be a row of x values."
            .formatted(file, Cells.listed(format.y)));
  }
}
