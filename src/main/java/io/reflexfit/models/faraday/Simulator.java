package io.reflexfit.models.faraday;

import io.reflexfit.Internal;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Power profiles, and the truth behind them, for the radar of {@code conf/faraday.conf}. It sums on
 * a grid six times finer than the fit's, and shares no code with it.
 */
@Internal
public final class Simulator {
  public static final int PROFILES_A_DAY = 960;

  private static final Instant FIRST_DAY = Instant.parse("2015-03-01T00:00:00Z");
  private static final double STEP_KM = 0.25;
  private static final double BOTTOM_KM = 80;
  private static final int CELLS = 4120;
  private static final double PULSE_US = 100;
  private static final int PULSES = 2200;
  private static final double GAMMA = 1e-16;
  private static final double SKY_COUNTS = 1000;

  /** One profile. {@code neM3} and {@code teTi} are at {@link #heightsKm}. */
  @Internal
  public record Sounding(
      Observation observation,
      double fof2Mhz,
      double nmf2M3,
      double hmf2Km,
      double tecTecu,
      double[] neM3,
      double[] teTi) {}

  private final long seed;
  private final boolean dipole;
  private final double[] gatesKm = Axis.evenlySpaced(100, 1073.5, 650);

  /** With a dipole field, or with the constant one that the paper assumes. */
  public Simulator(long seed, boolean dipole) {
    this.seed = seed;
    this.dipole = dipole;
  }

  /** The settings that describe the simulated radar. */
  public Settings radar() {
    return Settings.empty()
        .with("model", "faraday")
        .with("faraday.pulse-us", PULSE_US)
        .with("faraday.pulses-averaged", PULSES)
        .with("faraday.gamma", GAMMA)
        .with("faraday.field", dipole ? "dipole" : "constant");
  }

  public static double[] heightsKm() {
    return Axis.evenlySpaced(100, 1000, 181);
  }

  /** One day's profiles. Each day depends only on the seed and its number. */
  public List<Sounding> day(int number) {
    return day(number, 1);
  }

  /** The same day's ionosphere, sounded only at every {@code stride}-th time. */
  public List<Sounding> day(int number, int stride) {
    SplittableRandom random = new SplittableRandom(new SplittableRandom(seed).nextLong() + number);
    ModelDay day = new ModelDay(random);
    double gainPhase = random.nextDouble(2 * Math.PI);
    List<Sounding> soundings = new ArrayList<>();
    for (int n = 0; n < PROFILES_A_DAY; n += stride) {
      double hour = 24.0 * n / PROFILES_A_DAY;
      Instant time = FIRST_DAY.plus(Duration.ofDays(number)).plusSeconds(Math.round(3600 * hour));
      double gain = 7 * SKY_COUNTS * (1 + 0.08 * Math.sin(gainPhase + hour / 2));
      double sky = SKY_COUNTS * (1.3 + 0.3 * Math.cos(Math.PI * hour / 12));
      soundings.add(sounding(time, day.at(hour), gain, sky, random));
    }
    return soundings;
  }

  private Sounding sounding(
      Instant time, ModelDay.Moment moment, double gain, double sky, SplittableRandom random) {
    double[] echoBelow = new double[CELLS + 1];
    double rotation = 0;
    double content = 0;
    double peak = 0;
    double peakKm = 0;
    for (int cell = 0; cell < CELLS; cell++) {
      double height = BOTTOM_KM + (cell + 0.5) * STEP_KM;
      double ne = moment.neM3(height);
      double field = dipole ? (Beam.EARTH_KM + 300) / (Beam.EARTH_KM + height) : 1;
      double turn = GAMMA * field * field * field * ne * STEP_KM * 1e3;
      double fading = Math.cos(rotation + turn / 2);
      rotation += turn;
      echoBelow[cell + 1] =
          echoBelow[cell]
              + ne
                  / 1e12
                  * (300 / height)
                  * (300 / height)
                  * 2
                  / (1 + moment.teTi(height))
                  * fading
                  * fading;
      content += height > 100 && height < 1000 ? ne * STEP_KM * Characteristics.TECU_PER_M3_KM : 0;
      if (height > Characteristics.LOWEST_PEAK_KM && ne > peak) {
        peak = ne;
        peakKm = height;
      }
    }
    int halfPulse = (int) Math.round(PULSE_US * Pulse.KM_PER_US / 2 / STEP_KM);
    double[] power = new double[gatesKm.length];
    for (int gate = 0; gate < power.length; gate++) {
      int edge = (int) Math.round((gatesKm[gate] - BOTTOM_KM) / STEP_KM);
      double mean =
          gain * (echoBelow[edge + halfPulse] - echoBelow[edge - halfPulse]) / (2 * halfPulse)
              + sky;
      power[gate] = Math.rint(10 * mean * (1 + random.nextGaussian() / Math.sqrt(PULSES))) / 10;
    }
    return new Sounding(
        Observation.of(time.toString(), gatesKm, power).withTime(time),
        Characteristics.MHZ_PER_ROOT_M3 * Math.sqrt(peak),
        peak,
        peakKm,
        content,
        Arrays.stream(heightsKm()).map(moment::neM3).toArray(),
        Arrays.stream(heightsKm()).map(moment::teTi).toArray());
  }
}
