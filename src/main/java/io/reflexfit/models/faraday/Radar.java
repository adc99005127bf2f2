package io.reflexfit.models.faraday;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * One channel of the radar, as it was for some observations.
 *
 * @param calibrated the names of the constants that the archive may overrule
 */
record Radar(Beam beam, Noise noise, Floor floor, double minRangeKm, Set<String> calibrated) {
  static final String DEPTH = "fading-depth";

  /** What {@code faraday.calibrate} may list. */
  static final List<String> CALIBRABLE =
      List.of(
          "pulse-us",
          "pulses-averaged",
          "noise-correlation",
          "echo-correlation",
          "noise-slope",
          "clutter",
          "gamma");

  /** 2 e³ / (8π² ε₀ mₑ² c): the two-way rotation is this times the field over the frequency². */
  static final double FARADAY_CONSTANT = 47_296;

  static Radar of(Settings settings) {
    if (!settings.has("pulse-us") && !settings.has("pulse-envelope-file")) {
      throw new InvalidInputException(
          "Setting 'faraday.pulse-us' is required, or else 'faraday.pulse-envelope-file'.");
    }
    Set<String> calibrated = new HashSet<>(settings.texts("calibrate"));
    settings.require(
        CALIBRABLE.containsAll(calibrated), "calibrate", "a list of some of " + CALIBRABLE);
    if (settings.text(DEPTH).equals("auto")) {
      calibrated.add(DEPTH);
    }
    Beam beam =
        new Beam(
            pulse(settings),
            settings
                .choice("range-origin", List.of("centre", "leading-edge"))
                .equals("leading-edge"),
            settings.number("zenith-angle-deg", 0, 80),
            gamma(settings),
            settings.choice("field", List.of("dipole", "constant")).equals("dipole"),
            settings.number("reference-height-km", 0, 2000),
            calibrated.contains(DEPTH) ? 1 : depth(settings),
            settings.number("phase-offset-deg", -180, 180),
            settings.number("range-offset-km", -100, 100));
    Noise noise =
        new Noise(
            settings.has("pulses-averaged")
                ? settings.number("pulses-averaged", 1, 1e12)
                : Double.NaN,
            1,
            settings.number("noise-correlation", -0.95, 0.95),
            settings.number("echo-correlation", 0, 1),
            settings.flag("noise-subtracted"));
    Floor floor =
        new Floor(
            settings.number("noise-slope", -0.5, 2),
            settings.number("clutter", 0, 1e9),
            settings.number("clutter-fall-km", 2, 60));
    double minRangeKm = settings.number("min-range-km", 0, Double.POSITIVE_INFINITY);
    return new Radar(beam, noise, floor, minRangeKm, Set.copyOf(calibrated));
  }

  Fluctuation fluctuation(double gateKm) {
    return new Fluctuation(beam.pulse(), noise.correlation(), noise.echoCorrelation(), gateKm);
  }

  private static double depth(Settings settings) {
    String text = settings.text(DEPTH);
    double depth =
        text.matches("\\d*\\.?\\d+([eE]-?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
    settings.require(depth >= 0.1 && depth <= 1, DEPTH, "auto, or a number from 0.1 to 1");
    return depth;
  }

  private static Pulse pulse(Settings settings) {
    PulseCode code = PulseCode.of(settings.choice("pulse-code", PulseCode.labels()));
    if (settings.has("pulse-envelope-file")) {
      settings.require(
          code == PulseCode.NONE, "pulse-code", "none where 'pulse-envelope-file' is given");
      return Pulse.measured(
          settings.text("pulse-envelope-file"), settings.file("pulse-envelope-file"));
    }
    return Pulse.coded(code, settings.number("pulse-us", 1, Pulse.LONGEST_US));
  }

  private static double gamma(Settings settings) {
    if (settings.has("gamma")) {
      return settings.number("gamma", 1e-20, 1e-13);
    }
    if (!settings.has("frequency-mhz") || !settings.has("field-nt")) {
      throw new InvalidInputException(
          "Setting 'faraday.gamma' is required, or else both 'faraday.frequency-mhz' and 'faraday.field-nt'.");
    }
    double hertz = 1e6 * settings.number("frequency-mhz", 10, 10_000);
    double alongBeam =
        Math.abs(StrictMath.cos(Math.toRadians(settings.number("field-angle-deg", 0, 180))));
    settings.require(alongBeam > 1e-3, "field-angle-deg", "away from 90, where nothing rotates");
    return FARADAY_CONSTANT
        * 1e-9
        * settings.number("field-nt", 1000, 100_000)
        * alongBeam
        / (hertz * hertz);
  }
}
