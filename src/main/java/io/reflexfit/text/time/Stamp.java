package io.reflexfit.text.time;

import io.reflexfit.Internal;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a written time says, which may be only part of an instant.
 *
 * @param dayFirst the date, with the day before the month where the text leaves that open
 * @param monthFirst the date read the other way. One of the two is null if it cannot be
 * @param clock the time since the date's midnight, which may pass 24 hours
 */
@Internal
public record Stamp(
    @Nullable LocalDate dayFirst,
    @Nullable LocalDate monthFirst,
    @Nullable Duration clock,
    @Nullable ZoneId zone) {
  private static final int LONGEST = 80;
  private static final String UTC_SHAPE = "0000-00-00T00:00:00Z";
  private static final String ZONE =
      "(?: ?(?<zone>(?:UTC?|GMT|Z)?[-+]\\d\\d?(?::?\\d\\d)?|UTC?|GMT|Z)\\b)?(?:\\[.*]| UTC)?";
  private static final Pattern CLOCK =
      Pattern.compile(
          "T?(?<!\\d)(?<h>\\d\\d?):(?<m>\\d\\d)(?::(?<s>\\d\\d)(?:[.,](?<f>\\d+))?)?(?![\\d:])"
              + "(?: ?(?<half>[AP])\\.?M\\.?)?"
              + ZONE);
  private static final Pattern CLOCK_WITHOUT_COLONS =
      Pattern.compile(
          "(?<=\\d{8}|\\d\\d[-./]\\d\\d|\\d\\.\\d{4})[T_ -](?<h>\\d\\d)[-.]?(?<m>\\d\\d)"
              + "(?:[-.]?(?<s>\\d\\d)(?:[.,](?<f>\\d+))?)?(?<half>)"
              + ZONE
              + "$");
  private static final Pattern TRIMMINGS =
      Pattern.compile("^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*|^[ ,_]+|[ ,_.Z日]+$");
  private static final Pattern THREE_NUMBERS =
      Pattern.compile("(\\d{4}|\\d\\d?)([-/. _年]) ?(\\d\\d?)[-/. _月] ?(\\d{4}|\\d\\d?)");
  private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)");
  private static final Pattern DAY_OF_YEAR = Pattern.compile("(\\d{4})[-/ ](\\d{3})");
  private static final String DAY = "(?<day>\\d\\d?)(?:ST|ND|RD|TH)?";
  private static final String MONTH = "(?<month>[A-Z]{3,9})";
  private static final String GAP = "[-/., ]*";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final Pattern[] NAMED_MONTH = {
    Pattern.compile(DAY + GAP + MONTH + GAP + YEAR),
    Pattern.compile(MONTH + GAP + DAY + "[-/., ]+" + YEAR),
    Pattern.compile("(?<year>\\d{4})" + GAP + MONTH + GAP + DAY)
  };

  /** Those of MJD, spreadsheets, strptime, spreadsheets on old Macs, and Unix. */
  private static final Set<LocalDate> DAYS_ZERO =
      Set.of(
          LocalDate.of(1858, 11, 17),
          LocalDate.of(1899, 12, 30),
          LocalDate.of(1899, 12, 31),
          LocalDate.of(1900, 1, 1),
          LocalDate.of(1904, 1, 1),
          LocalDate.EPOCH);

  static Stamp of(LocalDate date, @Nullable Duration clock, @Nullable ZoneId zone) {
    return new Stamp(date, date, clock, zone);
  }

  /** Null if the text is no date and no clock time. */
  public static @Nullable Stamp parse(String written, DateOrder order) {
    if (written.length() > LONGEST) {
      return null;
    }
    Stamp usual = inUtc(written);
    if (usual != null) {
      return usual;
    }
    String text = Normalizer.normalize(written, Normalizer.Form.NFKC).toUpperCase(Locale.ROOT);
    Matcher time = (text.indexOf(':') >= 0 ? CLOCK : CLOCK_WITHOUT_COLONS).matcher(text);
    try {
      if (!time.find()) {
        return dated(text, order, null, null);
      }
      String zone = time.group("zone");
      Duration clock = clock(time);
      String date = (text.substring(0, time.start()) + " " + text.substring(time.end())).strip();
      return date.isEmpty()
          ? new Stamp(null, null, clock, zone(zone))
          : dated(date, order, clock, zone(zone));
    } catch (DateTimeException e) {
      return null;
    }
  }

  public boolean hasDate() {
    return dayFirst != null || monthFirst != null;
  }

  public boolean isAmbiguous() {
    return dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
  }

  /** Whether the date says anything: programs write a mere clock time with their day zero. */
  public boolean hasRealDate() {
    return hasDate() && (clock == null || dayFirst == null || !DAYS_ZERO.contains(dayFirst));
  }

  public boolean isWhole() {
    return hasRealDate() && clock != null;
  }

  /** Whether this may be a mere date, which spreadsheets write with the clock at 00:00. */
  public boolean isDateOnly() {
    return hasRealDate() && (clock == null || (clock.isZero() && zone == null));
  }

  /** Whether the dates differ by no more than zones or a night's work could explain. */
  public boolean isWithinADayOf(Stamp other) {
    return areNear(dayFirst, other.dayFirst)
        || areNear(dayFirst, other.monthFirst)
        || areNear(monthFirst, other.dayFirst)
        || areNear(monthFirst, other.monthFirst);
  }

  private static boolean areNear(@Nullable LocalDate one, @Nullable LocalDate other) {
    return one != null && other != null && Math.abs(one.toEpochDay() - other.toEpochDay()) <= 1;
  }

  /** This, with the parts that it lacks taken from another cell of the row. */
  Stamp completedBy(Stamp other) {
    if (!hasRealDate() && other.hasRealDate()) {
      return other.completedBy(this);
    }
    Stamp date = hasDate() ? this : other;
    Stamp time = clock == null || (other.clock != null && clock.isZero()) ? other : this;
    return new Stamp(date.dayFirst, date.monthFirst, time.clock, time.zone);
  }

  /** The spelling of most long archives, which needs none of the patterns; else null. */
  private static @Nullable Stamp inUtc(String text) {
    if (text.length() != UTC_SHAPE.length()) {
      return null;
    }
    int[] fields = new int[6];
    for (int i = 0, field = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (UTC_SHAPE.charAt(i) == '0' ? c < '0' || c > '9' : c != UTC_SHAPE.charAt(i)) {
        return null;
      } else if (UTC_SHAPE.charAt(i) == '0') {
        fields[field] = 10 * fields[field] + (c - '0');
      } else {
        field++;
      }
    }
    LocalDate date = valid(fields[0], fields[1], fields[2]);
    return date == null || fields[3] > 23 || fields[4] > 59 || fields[5] > 59
        ? null
        : of(
            date,
            Duration.ofSeconds(3600L * fields[3] + 60L * fields[4] + fields[5]),
            ZoneOffset.UTC);
  }

  private static Duration clock(Matcher time) {
    int hour = Integer.parseInt(time.group("h"));
    int minute = Integer.parseInt(time.group("m"));
    int second = time.group("s") == null ? 0 : Integer.parseInt(time.group("s"));
    String fraction = time.group("f") == null ? "" : time.group("f");
    boolean twelveHours = time.group("half") != null && !time.group("half").isEmpty();
    if (hour > (twelveHours ? 12 : 47) || minute > 59 || second > 60) {
      throw new DateTimeException("No such clock time");
    }
    if (twelveHours) {
      hour = hour % 12 + (time.group("half").equals("P") ? 12 : 0);
    }
    return Duration.ofSeconds(
        3600L * hour + 60L * minute + second,
        Long.parseLong((fraction + "000000000").substring(0, 9)));
  }

  private static @Nullable ZoneId zone(@Nullable String written) {
    if (written == null) {
      return null;
    }
    String offset = written.replaceFirst("^[A-Z]*", "").replaceFirst("^(.)(\\d:?\\d\\d)$", "$10$2");
    return offset.isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(offset);
  }

  private static @Nullable Stamp dated(
      String written, DateOrder order, @Nullable Duration clock, @Nullable ZoneId zone) {
    String text = TRIMMINGS.matcher(TRIMMINGS.matcher(written).replaceAll("")).replaceAll("");
    Matcher date = THREE_NUMBERS.matcher(text);
    if (date.matches()) {
      return numbered(date, order, clock, zone);
    }
    if (date.usePattern(COMPACT).matches()) {
      return of(LocalDate.of(number(date, 1), number(date, 2), number(date, 3)), clock, zone);
    }
    if (date.usePattern(DAY_OF_YEAR).matches()) {
      return of(LocalDate.ofYearDay(number(date, 1), number(date, 2)), clock, zone);
    }
    for (Pattern spelling : NAMED_MONTH) {
      if (date.usePattern(spelling).matches()) {
        for (Month month : Month.values()) {
          if (month.name().startsWith(date.group("month"))) {
            int day = Integer.parseInt(date.group("day"));
            return of(LocalDate.of(year(date.group("year")), month, day), clock, zone);
          }
        }
      }
    }
    return null;
  }

  private static @Nullable Stamp numbered(
      Matcher date, DateOrder order, @Nullable Duration clock, @Nullable ZoneId zone) {
    int first = number(date, 1);
    int second = number(date, 3);
    boolean shortYear = date.group(4).length() < 4;
    if (date.group(1).length() == 4 || (order == DateOrder.YMD && shortYear)) {
      return of(LocalDate.of(year(date.group(1)), second, number(date, 4)), clock, zone);
    }
    boolean open = order == DateOrder.AUTO || order == DateOrder.YMD;
    String mark = date.group(2);
    // 14-06-15 is as often written with the year first as last.
    if (date.group(4).length() == 1 || (open && shortYear && !"/.".contains(mark))) {
      return null;
    }
    int year = year(date.group(4));
    LocalDate dayFirst = order == DateOrder.MDY ? null : valid(year, second, first);
    boolean american = order == DateOrder.MDY || (open && !mark.equals("."));
    Stamp stamp = new Stamp(dayFirst, american ? valid(year, first, second) : null, clock, zone);
    return stamp.hasDate() ? stamp : null;
  }

  private static @Nullable LocalDate valid(int year, int month, int day) {
    try {
      return LocalDate.of(year, month, day);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Two digits are read as POSIX does: 69 is 1969, and 68 is 2068. */
  private static int year(String digits) {
    int year = Integer.parseInt(digits);
    return digits.length() == 4 ? year : year + (year < 69 ? 2000 : 1900);
  }

  private static int number(Matcher matcher, int group) {
    return Integer.parseInt(matcher.group(group));
  }
}
