package io.reflexfit.models.faraday;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.time.Times;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The radar for each channel of each observation: its columns, over its channel, over its period,
 * over the common settings.
 */
final class RadarHistory {
  /** The settings that an input column may give, under the same name with underscores. */
  static final List<String> COLUMNS =
      List.of("pulse_us", "frequency_mhz", "gamma", "pulses_averaged", "zenith_angle_deg");

  private static final List<String> CHANNEL_KEYS =
      List.of(
          "pulse-us",
          "pulse-code",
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
          "min-range-km",
          "fading-depth",
          "phase-offset-deg",
          "range-offset-km",
          "echo-correlation",
          "noise-slope",
          "clutter",
          "clutter-fall-km",
          "calibrate");
  private static final List<String> PERIOD_KEYS =
      Stream.concat(Stream.of("from", "to", "channels"), CHANNEL_KEYS.stream()).toList();
  private static final int MOST_CHANNELS = 8;
  private static final int MOST_REMEMBERED = 1000;

  private record Period(Instant from, Instant to, List<Settings> byChannel) {}

  /** Their names, in alphabetical order. A radar without any has one with no name. */
  private final List<String> channels;

  private final List<Settings> usual;
  private final List<Period> periods = new ArrayList<>();
  private final Map<Integer, Radar> unchanged = new HashMap<>();
  private final Map<List<Object>, Radar> radars = new HashMap<>();

  RadarHistory(Settings faraday) {
    channels = channels(faraday);
    requireOneRotation(faraday);
    usual = byChannel(faraday, Collections.nCopies(channels.size(), faraday));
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
      Settings common = overlaid(block, faraday);
      List<Settings> beneath = byChannel(faraday, Collections.nCopies(channels.size(), common));
      periods.add(new Period(from, to, byChannel(block, beneath)));
    }
    // Bad values are refused now. Missing ones may yet come from the columns.
    usual.forEach(RadarHistory::check);
    periods.forEach(period -> period.byChannel().forEach(RadarHistory::check));
  }

  private static List<String> channels(Settings faraday) {
    List<String> names = faraday.section("channels").names();
    faraday.require(
        names.size() <= MOST_CHANNELS && !names.contains(""),
        "channels",
        "at most " + MOST_CHANNELS + " blocks, each with a name");
    return names.isEmpty() ? List.of("") : names;
  }

  /** What ends the names of each channel's results. The first channel has the plain names. */
  static List<String> suffixes(Settings faraday) {
    List<String> names = channels(faraday);
    return IntStream.range(0, names.size())
        .mapToObj(c -> c == 0 ? "" : "_" + names.get(c).replaceAll("[^\\p{Alnum}]", "_"))
        .toList();
  }

  /** Each channel's settings, with whatever this block says of that channel laid over them. */
  private List<Settings> byChannel(Settings block, List<Settings> beneath) {
    if (!block.has("channels")) {
      return beneath;
    }
    Settings blocks = block.section("channels");
    blocks.allowOnly(channels);
    List<Settings> laid = new ArrayList<>(beneath);
    for (String name : blocks.names()) {
      Settings own = blocks.section(Settings.key(name));
      own.allowOnly(CHANNEL_KEYS);
      requireOneRotation(own);
      laid.set(channels.indexOf(name), overlaid(own, beneath.get(channels.indexOf(name))));
    }
    return laid;
  }

  List<String> channels() {
    return channels;
  }

  /** The index of the channel that all these gates are of; negative if the settings lack it. */
  int channelOf(Observation gates) {
    return channels.get(0).isEmpty() ? 0 : channels.indexOf(gates.channel());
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
    Set<String> required = new LinkedHashSet<>();
    for (Settings own : periods.isEmpty() ? usual : List.<Settings>of()) {
      if (!own.has("pulse-us") && !own.has("pulse-envelope-file")) {
        required.add("pulse_us");
      }
      if (!own.has("gamma") && !(own.has("frequency-mhz") && own.has("field-nt"))) {
        required.add(own.has("field-nt") ? "frequency_mhz" : "gamma");
      }
    }
    return List.copyOf(required);
  }

  /** The index of an observation's period; negative outside them all. */
  int periodOf(Observation observation) {
    Instant time = observation.time().orElse(null);
    int period = periods.size() - 1;
    while (period >= 0
        && (time == null
            || time.isBefore(periods.get(period).from())
            || !time.isBefore(periods.get(period).to()))) {
      period--;
    }
    return period;
  }

  /** As the settings state it, for a channel at that observation's time and with its columns. */
  Radar at(Observation observation, int channel) {
    int period = periodOf(observation);
    Settings beneath = (period < 0 ? usual : periods.get(period).byChannel()).get(channel);
    int slot = period * MOST_CHANNELS + channel;
    if (observation.columns().isEmpty()) {
      return unchanged.computeIfAbsent(slot, key -> Radar.of(beneath));
    }
    Map<String, Double> given = new HashMap<>();
    for (String column : COLUMNS) {
      observation.constant(column).ifPresent(value -> given.put(column.replace('_', '-'), value));
    }
    if (radars.size() > MOST_REMEMBERED) {
      radars.clear();
    }
    return radars.computeIfAbsent(List.of(slot, given), key -> fromColumns(given, beneath));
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
