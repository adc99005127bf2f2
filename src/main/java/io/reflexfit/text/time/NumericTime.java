package io.reflexfit.text.time;

import io.reflexfit.Internal;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a time that is a plain number counts. */
@Internal
public enum NumericTime {
  AUTO,
  UNIX_SECONDS,
  UNIX_MILLISECONDS,
  SPREADSHEET,
  MJD,
  HOURS,
  SECONDS;

  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}([.,]\\d{0,20})?");
  private static final Pattern PACKED = Pattern.compile("(19[5-9]|20\\d)\\d{5}(\\d\\d){0,3}");
  private static final LocalDate SPREADSHEET_ZERO = LocalDate.of(1899, 12, 30);
  private static final LocalDate MJD_ZERO = LocalDate.of(1858, 11, 17);
  private static final int DAY_SECONDS = 86_400;
  private static final double MOST_SECONDS = 2e11;

  static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** Whether the number could be a spreadsheet's count of days, from 1970 to 2036. */
  static boolean couldBeSerial(String text) {
    double days = value(text).doubleValue();
    return days >= 25_569 && days < 50_000;
  }

  /** Null if the number, which must pass {@link #isNumber}, is no time of this kind. */
  @Nullable Stamp read(String text) {
    BigDecimal value = value(text);
    return switch (this) {
      case AUTO -> recognise(text, value);
      case UNIX_SECONDS -> since(LocalDate.EPOCH, value, 1, ZoneOffset.UTC);
      case UNIX_MILLISECONDS -> since(LocalDate.EPOCH, value.movePointLeft(3), 1, ZoneOffset.UTC);
      case SPREADSHEET -> since(SPREADSHEET_ZERO, value, DAY_SECONDS, null);
      case MJD -> since(MJD_ZERO, value, DAY_SECONDS, ZoneOffset.UTC);
      case HOURS -> since(null, value, 3600, null);
      case SECONDS -> since(null, value, 1, null);
    };
  }

  private static @Nullable Stamp recognise(String text, BigDecimal value) {
    if (PACKED.matcher(text).matches()) {
      String clock = (text.substring(8) + "000000").substring(0, 6);
      String written = text.length() == 8 ? text : text.substring(0, 8) + "T" + clock;
      Stamp packed = Stamp.parse(written, DateOrder.AUTO);
      if (packed != null) {
        return packed;
      }
    }
    // Unix time from 1973 to 2096, in seconds, milliseconds, microseconds or nanoseconds.
    for (int shift = 0; shift <= 9; shift += 3) {
      BigDecimal seconds = value.movePointLeft(shift);
      if (seconds.doubleValue() >= 1e8 && seconds.doubleValue() < 4e9) {
        return since(LocalDate.EPOCH, seconds, 1, ZoneOffset.UTC);
      }
    }
    return null;
  }

  private static @Nullable Stamp since(
      @Nullable LocalDate zero, BigDecimal count, int unitSeconds, @Nullable ZoneId zone) {
    BigDecimal seconds = count.multiply(BigDecimal.valueOf(unitSeconds));
    if (seconds.abs().doubleValue() > MOST_SECONDS) {
      return null;
    }
    // A fraction of a day or an hour is rounded, so digits finer than its last are noise.
    boolean coarse = unitSeconds / Math.pow(10, count.scale()) > 1e-3;
    seconds = seconds.setScale(unitSeconds == 1 ? 9 : coarse ? 0 : 3, RoundingMode.HALF_EVEN);
    Duration clock =
        Duration.ofSeconds(
            seconds.longValue(), seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
    // A clock time may run into a second day. A longer count holds a date.
    if (zero == null || Math.abs(clock.toDays()) < 2) {
      return new Stamp(zero, zero, clock, zone);
    }
    return Stamp.of(zero.plusDays(clock.toDays()), clock.minusDays(clock.toDays()), zone);
  }

  private static BigDecimal value(String text) {
    return new BigDecimal(text.replace(',', '.'));
  }
}
