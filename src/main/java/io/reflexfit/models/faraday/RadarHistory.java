package io.reflexfit.models.faraday;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.time.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The radar for each observation: its columns, over its period, over the settings. */
final class RadarHistory {
  /** The settings that an input column may give, under the same name with underscores. */
  static final List<String> COLUMNS =
      List.of("pulse_us", "frequency_mhz", "gamma", "pulses_averaged", "zenith_angle_deg");

  private static final List<String> PERIOD_KEYS =
      List.of(
          "from",
          "to",
          "pulse-us",
          "pulse-envelope-file",
          "range-origin",
          "zenith-angle-deg",
          "gamma",
          "frequency-mhz",
          "field-nt",
          "field-angle-deg",
          "field",
          "reference-height-km",
          "pulses-averaged",
          "noise-correlation",
          "noise-subtracted",
          "min-range-km");
  private static final int MOST_REMEMBERED = 1000;

  private record Period(Instant from, Instant to, Settings settings) {}

  private final Settings usual;
  private final List<Period> periods = new ArrayList<>();
  private final Map<Integer, Radar> unchanged = new HashMap<>();
  private final Map<List<Object>, Radar> radars = new HashMap<>();

  RadarHistory(Settings faraday) {
    usual = faraday;
    requireOneRotation(faraday);
    for (Settings block : faraday.sections("periods")) {
      block.allowOnly(PERIOD_KEYS);
      requireOneRotation(block);
      Instant from = block.has("from") ? Times.parse(block.text("from")) : Instant.MIN;
      Instant to = block.has("to") ? Times.parse(block.text("to")) : Instant.MAX;
      block.require(from.isBefore(to), "to", "after 'from'");
      block.require(
          periods.stream()
              .allMatch(other -> !from.isBefore(other.to()) || !other.from().isBefore(to)),
          "from",
          "outside every other period");
      periods.add(new Period(from, to, overlaid(block, usual)));
    }
    // Bad values are refused now. Missing ones may yet come from the columns.
    check(usual);
    periods.forEach(period -> check(period.settings()));
  }

  /** One would silently beat the other, and every density would be scaled wrongly. */
  private static void requireOneRotation(Settings block) {
    block.require(
        !(block.has("gamma") && block.has("field-nt")),
        "gamma",
        "null or left out where 'field-nt' is given, since the field and the frequency give it");
  }

  private static void check(Settings settings) {
    Settings whole = settings.has("pulse-us") ? settings : settings.with("pulse-us", 100);
    boolean rotates = whole.has("gamma") || (whole.has("frequency-mhz") && whole.has("field-nt"));
    var unused = Radar.of(rotates ? whole : whole.with("gamma", 1e-16));
  }

  /** The columns without which the settings do not describe the radar. */
  List<String> requiredColumns() {
    List<String> required = new ArrayList<>();
    if (periods.isEmpty() && !usual.has("pulse-us") && !usual.has("pulse-envelope-file")) {
      required.add("pulse_us");
    }
    if (periods.isEmpty()
        && !usual.has("gamma")
        && !(usual.has("frequency-mhz") && usual.has("field-nt"))) {
      required.add(usual.has("field-nt") ? "frequency_mhz" : "gamma");
    }
    return required;
  }

  Radar at(Observation observation) {
    Instant time = observation.time().orElse(null);
    int period = periods.size() - 1;
    while (period >= 0
        && (time == null
            || time.isBefore(periods.get(period).from())
            || !time.isBefore(periods.get(period).to()))) {
      period--;
    }
    Settings beneath = period < 0 ? usual : periods.get(period).settings();
    if (observation.columns().isEmpty()) {
      return unchanged.computeIfAbsent(period, key -> Radar.of(beneath));
    }
    Map<String, Double> given = new HashMap<>();
    for (String column : COLUMNS) {
      observation.constant(column).ifPresent(value -> given.put(column.replace('_', '-'), value));
    }
    if (radars.size() > MOST_REMEMBERED) {
      radars.clear();
    }
    return radars.computeIfAbsent(List.of(period, given), key -> fromColumns(given, beneath));
  }

  private static Radar fromColumns(Map<String, Double> given, Settings beneath) {
    Settings row = Settings.empty();
    for (Map.Entry<String, Double> entry : given.entrySet()) {
      row = row.with(entry.getKey(), entry.getValue());
    }
    return Radar.of(overlaid(row, beneath));
  }

  /** A change also replaces whatever said the same thing another way beneath it. */
  private static Settings overlaid(Settings change, Settings beneath) {
    Settings kept =
        change.has("pulse-us") && !change.has("pulse-envelope-file")
            ? beneath.without("pulse-envelope-file")
            : beneath;
    boolean retuned =
        change.has("frequency-mhz") || change.has("field-nt") || change.has("field-angle-deg");
    if (retuned && !change.has("gamma") && kept.has("gamma")) {
      if (change.has("field-nt") || kept.has("field-nt")) {
        kept = kept.without("gamma");
      } else if (change.has("frequency-mhz") && kept.has("frequency-mhz")) {
        double ratio = kept.positive("frequency-mhz") / change.positive("frequency-mhz");
        kept = kept.with("gamma", kept.number("gamma") * ratio * ratio);
      } else {
        throw new InvalidInputException(
            "The frequency or field changes, but gamma cannot follow. Give 'faraday.field-nt', or the 'faraday.frequency-mhz' that 'faraday.gamma' belongs to.");
      }
    }
    return change.over(kept);
  }
}
