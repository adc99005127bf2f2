package io.reflexfit.report;

import io.reflexfit.Internal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Numbers as people read them, in any locale. */
@Internal
public final class Figures {
  private Figures() {}

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String percent(long part, long whole) {
    return rounded(100.0 * (double) part / (double) Math.max(1, whole), 3) + "%";
  }

  /** A dash where there is no value. */
  static String rounded(double value, int digits) {
    return written(value, digits, false);
  }

  private static String written(double value, int digits, boolean keepsZeros) {
    if (!Double.isFinite(value)) {
      return "–";
    }
    BigDecimal number = BigDecimal.valueOf(value).round(new MathContext(digits));
    number = keepsZeros && value != 0 ? number : number.stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    return exponent >= -3 && exponent < Math.max(6, digits)
        ? number.toPlainString()
        : number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** A value with as many digits as its error calls for. */
  public static String withError(double value, double error) {
    double decades = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error));
    int digits = Double.isFinite(decades) ? (int) Math.max(2, Math.min(9, decades + 2)) : 4;
    if (!Double.isFinite(error)) {
      return rounded(value, digits);
    }
    String number = written(value, digits, true);
    String spread = written(error, 2, true);
    // Beside 0.0501, an error of 8.9e-4 is hard to place.
    boolean plain = !number.contains("e") && error > 1e-8 && error < 1;
    return number + " ± " + (plain ? new BigDecimal(spread).toPlainString() : spread);
  }

  /** Each of a fit's results, from their values and errors, as words that no line breaks. */
  static List<String> results(double[] values, Shown shown) {
    List<String> results = new ArrayList<>();
    for (int k = 0; k < shown.results.size(); k++) {
      Label label = shown.label(shown.results.get(k));
      String unit = label.unit().equals(Label.INPUT_UNITS) ? "" : label.unit();
      String text = label.name() + " = " + withError(values[2 * k], values[2 * k + 1]) + " " + unit;
      results.add(text.strip().replace(' ', '\u00a0'));
    }
    return results;
  }
}
