package io.reflexfit.models.faraday;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** How a pulse's phase is switched, chip by chip. */
enum PulseCode {
  NONE("+"),
  BARKER_2("+-"),
  BARKER_3("++-"),
  BARKER_4("++-+"),
  BARKER_5("+++-+"),
  BARKER_7("+++--+-"),
  BARKER_11("+++---+--+-"),
  BARKER_13("+++++--++-+-+");

  private final String signs;

  PulseCode(String signs) {
    this.signs = signs;
  }

  static List<String> labels() {
    return Arrays.stream(values())
        .map(code -> code.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }

  static PulseCode of(String label) {
    return values()[labels().indexOf(label)];
  }

  int chips() {
    return signs.length();
  }

  /** The matched filter's voltage at a lag in chips, as a share of its peak. */
  double response(double lagChips) {
    int whole = (int) Math.abs(lagChips);
    double part = Math.abs(lagChips) - whole;
    return ((1 - part) * overlap(whole) + part * overlap(whole + 1)) / chips();
  }

  private int overlap(int lag) {
    int sum = 0;
    for (int chip = lag; chip < chips(); chip++) {
      sum += signs.charAt(chip) == signs.charAt(chip - lag) ? 1 : -1;
    }
    return sum;
  }
}
