package io.reflexfit.text.time;

import io.reflexfit.Internal;
import io.reflexfit.text.cell.BadCell;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads one file's times, in the order of its rows.
 *
 * @param firstDay the date of times that have none
 * @param midnights what moves such times on to later days
 */
@Internal
public record TimeReader(
    DateOrder order,
    NumericTime numeric,
    ZoneId zone,
    @Nullable LocalDate firstDay,
    @Nullable Midnights midnights) {
  public static TimeReader plain() {
    return new TimeReader(DateOrder.AUTO, NumericTime.AUTO, ZoneOffset.UTC, null, null);
  }

  /** The instant in one cell, or in a date's and a clock's. The second may be empty. */
  public Instant read(String first, String second) throws BadCell {
    Stamp stamp = stamp(first, second);
    if (stamp.isAmbiguous()) {
      throw ambiguous(first + " " + second);
    }
    Duration clock = Objects.requireNonNullElse(stamp.clock(), Duration.ZERO);
    LocalDate date = stamp.dayFirst() == null ? stamp.monthFirst() : stamp.dayFirst();
    if (date == null) {
      if (firstDay == null) {
        throw dateless(first);
      }
      date = firstDay.plusDays(midnights == null ? 0 : midnights.passedAt(clock));
    }
    return date.atStartOfDay()
        .plus(clock)
        .atZone(Objects.requireNonNullElse(stamp.zone(), zone))
        .toInstant();
  }

  public Stamp stamp(String first, String second) throws BadCell {
    if (second.isEmpty()) {
      return stamp(first, numeric);
    }
    // A whole timestamp needs no date, and the one beside it may be of another zone.
    Stamp time = stamp(second, numeric);
    return time.isWhole() ? wholeOrDated(first, time) : date(first).completedBy(time);
  }

  /** Found by their content, a clock's column may come before a date's, which ends in 00:00. */
  private Stamp wholeOrDated(String first, Stamp whole) {
    Stamp clock = whole.isDateOnly() ? Stamp.parse(first, order) : null;
    return clock == null || clock.hasRealDate() ? whole : whole.completedBy(clock);
  }

  /** Beside a clock, {@code numeric} may describe only that, as with 20150423 and 7.5 hours. */
  private Stamp date(String cell) throws BadCell {
    boolean counted =
        numeric != NumericTime.HOURS
            && numeric != NumericTime.SECONDS
            && NumericTime.isNumber(cell)
            && NumericTime.AUTO.read(cell) == null;
    return stamp(cell, counted ? numeric : NumericTime.AUTO);
  }

  private Stamp stamp(String cell, NumericTime counting) throws BadCell {
    boolean number = NumericTime.isNumber(cell);
    Stamp stamp = number ? counting.read(cell) : Stamp.parse(cell, order);
    if (stamp != null) {
      return stamp;
    }
    if (number) {
      throw new BadCell(cell, "is not a clear time. Say what it counts with input.numeric-time");
    }
    boolean needsOrder = order == DateOrder.AUTO && Stamp.parse(cell, DateOrder.YMD) != null;
    throw needsOrder ? ambiguous(cell) : new BadCell(cell, "is not a time");
  }

  static BadCell ambiguous(String cell) {
    return new BadCell(
        cell.strip(),
        "is ambiguous: nothing shows which number is the day."
            + " Set input.date-order to dmy, mdy or ymd");
  }

  static BadCell dateless(String cell) {
    return new BadCell(
        cell,
        "has no date. Put one such as 2015-04-03 in the file's name or above its header,"
            + " or set input.date");
  }
}
