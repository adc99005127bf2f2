package io.reflexfit.text;

import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.TextRow;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lines below a table's rows that are none themselves. They are held, because only what follows
 * shows what they are: damage if the table goes on, and else its footer.
 */
final class Footer {
  private static final int MOST_HELD = 1000;

  private final Roles roles;
  private final int[] numeric;
  private final List<TextRow> held = new ArrayList<>();
  private boolean certain;
  private long firstLine;
  private long linesWithNumbers;
  private long rowsLeftOut;
  private long lastRow;
  private long lastStep = 1;

  Footer(Roles roles, long headerLine) {
    this.roles = roles;
    numeric = roles.allNumeric();
    lastRow = headerLine;
  }

  /** Whether any line waits to be judged, or the table has ended for good. */
  boolean isBegun() {
    return firstLine > 0;
  }

  boolean isCertain() {
    return certain;
  }

  /** Says that the table has reached this line. */
  void follow(long line) {
    lastStep = line - lastRow;
    lastRow = line;
  }

  /**
   * Whether an unreadable line is a damaged row wherever it stands: it starts as the last row did,
   * or it adjoins the table and has numbers where the rows do.
   *
   * @param lastLead the last row's id or time; null if rows have none
   */
  boolean isDamagedRow(TextRow row, @Nullable String lastLead) {
    if (isBegun()) {
      return false;
    }
    boolean adjoins = !followsGap(row);
    if (lastLead == null) {
      int x = Math.max(0, roles.xColumn());
      return adjoins
          && XValues.kindOf(row.text(x)) != null
          && (row.filled() > 1 || !row.isTerminated());
    }
    String lead = shape(row.text(roles.leadColumn()));
    String usual = shape(lastLead);
    boolean cut = !row.isTerminated() && !lead.isEmpty() && usual.startsWith(lead);
    boolean timed = roles.id.isEmpty() && lead.startsWith("9");
    boolean whole = row.size() >= roles.header.size();
    if (cut || (timed && adjoins) || (lead.equals(usual) && (adjoins || whole))) {
      return true;
    }
    return adjoins && !roles.id.isEmpty() && numbersIn(row) > 0 && (whole || roles.isWide());
  }

  /** Takes a line that is no row. False if too many are held for them to be mere remarks. */
  boolean hold(TextRow row) {
    firstLine = isBegun() ? firstLine : row.line();
    linesWithNumbers += row.texts().stream().filter(Numbers::isNumber).count() > 1 ? 1 : 0;
    if (certain) {
      return true;
    }
    held.add(row.copy());
    certain = followsGap(held.get(0)) && isHeaderOfAnother(row);
    return certain || held.size() < MOST_HELD;
  }

  /** Takes a line that could be a row, but belongs to another table. */
  void leaveOut() {
    certain = true;
    rowsLeftOut++;
  }

  /** The lines that were held, now that they have proved to lie within the table. */
  List<TextRow> release() {
    List<TextRow> lines = List.copyOf(held);
    held.clear();
    certain = false;
    firstLine = 0;
    linesWithNumbers = 0;
    return lines;
  }

  long firstLine() {
    return firstLine;
  }

  long rowsLeftOut() {
    return rowsLeftOut;
  }

  boolean hasNumbers() {
    return linesWithNumbers + rowsLeftOut > 0;
  }

  /** Whether a line has all the cells of a row, and a number where they have one. */
  boolean isLikeARow(TextRow row) {
    return roles.hasKey() && row.filled() >= roles.header.size() && numbersIn(row) > 0;
  }

  private long numbersIn(TextRow row) {
    return IntStream.of(numeric).mapToObj(row::text).filter(Numbers::isNumber).count();
  }

  private boolean isHeaderOfAnother(TextRow row) {
    return row.filled() >= roles.header.size()
        && row.texts().stream().allMatch(c -> !Numbers.isMissing(c) && XValues.kindOf(c) == null);
  }

  /** Some files have a blank line after every row. */
  private boolean followsGap(TextRow row) {
    return row.line() - lastRow > Math.min(lastStep, 2);
  }

  private static String shape(String cell) {
    return cell.replaceAll("\\p{Lu}", "A").replaceAll("\\p{Ll}", "a").replaceAll("\\d", "9");
  }
}
