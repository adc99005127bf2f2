package io.reflexfit.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.StringJoiner;

/** Numbers as people read them, in any locale. */
final class Figures {
  private Figures() {}

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String percent(long part, long whole) {
    return rounded(100.0 * (double) part / (double) Math.max(1, whole), 3) + "%";
  }

  /** A dash where there is no value. */
  static String rounded(double value, int digits) {
    if (!Double.isFinite(value)) {
      return "–";
    }
    BigDecimal number =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    return exponent >= -3 && exponent < Math.max(6, digits)
        ? number.toPlainString()
        : number.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** A fit's first results, each with as many digits as its error calls for. */
  static String results(Example example, Shown shown, int most) {
    StringJoiner text = new StringJoiner(",  ");
    for (int k = 0; k < Math.min(most, shown.results.size()); k++) {
      double value = example.results()[2 * k];
      double error = example.results()[2 * k + 1];
      Label label = shown.label(shown.results.get(k));
      double decades = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error));
      int digits = Double.isFinite(decades) ? (int) Math.max(2, Math.min(9, decades + 2)) : 4;
      text.add(
          (label.name() + "\u00a0=\u00a0" + rounded(value, digits))
              + (Double.isFinite(error) ? "\u00a0±\u00a0" + rounded(error, 2) : "")
              + (label.unit().isEmpty() || label.unit().equals(Label.INPUT_UNITS)
                  ? ""
                  : "\u00a0" + label.unit()));
    }
    return text.toString();
  }
}
