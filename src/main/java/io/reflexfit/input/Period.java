package io.reflexfit.input;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A span of time in microseconds since 1970, with both ends included. An observation without a time
 * counts as the latest of all, so only {@link #ALL} holds it.
 */
@Internal
public record Period(long from, long to) implements Serializable {
  public static final long UNTIMED = Long.MAX_VALUE;
  public static final Period ALL = new Period(Long.MIN_VALUE, UNTIMED);
  public static final Period NONE = new Period(UNTIMED, Long.MIN_VALUE);
  private static final long MICROS = 1_000_000;

  /** From an instant up to another that is left out. Null leaves that end open. */
  public static Period between(@Nullable Instant from, @Nullable Instant until) {
    if (from == null && until == null) {
      return ALL;
    }
    if (from != null && until != null && !from.isBefore(until)) {
      throw new InvalidInputException(
          "The period is empty: " + from + " is not before " + until + ".");
    }
    return new Period(
        from == null ? Long.MIN_VALUE : micros(from),
        (until == null ? UNTIMED : micros(until)) - 1);
  }

  public static long micros(Instant time) {
    long limit = UNTIMED / MICROS - 1;
    return Math.max(-limit, Math.min(limit, time.getEpochSecond())) * MICROS
        + time.getNano() / 1000;
  }

  public static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  public static long timeOf(Observation observation) {
    Instant time = observation.time().orElse(null);
    return time == null ? UNTIMED : micros(time);
  }

  public static boolean anyHolds(List<Period> periods, long time) {
    for (int i = 0; i < periods.size(); i++) {
      if (periods.get(i).holds(time)) {
        return true;
      }
    }
    return false;
  }

  /** The same times as few periods as possible. */
  public static List<Period> union(List<Period> some, List<Period> others) {
    List<Period> all = new ArrayList<>(some);
    all.addAll(others);
    all.removeIf(Period::vacant);
    all.sort(Comparator.comparingLong(Period::from));
    List<Period> joined = new ArrayList<>();
    for (Period next : all) {
      int last = joined.size() - 1;
      if (last >= 0 && (next.from <= joined.get(last).to || next.from - 1 == joined.get(last).to)) {
        joined.set(last, joined.get(last).spanning(next));
      } else {
        joined.add(next);
      }
    }
    return joined;
  }

  public boolean holds(long time) {
    return from <= time && time <= to;
  }

  public boolean vacant() {
    return from > to;
  }

  public Period intersect(Period other) {
    return new Period(Math.max(from, other.from), Math.min(to, other.to));
  }

  public Period spanning(Period other) {
    return new Period(Math.min(from, other.from), Math.max(to, other.to));
  }
}
