package io.reflexfit.models.faraday;

import io.reflexfit.problem.Apparatus.Complaint;
import io.reflexfit.problem.Apparatus.Constant;
import io.reflexfit.problem.Tuning;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Which of a channel's stated settings the archive contradicts. Each message names one alone. */
final class Diagnosis {
  /** How far a constant must be off to be worth a word, on its knob's scale. */
  private static final Map<Knob, Double> CLEARLY =
      Map.of(
          Knob.GAMMA, 0.02,
          Knob.CLUTTER, 1.0,
          Knob.DEPTH, 0.02,
          Knob.PULSE, 0.08,
          Knob.SLOPE, 0.04,
          Knob.NOISE_SIZE, 0.08,
          Knob.CORRELATION, 0.1,
          Knob.ECHO_CORRELATION, 0.4);

  private static final double CLEAR_SIGMAS = 4;

  /** A depth this far off is met by wrong profiles that fit well. */
  private static final double GRAVE_DEPTH = 0.1;

  /** Clutter this many times the noise leaves its gates of no use. */
  private static final double USELESS_CLUTTER = 4;

  private Diagnosis() {}

  /** {@code firstKm} is the range of the first gate that is used. */
  static List<Complaint> of(Radar stated, int channel, String name, double firstKm, Tuning found) {
    List<Complaint> complaints = new ArrayList<>();
    String where = name.isEmpty() ? "" : " for the channel '" + name + "'";
    for (Knob knob : channel == 0 ? List.of(Knob.values()) : Knob.OF_CHANNEL) {
      Constant constant = knob.of(stated, name);
      double value = found.values()[knob.index(channel)];
      double off = Math.abs(value - constant.stated());
      if (CLEARLY.containsKey(knob)
          && off > Math.max(CLEARLY.get(knob), CLEAR_SIGMAS * found.errors()[knob.index(channel)])
          && isStated(knob, constant)) {
        boolean grave = knob == Knob.DEPTH && off > GRAVE_DEPTH;
        String message =
            "faraday.%s is %s%s, but the data suggest %s. %s"
                .formatted(
                    knob.setting,
                    rounded(constant.shown().applyAsDouble(constant.stated()), 4),
                    where,
                    rounded(constant.shown().applyAsDouble(value), 3),
                    !constant.held()
                        ? "The fits use that."
                        : grave
                            ? "No fit can be trusted until that is changed, or set to auto."
                            : "The fits keep to the setting.");
        complaints.add(new Complaint(knob.setting + where, message, grave));
      }
    }
    Floor floor = Knob.turned(stated, channel, found.values()).floor();
    if (floor.clutter() > USELESS_CLUTTER * Math.max(1, stated.floor().clutter())) {
      double clearKm = firstKm + floor.clutterFallKm() * Math.log(floor.clutter());
      String message =
          "faraday.min-range-km is %s%s, but the data suggest %.0f: up to there, echoes from the ground are stronger than the noise."
              .formatted(rounded(stated.minRangeKm(), 4), where, 5 * Math.ceil(clearKm / 5));
      complaints.add(new Complaint("min-range-km" + where, message, false));
    }
    return complaints;
  }

  /** Nobody need be told of a value that they left to the archive. */
  private static boolean isStated(Knob knob, Constant constant) {
    return constant.name().equals(knob.setting)
        && (constant.held() || (knob != Knob.DEPTH && constant.stated() != 0));
  }

  private static String rounded(double value, int digits) {
    BigDecimal number = new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
    return value != 0 && Math.abs(value) < 1e-6
        ? number.toString().replace('E', 'e')
        : number.toPlainString();
  }
}
