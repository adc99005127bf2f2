package io.reflexfit.models.faraday;

import io.reflexfit.Internal;
import io.reflexfit.models.faraday.TrueChannel.Design;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;

/** Power profiles, and the truth behind them, for a radar that is ideal or has given faults. */
@Internal
public final class Simulator {
  public static final int PROFILES_A_DAY = 960;
  public static final String IONOGRAM_HEADER = "time,fof2_mhz,fof2_mhz_err\n";

  private static final Instant FIRST_DAY = Instant.parse("2015-03-01T00:00:00Z");
  private static final double SKY_COUNTS = 1000;
  private static final double SPORADIC_KM = 108;
  private static final double SPORADIC_DEVIATION_KM = 0.8;

  /** The radars that can be simulated. */
  @Internal
  public enum Kind {
    /** That of {@code conf/faraday.conf}. */
    USUAL("", new Design("", 100, false, 154, 1.5, 1, 0)),
    /** A longer pulse, half the signal, and clutter. */
    HARD("", new Design("", 200, false, 154, 1.5, 0.5, 150)),
    /** Many faults at once. */
    WORN(
        "pulse-factor = 1.03, fading-depth = 0.85, filter-us = 4.2, echo-correlation = true, noise-slope = 0.03, sporadic-e-mhz = 3",
        new Design("", 200, false, 154, 1.5, 1, 160)),
    /** A weak coded pulse for the fringes, and a strong long one for the topside. */
    IRKUTSK(
        "",
        new Design("long", 700, false, 159.5, 1.2, 2, 250),
        new Design("short", 200, true, 155.8, 0.6, 0.25, 150));

    private final String faults;

    @SuppressWarnings("ImmutableEnumChecker") // The list is a copy that cannot change.
    private final List<Design> designs;

    Kind(String faults, Design... designs) {
      this.faults = faults;
      this.designs = List.of(designs);
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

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
  private final Settings faults;
  private final List<TrueChannel> channels;

  /** The ideal radar, with a dipole field, or with the constant one that the paper assumes. */
  public Simulator(long seed, boolean dipole) {
    this(seed, dipole, Kind.USUAL, Settings.empty());
  }

  /** {@code faults} has keys of {@code faults.conf}. */
  public Simulator(long seed, Kind kind, Settings faults) {
    this(seed, true, kind, faults);
  }

  private Simulator(long seed, boolean dipole, Kind kind, Settings given) {
    this.seed = seed;
    this.dipole = dipole;
    Settings none = Settings.resource(Simulator.class, "faults.conf");
    given.requireKnownTo(none);
    faults = given.over(Settings.parse(kind.faults)).over(none);
    channels = kind.designs.stream().map(design -> new TrueChannel(design, faults)).toList();
    // A bad value is refused now, before anything is written.
    radar();
    day(0, PROFILES_A_DAY);
  }

  /** The settings that the simulated radar's operator would give. */
  public Settings radar() {
    Settings radar =
        Settings.empty()
            .with("model", "faraday")
            .with("faraday.pulses-averaged", TrueChannel.PULSES)
            .with("faraday.gamma", TrueChannel.GAMMA)
            .with("faraday.field", dipole ? "dipole" : "constant");
    for (TrueChannel channel : channels) {
      String block =
          channel.name().isEmpty() ? "faraday." : "faraday.channels." + channel.name() + ".";
      for (Map.Entry<String, Object> key : channel.told().entrySet()) {
        radar = radar.with(block + key.getKey(), key.getValue());
      }
    }
    return channels.size() == 1
        ? radar
        : radar
            .with("input.channel", "channel")
            .with("faraday.frequency-mhz", TrueChannel.GAMMA_MHZ);
  }

  /** Whether the radar cannot be right without one. */
  public boolean needsIonosonde() {
    return faults.number("gamma-factor") != 1;
  }

  /** An ionosonde's rows for some profiles: foF2 to 1%, every 45 minutes. */
  public static String ionograms(List<Sounding> soundings) {
    StringBuilder rows = new StringBuilder();
    for (Sounding sounding : soundings) {
      Instant time = sounding.observation().time().orElseThrow();
      if (time.getEpochSecond() % 2700 == 0) {
        double noise = new SplittableRandom(time.getEpochSecond()).nextGaussian();
        double mhz = sounding.fof2Mhz() * (1 + 0.01 * noise);
        rows.append(String.format(Locale.ROOT, "%s,%.3f,%.3f\n", time, mhz, 0.01 * mhz));
      }
    }
    return rows.toString();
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
    double ofSporadic =
        faults.number("sporadic-e-mhz", 0, 15)
            / Characteristics.MHZ_PER_ROOT_M3
            * Math.sin(Math.PI * (double) time.getEpochSecond() / 21_600);
    double[] ne = new double[TrueChannel.CELLS];
    double[] teTi = new double[TrueChannel.CELLS];
    double content = 0;
    double peak = 0;
    double peakKm = 0;
    for (int cell = 0; cell < ne.length; cell++) {
      double height = TrueChannel.BOTTOM_KM + (cell + 0.5) * TrueChannel.STEP_KM;
      double z = (height - SPORADIC_KM) / SPORADIC_DEVIATION_KM;
      ne[cell] = moment.neM3(height) + (z < 8 ? ofSporadic * ofSporadic * Math.exp(-z * z / 2) : 0);
      teTi[cell] = moment.teTi(height);
      content +=
          height > 100 && height < 1000
              ? ne[cell] * TrueChannel.STEP_KM * Characteristics.TECU_PER_M3_KM
              : 0;
      if (height > Characteristics.LOWEST_PEAK_KM && ne[cell] > peak) {
        peak = ne[cell];
        peakKm = height;
      }
    }
    List<Observation> curves = new ArrayList<>();
    for (TrueChannel channel : channels) {
      double[] power = channel.power(ne, teTi, dipole, gain, sky, random);
      Observation curve = Observation.of(time.toString(), channel.gatesKm(), power).withTime(time);
      curves.add(channels.size() == 1 ? curve : curve.withChannel(channel.name()));
    }
    return new Sounding(
        curves.size() == 1 ? curves.get(0) : Observation.ofChannels(curves),
        Characteristics.MHZ_PER_ROOT_M3 * Math.sqrt(peak),
        peak,
        peakKm,
        content,
        Arrays.stream(heightsKm()).map(moment::neM3).toArray(),
        Arrays.stream(heightsKm()).map(moment::teTi).toArray());
  }
}
