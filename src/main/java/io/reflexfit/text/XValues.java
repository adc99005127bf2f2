package io.reflexfit.text;

import static java.util.Objects.requireNonNull;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Names;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.time.Stamp;
import io.reflexfit.text.time.TimeReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads an x that is no plain number. One kind holds for a whole column, so units never mix. */
final class XValues {
  enum Kind {
    NUMBER,
    ELAPSED,
    DATE,
    MOLAR,
    /** Any other unit, which is dropped. */
    UNIT
  }

  static final XValues PLAIN = new XValues(Kind.NUMBER, "", 0, TimeReader.plain());

  private static final int LONGEST = 80;
  private static final String AMOUNT = "([-+]?[\\d.,]++(?:[eE][-+]?\\d++)?)\\s*+";
  private static final Pattern WITH_UNIT =
      Pattern.compile(AMOUNT + "([\\p{L}°%][\\p{L}°%/·^²³]{0,11}(?:-\\d)?)");
  private static final Pattern TIME_PART = Pattern.compile(AMOUNT + "(\\p{L}++)\\s*+");
  private static final Pattern STOPWATCH =
      Pattern.compile(
          "(?<minus>-)?(?:(?<days>\\d{1,6})(?:\\.|\\s*d(?:ays?)?,?\\s*))?(?<first>\\d{1,6}):(?<second>[0-5]\\d)"
              + "(?::(?<third>[0-5]\\d))?(?:[.,](?<fraction>\\d+))?");
  private static final Pattern MINUTES_FIRST = Pattern.compile("(?i)m:s|min:s");
  private static final Pattern HOURS_FIRST = Pattern.compile("(?i)h:m(?!m?:s)");
  private static final Map<String, Double> SECONDS = seconds();
  private static final Map<String, Double> PER_MOLAR =
      Map.of(
          "M", 1.0, "mM", 1e3, "uM", 1e6, "µM", 1e6, "μM", 1e6, "nM", 1e9, "pM", 1e12, "fM", 1e15);

  final Kind kind;
  private final String example;

  /** The seconds that the last number of {@code 5:30} counts; 0 if nothing says. */
  private final int shortStep;

  private final TimeReader dates;

  private XValues(Kind kind, String example, int shortStep, TimeReader dates) {
    this.kind = kind;
    this.example = example;
    this.shortStep = shortStep;
    this.dates = dates;
  }

  /** The kind that most of these cells have. A bare 0 fits any. */
  static XValues of(InputFormat format, String heading, List<String> cells) {
    if (cells.stream().allMatch(Numbers::isNumber)) {
      return PLAIN;
    }
    int plain = 0;
    List<String> spelt = new ArrayList<>();
    for (String cell : cells) {
      if (Numbers.isNumber(Names.withoutUnitOf(heading, cell))) {
        plain += cell.matches("0([.,]0*)?") ? 0 : 1;
      } else if (kindOf(cell) != null) {
        spelt.add(cell);
      }
    }
    if (spelt.size() <= plain) {
      return PLAIN;
    }
    // Of 0:30 and 1:00:00 in one column, the first has lost its hours.
    boolean minutes =
        MINUTES_FIRST.matcher(heading).find()
            || spelt.stream().anyMatch(cell -> cell.matches(".*:.*[:.,].*"));
    int step = HOURS_FIRST.matcher(heading).find() ? 60 : minutes ? 1 : 0;
    String example = spelt.get(spelt.size() / 2);
    return new XValues(
        requireNonNull(kindOf(example)),
        example,
        format.shortElapsedStep > 0 ? format.shortElapsedStep : step,
        format.times);
  }

  XValues reading(TimeReader settled) {
    return new XValues(kind, example, shortStep, settled);
  }

  /** Null if the cell is no x. */
  static @Nullable Kind kindOf(String cell) {
    if (Numbers.isNumber(cell)) {
      return Kind.NUMBER;
    }
    if (cell.length() > LONGEST || cell.chars().noneMatch(Character::isDigit)) {
      return null;
    }
    if (STOPWATCH.matcher(cell).matches() || !timeParts(cell).isEmpty()) {
      return Kind.ELAPSED;
    }
    Matcher amount = WITH_UNIT.matcher(cell);
    if (amount.matches() && Numbers.isNumber(amount.group(1))) {
      return PER_MOLAR.containsKey(amount.group(2)) ? Kind.MOLAR : Kind.UNIT;
    }
    Stamp stamp = TimeColumns.stampOf(cell);
    return stamp == null ? null : stamp.hasDate() ? Kind.DATE : Kind.ELAPSED;
  }

  /**
   * A date is in seconds since 1970, until {@link DatedCurves} counts it from its curve's start.
   */
  double read(String cell, Numbers numbers) throws BadCell {
    if (kind == Kind.NUMBER || Numbers.isMissing(cell)) {
      return numbers.parse(cell);
    }
    Kind own = kindOf(cell);
    if (own == Kind.NUMBER && kind != Kind.DATE && numbers.parse(cell) == 0) {
      return 0;
    }
    if (own != kind || (kind == Kind.UNIT && !unitOf(cell).equals(unitOf(example)))) {
      throw new BadCell(cell, "is not written as " + Cells.quoted(example) + " is");
    }
    if (kind == Kind.DATE) {
      Instant time = dates.read(cell, "");
      return time.getEpochSecond() + time.getNano() / 1e9;
    }
    if (kind == Kind.ELAPSED) {
      return elapsed(cell, numbers);
    }
    String unit = unitOf(cell);
    return numbers.parse(cell.substring(0, cell.length() - unit.length()).strip())
        / PER_MOLAR.getOrDefault(unit, 1.0);
  }

