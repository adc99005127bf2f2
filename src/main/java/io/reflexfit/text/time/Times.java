package io.reflexfit.text.time;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Times in settings, flags and ids. */
@Internal
public final class Times {
  private Times() {}

  /** Reads any usual spelling of a date, or of a date and time. Without a zone it is UTC. */
  public static Instant parse(String text) {
    try {
      return TimeReader.plain().read(text.strip(), "");
    } catch (BadCell e) {
      throw new InvalidInputException(
          Cells.quoted(text) + " is not a clear date or time. Write it as 2015-04-03T12:00:00Z.",
          e);
    }
  }

  /** Like {@link #parse}, for the exclusive end of a period: a date takes in its whole day. */
  public static Instant parseEnd(String text) {
    Stamp stamp = Stamp.parse(text.strip(), DateOrder.AUTO);
    return parse(text).plus(stamp != null && stamp.clock() == null ? 1 : 0, ChronoUnit.DAYS);
  }

  /** ISO 8601 in UTC, with a fraction of a second only where there is one. */
  public static String format(Instant time) {
    return time.toString();
  }
}
