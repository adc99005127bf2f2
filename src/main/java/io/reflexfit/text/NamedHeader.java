package io.reflexfit.text;

import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.dialect.Separator;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line that names the columns of the long or the wide layout, and how sure that is. */
record NamedHeader(Header header, Sureness sureness) {
  /** A named table with fewer rows may be a remark in the preamble of the real one. */
  private static final int ROWS_OF_A_TABLE = 3;

  /** How sure it is that a line is the header, from the most to the least. */
  enum Sureness {
    NAMED,
    COMMENTED,
    GUESSED,
    ROWS_DISAGREE,
    NONE
  }

  /** Tries each separator on each line, and takes the first line that names what is needed. */
  static @Nullable NamedHeader find(InputFormat format, String file, Head head) throws IOException {
    Header best = null;
    Sureness bestSureness = Sureness.NONE;
    for (Separator separator : head.possible(format.separators)) {
      int dataLines = 0;
      for (Iterator<Line> lines = head.leading(separator).iterator(); lines.hasNext(); ) {
        Line line = lines.next();
        Header header = at(format, file, head, separator, line);
        if (header == null) {
          continue;
        }
        Sureness sureness = surenessOf(header, format, line, head);
        if (sureness == Sureness.NAMED) {
          return new NamedHeader(orBetterBelow(header, format, file, head, sureness), sureness);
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
      return null;
    }
    boolean commented = bestSureness == Sureness.COMMENTED;
    return new NamedHeader(
        commented ? orBetterBelow(best, format, file, head, bestSureness) : best, bestSureness);
  }

  /** Null unless the line names what is needed. */
  private static @Nullable Header at(
      InputFormat format, String file, Head head, Separator separator, Line line)
      throws IOException {
    List<String> names = line.names(separator);
    if (names.contains("")) {
      names = Header.namesOver(names, Header.withoutFooter(head.below(line.number(), separator)));
    }
    Roles roles = names.size() < 2 ? null : Header.rolesOrNull(format, file, names);
    if (roles == null) {
      return null;
    }
    List<Line> sample = Header.sample(head, separator, line.number(), roles);
    return new Header(separator, line.number(), line.number(), line.size(), roles, sample, 0);
  }

  /**
   * A title such as "y versus x" names the columns too. Of the lines above the data, the header is
   * the one with the most names that are read, and among equals the last.
   */
  private static Header orBetterBelow(
      Header found, InputFormat format, String file, Head head, Sureness own) throws IOException {
    Separator separator = found.separator();
    Header best = found;
    Sureness bestSureness = own;
    for (Iterator<Line> lines = head.leading(separator).iterator(); lines.hasNext(); ) {
      Line next = lines.next();
      if (next.number() <= found.line()) {
        continue;
      }
      Header rival = at(format, file, head, separator, next);
      Sureness sureness = rival == null ? Sureness.NONE : surenessOf(rival, format, next, head);
      if (rival != null && sureness.compareTo(Sureness.COMMENTED) <= 0) {
        int lead = namesRead(rival.roles()) - namesRead(best.roles());
        // The axis may be followed by its points' numbers, or by itself in another unit.
        boolean winsTie = !found.roles().isWide() && sureness.compareTo(bestSureness) <= 0;
        if (lead > 0 || (lead == 0 && winsTie)) {
          best = rival;
          bestSureness = sureness;
        }
      } else if (isData(next, best)) {
        break;
      }
    }
    return best;
  }

  private static Sureness surenessOf(Header header, InputFormat format, Line candidate, Head head)
      throws IOException {
    Roles roles = header.roles();
    boolean agree = header.rowsAgree();
    if (!roles.isWide() || roles.hasKey()) {
      return !agree
          ? Sureness.ROWS_DISAGREE
          : candidate.marked() ? Sureness.COMMENTED : Sureness.NAMED;
    }
    if (!agree || roles.unused().stream().map(roles.header::get).anyMatch(TimeColumns::isTime)) {
      return Sureness.NONE;
    }
    if (!header.timeColumns().guess().isEmpty()) {
      return Sureness.GUESSED;
    }
    // With only numbers to go by, it must be the table's first line and look like an axis.
    int width = roles.header.size();
    boolean first =
        head.leading(header.separator())
            .takeWhile(l -> l.number() < header.line())
            .noneMatch(l -> !l.marked() && l.cells().size() == width);
    boolean axis =
        roles.axis.length >= 3
            && !roles.unused().isEmpty()
            && isMonotonic(roles)
            && !header.sample().get(0).cells().get(0).equals(roles.header.get(0));
    return first && (axis || format.layout == InputFormat.Layout.WIDE)
        ? Sureness.GUESSED
        : Sureness.NONE;
  }

  private static boolean isData(Line row, Header header) {
    return row.marked()
        ? MarkedRow.of(row, header.roles(), header.separator()).isData()
        : row.cells().stream().anyMatch(cell -> Numbers.isNumber(cell) || Numbers.isMissing(cell));
  }

  private static int namesRead(Roles roles) {
    return roles.header.size() - roles.unused().size();
  }

  private static boolean isMonotonic(Roles roles) {
    int[] columns = roles.axisColumns;
    int n = columns.length;
    return IntStream.range(1, n).allMatch(i -> columns[i] > columns[i - 1])
        || IntStream.range(1, n)
            .allMatch(i -> columns[i] < columns[i - 1] || roles.axis[i] == roles.axis[i - 1]);
  }

  /** Whether there is no need to look for another table. */
  boolean isBeyondDoubt() {
    return sureness.compareTo(Sureness.COMMENTED) <= 0
        && header.sample().size() >= ROWS_OF_A_TABLE
        && !header.isHeadedByX();
  }

  /** Whether a block of numbers has the better claim to be the file's table. */
  boolean yieldsTo(BlockHeader shaped, Head head) throws IOException {
    List<Line> rows = shaped.block().rows();
    if (header.line() == shaped.line()) {
      return header.roles().isWide() && (sureness == Sureness.GUESSED || header.isHeadedByX());
    }
    boolean adjoins =
        !header.sample().isEmpty() && header.sample().get(0).number() == rows.get(0).number();
    if (header.line() >= rows.get(0).number()) {
      return sureness.compareTo(Sureness.GUESSED) >= 0 && rows.size() >= ROWS_OF_A_TABLE;
    }
    if (adjoins) {
      // A title such as "# y versus x" is no header, but "id,x,y" is one that does not fit.
      return sureness == Sureness.ROWS_DISAGREE
          && head.lines(header.separator()).stream()
              .anyMatch(l -> l.number() == header.line() && l.marked())
          && !header.roles().unused().isEmpty();
    }
    long own =
        header.sample().stream()
            .filter(row -> Head.agree(List.of(row), header.roles().header.size()))
            .count();
    return sureness == Sureness.GUESSED
        ? rows.size() > 2 * own
        : own < ROWS_OF_A_TABLE && rows.size() >= ROWS_OF_A_TABLE * Math.max(1, own);
  }
}