  /** Throws if the column as a whole can be read in two ways. */
  void requireClear() throws BadCell {
    if (kind == Kind.ELAPSED) {
      elapsed(example, Numbers.EITHER);
    }
  }

  /**
   * Adds the days to clock times, if they start in mid-day and each fall is a step past midnight.
   */
  static boolean carryPastMidnight(double[] seconds) {
    double[] carried = seconds.clone();
    double longestStep = 0;
    double stepAtMidnight = 0;
    for (int i = 1, days = 0; i < seconds.length; i++) {
      boolean falls = seconds[i] < seconds[i - 1];
      days += falls ? 1 : 0;
      carried[i] += 86_400.0 * days;
      double step = carried[i] - carried[i - 1];
      longestStep = Math.max(longestStep, falls ? 0 : step);
      stepAtMidnight = Math.max(stepAtMidnight, falls ? step : 0);
    }
    boolean passes =
        stepAtMidnight > 0
            && stepAtMidnight <= 2 * longestStep
            && Points.isIncreasing(carried)
            && Arrays.stream(seconds).anyMatch(time -> time < seconds[0]);
    if (passes) {
      System.arraycopy(carried, 0, seconds, 0, seconds.length);
    }
    return passes;
  }

  /** What x has become, for a person; empty for plain numbers. */
  String meaning() {
    return switch (kind) {
      case NUMBER -> "";
      case ELAPSED -> "seconds";
      case DATE -> "days since each curve's first point";
      case MOLAR -> "mol/L";
      case UNIT -> unitOf(example);
    };
  }

  private double elapsed(String cell, Numbers numbers) throws BadCell {
    Matcher watch = STOPWATCH.matcher(cell);
    if (watch.matches()) {
      return stopwatch(cell, watch);
    }
    List<MatchResult> parts = timeParts(cell);
    if (parts.isEmpty()) {
      return requireNonNull(requireNonNull(TimeColumns.stampOf(cell)).clock()).toNanos() / 1e9;
    }
    double sum = 0;
    for (MatchResult part : parts) {
      sum += Math.abs(numbers.parse(part.group(1))) * SECONDS.getOrDefault(unitOf(part), 60.0);
    }
    return cell.startsWith("-") ? -sum : sum;
  }

  private double stopwatch(String cell, Matcher watch) throws BadCell {
    double count = 60.0 * Integer.parseInt(watch.group("first"));
    count += Integer.parseInt(watch.group("second"));
    if (watch.group("third") != null) {
      count = 60 * count + Integer.parseInt(watch.group("third"));
    } else if (shortStep == 0) {
      throw new BadCell(
          cell,
          "is ambiguous: it may be hours and minutes, or minutes and seconds."
              + " Set input.elapsed to hours-minutes or minutes-seconds");
    } else {
      count *= shortStep;
    }
    count += watch.group("days") == null ? 0 : 86_400.0 * Integer.parseInt(watch.group("days"));
    count +=
        watch.group("fraction") == null ? 0 : Double.parseDouble("." + watch.group("fraction"));
    return watch.group("minus") == null ? count : -count;
  }

  /** The parts of {@code 1h 30min}; none if the cell is anything else. A lone m may be metres. */
  private static List<MatchResult> timeParts(String cell) {
    List<MatchResult> parts = new ArrayList<>();
    Matcher part = TIME_PART.matcher(cell);
    for (int at = 0; at < cell.length(); at = part.end()) {
      if (!part.region(at, cell.length()).lookingAt() || !Numbers.isNumber(part.group(1))) {
        return List.of();
      }
      boolean minutes = part.group(2).equals("m") && part.end() - part.start() < cell.length();
      if (!minutes && !SECONDS.containsKey(unitOf(part))) {
        return List.of();
      }
      parts.add(part.toMatchResult());
    }
    return parts;
  }

  /** Only a word may be in any case: mS is not ms. */
  private static String unitOf(MatchResult part) {
    String unit = part.group(2);
    return unit.length() > 2 ? unit.toLowerCase(Locale.ROOT) : unit;
  }

  private static String unitOf(String cell) {
    Matcher amount = WITH_UNIT.matcher(cell);
    return amount.matches() ? amount.group(2) : "";
  }

  private static Map<String, Double> seconds() {
    Map<String, Double> units = new HashMap<>();
    Map.of(
            "fs", 1e-15,
            "ps", 1e-12,
            "ns", 1e-9,
            "us µs μs usec", 1e-6,
            "ms msec", 1e-3,
            "s sec secs second seconds", 1.0,
            "min mins minute minutes", 60.0,
            "h hr hrs hour hours", 3600.0,
            "d day days", 86_400.0)
        .forEach((names, size) -> Stream.of(names.split(" ")).forEach(n -> units.put(n, size)));
    return Map.copyOf(units);
  }
}
