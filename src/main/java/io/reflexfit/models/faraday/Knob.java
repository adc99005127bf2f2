package io.reflexfit.models.faraday;

import io.reflexfit.problem.Apparatus.Constant;
import io.reflexfit.problem.Apparatus.Shape;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/**
 * The radar's constants, as a tuning holds them: gamma, and then the rest for each channel. Runs
 * and memories store tunings, so this order and these scales are part of their formats.
 */
enum Knob {
  /** A factor on every channel's stated value. */
  GAMMA("gamma"),
  /** The inverse hyperbolic sine of its level, which is even near 0 and logarithmic far from it. */
  CLUTTER("clutter"),
  DEPTH(Radar.DEPTH),
  /** A factor on the stated length. */
  PULSE("pulse-us"),
  SLOPE("noise-slope"),
  /** One over the distance, on which the clutter's logarithm depends linearly. */
  CLUTTER_FALL("clutter-fall-km"),
  /** A factor on sigma. */
  NOISE_SIZE("pulses-averaged"),
  CORRELATION("noise-correlation"),
  ECHO_CORRELATION("echo-correlation");

  static final List<Knob> OF_CHANNEL = List.of(values()).subList(1, values().length);

  private static final double FAINT_CLUTTER = 0.1;

  final String setting;

  Knob(String setting) {
    this.setting = setting;
  }

  @SuppressWarnings("EnumOrdinal") // The order is the layout.
  int index(int channel) {
    return this == GAMMA ? 0 : ordinal() + channel * OF_CHANNEL.size();
  }

  /** The stated radar of a channel, with a tuning's values in place. */
  static Radar turned(Radar stated, int channel, double[] values) {
    return new Radar(
        stated
            .beam()
            .with(
                values[DEPTH.index(channel)],
                values[PULSE.index(channel)],
                values[GAMMA.index(channel)]),
        new Noise(
            stated.noise().pulses(),
            values[NOISE_SIZE.index(channel)],
            values[CORRELATION.index(channel)],
            values[ECHO_CORRELATION.index(channel)],
            stated.noise().subtracted()),
        new Floor(
            values[SLOPE.index(channel)],
            clutterOf(values[CLUTTER.index(channel)]),
            1 / values[CLUTTER_FALL.index(channel)]),
        stated.minRangeKm(),
        stated.calibrated());
  }

  /**
   * The biases are what the ionosphere's priors leave in each constant on a radar that is ideal.
   */
  Constant of(Radar radar, String channel) {
    DoubleUnaryOperator same = value -> value;
    Noise noise = radar.noise();
    return switch (this) {
      case GAMMA -> measured(radar, "", 1, 0.002, factor -> factor * radar.beam().gamma());
      case CLUTTER ->
          shaping(
              radar,
              channel,
              clutterValue(radar.floor().clutter()),
              0.25,
              new Shape(
                  0, 25, 2, Stream.of(1.0, 15.0, 300.0, 1e4, 1e6).map(Knob::clutterValue).toList()),
              Knob::clutterOf);
      case DEPTH ->
          shaping(
              radar,
              channel,
              radar.beam().depth(),
              0.003,
              new Shape(0.1, 1, 0.2, List.of(1.0, 0.87, 0.74, 0.61, 0.48, 0.35)),
              same);
      case PULSE ->
          shaping(
              radar,
              channel,
              1,
              0.01,
              new Shape(0.25, 4, 0.3, List.of(0.6, 1.5, 2.2)),
              factor -> factor * radar.beam().pulse().lengthUs());
      case SLOPE ->
          shaping(
              radar,
              channel,
              radar.floor().slope(),
              0.01,
              new Shape(-0.5, 2, 0.2, List.of()),
              same);
      case CLUTTER_FALL ->
          shaping(
              radar,
              channel,
              1 / radar.floor().clutterFallKm(),
              0.003,
              new Shape(1 / 60.0, 0.5, 0.03, List.of()),
              rate -> 1 / rate);
      case NOISE_SIZE ->
          measured(
              radar,
              channel,
              1,
              0.01,
              Double.isNaN(noise.pulses()) ? same : size -> noise.pulses() / (size * size));
      case CORRELATION -> measured(radar, channel, noise.correlation(), 0.012, same);
      case ECHO_CORRELATION -> measured(radar, channel, noise.echoCorrelation(), 0.08, same);
    };
  }

  private Constant shaping(
      Radar radar,
      String channel,
      double stated,
      double bias,
      Shape shape,
      DoubleUnaryOperator shown) {
    boolean held = !radar.calibrated().contains((this == CLUTTER_FALL ? CLUTTER : this).setting);
    return new Constant(setting, channel, stated, held, false, bias, Optional.of(shape), shown);
  }

  private Constant measured(
      Radar radar, String channel, double stated, double bias, DoubleUnaryOperator shown) {
    boolean held = !radar.calibrated().contains(setting);
    boolean uncounted = this == NOISE_SIZE && Double.isNaN(radar.noise().pulses());
    return new Constant(
        uncounted ? "sigma-factor" : setting,
        channel,
        stated,
        held,
        this != GAMMA,
        bias,
        Optional.empty(),
        shown);
  }

  private static double clutterOf(double value) {
    return value == 0 ? 0 : FAINT_CLUTTER * StrictMath.sinh(value);
  }

  private static double clutterValue(double clutter) {
    double ratio = clutter / FAINT_CLUTTER;
    return StrictMath.log(ratio + Math.sqrt(ratio * ratio + 1));
  }
}
