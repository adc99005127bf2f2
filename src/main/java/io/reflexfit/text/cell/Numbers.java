package io.reflexfit.text.cell;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.reflexfit.Internal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The ways of writing numbers. They differ only in how they read {@code 1,234} and its like. */
@Internal
public enum Numbers {
  /** A decimal point; commas group thousands. */
  POINT('.'),
  /** A decimal comma; points group thousands. */
  COMMA(','),
  /** A lone point or comma is the decimal mark. */
  EITHER('.'),
  /** Nothing shows what a comma means, so {@code 1,234} is refused. */
  UNKNOWN('.');

  private static final Set<String> MISSING =
      Set.of(
          "nan",
          "-nan",
          "+nan",
          "na",
          "n/a",
          "n.a.",
          "<na>",
          "null",
          "none",
          "nil",
          "missing",
          "-",
          "--",
          "---",
          "–",
          "—",
          ".",
          "?",
          "\\n",
          "#n/a",
          "#na",
          "#div/0!",
          "#value!",
          "#num!",
          "#ref!",
          "#null!",
          "#name?",
          "#н/д",
          "#nv",
          "-nan(ind)",
          "1.#qnan",
          "-1.#ind");
  private static final Pattern WRITTEN =
      Pattern.compile("([-+]?)([\\d.,][\\d.,' ]*+)(?:[ed]([-+]?\\d{1,9}))?");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}([.,' ])\\d{3}(?:\\1\\d{3})*+");
  private static final Pattern TWO_READINGS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");
  private static final int LONGEST = 400;
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final char mark;

  Numbers(char mark) {
    this.mark = mark;
  }

  /** The number in {@code chars[from, to)}, which has no padding; NaN if it is missing. */
  public double parse(char[] chars, int from, int to) throws BadCell {
    if (from == to) {
      return Double.NaN;
    }
    boolean negative = chars[from] == '-';
    long digits = 0;
    int count = 0;
    int beforeMark = -1;
    int i = negative ? from + 1 : from;
    for (; i < to; i++) {
      char c = chars[i];
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
        count++;
      } else if (c == mark && beforeMark < 0) {
        beforeMark = count;
      } else {
        break;
      }
    }
    if (i == to && count > 0 && count < POWERS_OF_TEN.length) {
      // Both operands are exact, so the quotient is correctly rounded.
      double value = (double) digits / POWERS_OF_TEN[beforeMark < 0 ? 0 : count - beforeMark];
      return negative ? -value : value;
    }
    if (mark == '.' && count > 0 && (i == to || isExponent(chars, i, to))) {
      return JavaDoubleParser.parseDouble(chars, from, to - from);
    }
    return parseAnySpelling(new String(chars, from, to - from));
  }

  public double parse(String cell) throws BadCell {
    return parse(cell.toCharArray(), 0, cell.length());
  }

  public static boolean isMissing(String cell) {
    return cell.isEmpty() || MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  public static boolean isNumber(String cell) {
    try {
      return Double.isFinite(EITHER.parse(cell));
    } catch (BadCell e) {
      return false;
    }
  }

  /** Whether the cell's one mark could be decimal, or could group thousands. */
  public static boolean hasTwoReadings(String cell) {
    Matcher written = WRITTEN.matcher(tidy(cell));
    return written.matches()
        && written.group(3) == null
        && TWO_READINGS.matcher(written.group(2)).matches();
  }

  /** The decimal mark that a number without two readings implies. */
  public static Numbers impliedBy(String cell) {
    int last = Math.max(cell.lastIndexOf('.'), cell.lastIndexOf(','));
    if (last < 0 || !isNumber(cell)) {
      return UNKNOWN;
    }
    boolean repeated = cell.indexOf(cell.charAt(last)) < last;
    return (cell.charAt(last) == '.') != repeated ? POINT : COMMA;
  }

  private static boolean isExponent(char[] chars, int at, int to) {
    int i = at + 1;
    if (i < to && (chars[i] == '-' || chars[i] == '+')) {
      i++;
    }
    int first = i;
    while (i < to && chars[i] >= '0' && chars[i] <= '9') {
      i++;
    }
    return (chars[at] == 'e' || chars[at] == 'E') && i == to && i > first;
  }

  private double parseAnySpelling(String cell) throws BadCell {
    if (isMissing(cell)) {
      return Double.NaN;
    }
    String text = cell.length() > LONGEST ? "" : tidy(cell);
    Matcher written = WRITTEN.matcher(text);
    if (!written.matches()) {
      return switch (text) {
        case "inf", "+inf", "infinity", "+infinity", "∞" -> Double.POSITIVE_INFINITY;
        case "-inf", "-infinity", "-∞" -> Double.NEGATIVE_INFINITY;
        default -> throw notANumber(cell);
      };
    }
    String digits = written.group(2);
    String exponent = written.group(3);
    int decimal = decimalPosition(cell, digits, exponent != null);
    String whole = digits.substring(0, decimal);
    String fraction = digits.substring(Math.min(decimal + 1, digits.length()));
    Matcher grouped = GROUPED.matcher(whole);
    if (grouped.matches()) {
      whole = whole.replace(grouped.group(1), "");
    }
    try {
      return JavaDoubleParser.parseDouble(
          written.group(1) + whole + "." + fraction + "e" + (exponent == null ? "0" : exponent));
    } catch (NumberFormatException e) {
      throw notANumber(cell);
    }
  }

  private int decimalPosition(String cell, String digits, boolean hasExponent) throws BadCell {
    int last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
    if (last < 0 || digits.indexOf(digits.charAt(last)) < last) {
      return digits.length();
    }
    if (hasExponent
        || this == EITHER
        || digits.charAt(last) == mark
        || !TWO_READINGS.matcher(digits).matches()) {
      return last;
    }
    if (this == UNKNOWN) {
      throw ambiguous(cell);
    }
    return digits.length();
  }

  public static BadCell ambiguous(String cell) {
    return new BadCell(
        cell,
        "is ambiguous: its comma may be decimal, or may group thousands."
            + " Set input.decimal to comma or point");
  }

  private static BadCell notANumber(String cell) {
    return new BadCell(cell, "is not a number");
  }

  /** With plain digits, spaces and minus, and with an accountant's minus moved to the front. */
  private static String tidy(String cell) {
    // NFKC would turn 10² into 102.
    boolean raised = cell.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER);
    String text =
        (raised ? cell : Normalizer.normalize(cell, Normalizer.Form.NFKC))
            .toLowerCase(Locale.ROOT)
            .replace('−', '-')
            .replace('–', '-')
            .replace('’', '\'');
    if (text.startsWith("(") && text.endsWith(")")) {
      return "-" + text.substring(1, text.length() - 1);
    }
    return text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
  }
}
