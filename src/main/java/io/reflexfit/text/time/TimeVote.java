package io.reflexfit.text.time;

import io.reflexfit.Internal;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Numbers;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Works out, from a file's times, its title and its name, what each time leaves open. */
@Internal
public final class TimeVote {
  private static final Pattern DATE_IN_TEXT =
      Pattern.compile(
          "(?<!\\d)(\\d{4}[-_./]\\d\\d?[-_./]\\d\\d?|\\d\\d?[-./]\\d\\d?[-./]\\d{4}|(19|20)\\d{6}"
              + "|\\d\\d?[- ]\\p{Alpha}{3,9}[- ]\\d{4}|\\p{Alpha}{3,9} \\d\\d?, \\d{4})(?!\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(?<![-/\\d])\\d\\d?([-/ ])\\d\\d?\\1\\d\\d");

  private final TimeReader given;
  private final Midnights inSequence = new Midnights(false);
  private final Midnights recurring = new Midnights(true);
  private long clocks;
  private long readable;
  private long serials;
  private long otherNumbers;
  private boolean fractionalSerial;
  private boolean orderMatters;
  private boolean dayFirst;
  private boolean monthFirst;
  private @Nullable Stamp ambiguous;
  private String example = "";
  private @Nullable BadCell complaint;
  private String lastCells = "";
  private @Nullable Stamp last;

  public TimeVote(TimeReader given) {
    this.given = given;
  }

  public void see(String first, String second) {
    String cells = (first + " " + second).strip();
    if (Numbers.isMissing(cells)) {
      return;
    }
    if (!cells.equals(lastCells)) {
      lastCells = cells;
      last = classify(first, second);
    }
    if (last != null && !last.hasDate() && last.clock() != null) {
      example = cells;
      clocks++;
      inSequence.passedAt(last.clock());
      recurring.passedAt(last.clock());
    }
  }

  private @Nullable Stamp classify(String first, String second) {
    try {
      Stamp stamp = given.stamp(first, second);
      readable++;
      boolean twoOrders = given.order() == DateOrder.AUTO && YEAR_LAST.matcher(lastCells).find();
      orderMatters |= twoOrders;
      dayFirst |= twoOrders && stamp.dayFirst() != null && stamp.monthFirst() == null;
      monthFirst |= stamp.monthFirst() != null && stamp.dayFirst() == null;
      if (ambiguous == null && stamp.isAmbiguous()) {
        ambiguous = stamp;
        example = lastCells;
      }
      return stamp;
    } catch (BadCell e) {
      complaint = complaint == null ? e : complaint;
      if (NumericTime.isNumber(first)) {
        boolean serial = NumericTime.couldBeSerial(first);
        serials += serial ? 1 : 0;
        otherNumbers += serial ? 0 : 1;
        fractionalSerial |= serial && first.matches(".*[.,]\\d{4,}");
      }
      return null;
    }
  }

  /** Whether the rest of the file must be seen too. */
  public boolean isOpen() {
    return clocks > 0 || ((orderMatters || ambiguous != null) && !dayFirst && !monthFirst);
  }

  /** Why the column holds no times at all; null if it holds some, or nothing. */
  public @Nullable BadCell unreadable() {
    return readable > 0 || areSerials() ? null : complaint;
  }

  private boolean areSerials() {
    return readable == 0 && serials > 0 && otherNumbers == 0 && fractionalSerial;
  }

  /** The reader for the file. {@code captions} are the texts that may give its date, best first. */
  public TimeReader result(List<String> captions, boolean wide, Consumer<String> doubts)
      throws BadCell {
    LocalDate day = given.firstDay() == null ? dateIn(captions) : given.firstDay();
    NumericTime numeric = given.numeric();
    if (areSerials()) {
      numeric = NumericTime.SPREADSHEET;
      doubts.accept(
          "its times are read as a spreadsheet's days since 1900. If not, set input.numeric-time");
    }
    Midnights midnights = null;
    if (clocks > 0 && clocks >= readable) {
      if (day == null) {
        throw TimeReader.dateless(example);
      }
      midnights = midnights(wide, day, doubts);
    }
    return new TimeReader(order(day), numeric, given.zone(), day, midnights);
  }

  private @Nullable Midnights midnights(boolean wide, LocalDate day, Consumer<String> doubts) {
    boolean byX = !wide && 2 * inSequence.steps() > clocks;
    Midnights counted = byX ? recurring : inSequence;
    if (counted.isInOrder()) {
      return new Midnights(byX);
    }
    if (counted.passed() > 0) {
      doubts.accept(
          "its clock times are out of order, so all are put on %s, and none past midnight"
              .formatted(day));
    }
    return null;
  }

  private DateOrder order(@Nullable LocalDate day) throws BadCell {
    if (given.order() != DateOrder.AUTO) {
      return given.order();
    }
    if (dayFirst != monthFirst) {
      return dayFirst ? DateOrder.DMY : DateOrder.MDY;
    }
    if (ambiguous == null) {
      return DateOrder.AUTO;
    }
    if (day != null && !dayFirst && day.equals(ambiguous.dayFirst())) {
      return DateOrder.DMY;
    }
    if (day != null && !dayFirst && day.equals(ambiguous.monthFirst())) {
      return DateOrder.MDY;
    }
    throw TimeReader.ambiguous(example);
  }

  private @Nullable LocalDate dateIn(List<String> captions) {
    for (String caption : captions) {
      Matcher written = DATE_IN_TEXT.matcher(caption);
      while (written.find()) {
        Stamp stamp = Stamp.parse(written.group(), given.order());
        if (stamp != null && !stamp.isAmbiguous()) {
          return stamp.dayFirst() == null ? stamp.monthFirst() : stamp.dayFirst();
        }
      }
    }
    return null;
  }
}
