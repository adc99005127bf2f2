package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.joint.Reading;
import java.io.Serializable;

/**
 * An observation's place in an {@link Order}. Shorter ids come first, so that numbers sort as
 * numbers.
 *
 * @param stem the id without the {@code #repeat2} that tells repeats apart, so that repeats share a
 *     key
 */
@Internal
public record Key(long time, String stem) implements Comparable<Key>, Serializable {
  private static final long MICROS_A_DAY = 86_400_000_000L;

  /** Longer than a bare "#", which users' own ids often have before a number. */
  private static final String REPEAT_MARK = "#repeat";

  public static String repeatOf(String stem, int copy) {
    return stem + REPEAT_MARK + copy;
  }

  public static String stemOf(String id) {
    int end = id.length();
    while (end > 0 && id.charAt(end - 1) >= '0' && id.charAt(end - 1) <= '9') {
      end--;
    }
    int mark = end - REPEAT_MARK.length();
    return end < id.length() && id.startsWith(REPEAT_MARK, mark) ? id.substring(0, mark) : id;
  }

  public static int compareIds(String a, String b) {
    return a.length() == b.length() ? a.compareTo(b) : Integer.compare(a.length(), b.length());
  }

  public boolean timed() {
    return time != Period.UNTIMED;
  }

  /** As a {@link Reading} has it. */
  public long millis() {
    return timed() ? Math.floorDiv(time, 1000L) : Reading.NO_TIME;
  }

  public long day() {
    return Math.floorDiv(time, MICROS_A_DAY);
  }

  @Override
  public int compareTo(Key other) {
    return time == other.time ? compareIds(stem, other.stem) : Long.compare(time, other.time);
  }
}
