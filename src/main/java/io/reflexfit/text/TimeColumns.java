package io.reflexfit.text;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Head.Line;
import io.reflexfit.text.time.DateOrder;
import io.reflexfit.text.time.Stamp;
import io.reflexfit.text.time.TimeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the columns of dates and clock times that no name gives away, from the first rows. */
record TimeColumns(Roles roles, List<Line> sample) {
  private static final Pattern DATE_HEADING = Pattern.compile("(?i)date|day|doy|year");
  private static final Pattern CLOCK_HEADING =
      Pattern.compile("(?i)time|hour|clock|^(utc?|lt|hh|hhmm|hhmmss)$");

  /** Unused columns that hold times: one, or a date's and a clock's. */
  List<Integer> guess() {
    List<Integer> columns = new ArrayList<>();
    boolean date = false;
    boolean clock = false;
    for (int column : roles.unused()) {
      List<Stamp> stamps = stamps(row -> stampOf(row.cell(column)));
      if (!stamps.isEmpty()) {
        Stamp stamp = stamps.get(0);
        if ((stamp.hasRealDate() && !date) || (stamp.clock() != null && !clock)) {
          columns.add(column);
          date |= stamp.hasRealDate();
          clock |= stamp.clock() != null;
        }
      }
    }
    return columns;
  }

  /** Where the time's columns give only the date or only the clock, adds one with the rest. */
  void complete(TimeReader times, Consumer<String> doubts) {
    if (roles.hasClockApart()) {
      doubtDistantDates(times, doubts);
      return;
    }
    List<Stamp> own = stamps(row -> stampOf(roles.dateCell(row::cell), times));
    if (own.isEmpty()) {
      return;
    }
    boolean lacksDate = !own.get(0).hasRealDate();
    // Under the heading "time", midnight is meant: it is where a day's file starts.
    boolean lacksClock =
        own.stream().allMatch(Stamp::isDateOnly)
            && (own.get(0).clock() == null || !roles.isCalledTime(roles.time.get(0)));
    if (lacksDate || lacksClock) {
      addHalf(own.get(0), lacksDate, times, doubts);
    }
  }

  private void addHalf(Stamp own, boolean date, TimeReader times, Consumer<String> doubts) {
    String half = date ? "date" : "clock time";
    List<String> suspects = new ArrayList<>();
    for (int column : spareColumns()) {
      String heading = roles.header.get(column);
      boolean named = (date ? DATE_HEADING : CLOCK_HEADING).matcher(heading).find();
      List<Stamp> stamps =
          stamps(row -> named ? stampOf(row.cell(column), times) : stampOf(row.cell(column)));
      boolean holdsHalf =
          stamps.stream().anyMatch(stamp -> date ? stamp.hasRealDate() : !stamp.isDateOnly());
      if (holdsHalf && (date ? isDateOf(own, stamps) : isClockOf(own, stamps.get(0)))) {
        roles.time.add(date ? 0 : roles.time.size(), column);
        doubts.accept(
            "column %s is taken as the %s. If it is not, set input.time"
                .formatted(roles.heading(column), half));
        return;
      }
      if (holdsHalf || (named && sample.stream().anyMatch(row -> !row.cell(column).isEmpty()))) {
        suspects.add(roles.heading(column));
      }
    }
    if (!suspects.isEmpty()) {
      doubts.accept(
          "its rows give no %s, and column %s is not read as one. If it is, set input.time"
              .formatted(half, suspects.get(0)));
    }
  }

  private List<Integer> spareColumns() {
    return Stream.concat(roles.unused().stream(), roles.labels.values().stream())
        .filter(column -> !roles.id.contains(column) && !roles.time.contains(column))
        .toList();
  }

  // A whole timestamp may be of something else, such as the export, unless the shared half agrees.
  private static boolean isDateOf(Stamp clock, List<Stamp> stamps) {
    return stamps.stream().allMatch(Stamp::isDateOnly)
        || Objects.equals(clock.clock(), stamps.get(0).clock());
  }

  private static boolean isClockOf(Stamp date, Stamp stamp) {
    return !stamp.hasRealDate() || (date.clock() == null && date.isWithinADayOf(stamp));
  }

  private void doubtDistantDates(TimeReader times, Consumer<String> doubts) {
    for (Line row : sample) {
      Stamp date = stampOf(roles.dateCell(row::cell), times);
      Stamp time = stampOf(roles.clockCell(row::cell), times);
      if (date != null
          && time != null
          && date.hasRealDate()
          && time.isWhole()
          && !date.isWithinADayOf(time)) {
        doubts.accept(
            "on line %d the date and column %s disagree, and the latter is used. If wrongly, set input.time"
                .formatted(row.number(), roles.heading(roles.time.get(roles.time.size() - 1))));
        return;
      }
    }
  }

  /** The rows' stamps, or none unless at least half of the rows have one. */
  private List<Stamp> stamps(Function<Line, @Nullable Stamp> reader) {
    List<Stamp> stamps = new ArrayList<>();
    for (Line row : sample) {
      Stamp stamp = reader.apply(row);
      if (stamp != null) {
        stamps.add(stamp);
      }
    }
    return 2 * stamps.size() >= sample.size() ? stamps : List.of();
  }

  /** For a column that is known to be about time, so that a number may be one. */
  private static @Nullable Stamp stampOf(String cell, TimeReader times) {
    try {
      return times.stamp(cell, "");
    } catch (BadCell e) {
      return stampOf(cell);
    }
  }

  static boolean isTime(String cell) {
    return stampOf(cell) != null;
  }

  static @Nullable Stamp stampOf(String cell) {
    if (Numbers.isNumber(cell)) {
      return null;
    }
    Stamp stamp = Stamp.parse(cell, DateOrder.AUTO);
    return stamp == null ? Stamp.parse(cell, DateOrder.YMD) : stamp;
  }
}
