package io.reflexfit.models.faraday;

import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * What is true of one simulated channel, whatever its operator believes. It sums on a fine grid,
 * and shares no code with the fit.
 */
final class TrueChannel {
  static final double STEP_KM = 0.25;
  static final double BOTTOM_KM = 80;
  static final int CELLS = 4120;

  /** The two-way rotation at 300 km and {@link #GAMMA_MHZ}. */
  static final double GAMMA = 1e-16;

  static final double GAMMA_MHZ = 154;
  static final int PULSES = 2200;

  private static final double KM_PER_US = 0.149896229;
  private static final double EARTH_KM = 6371;
  private static final double[] BARKER_RESPONSE = {1, 0, 0.2, 0, 0.2, 0, 0};
  private static final double ION_LINE_US = 220;
  private static final double CLUTTER_FALL_KM = 12;
  private static final double CLUTTER_CUT_KM = 10;

  /** What an operator knows of a channel. */
  record Design(
      String name,
      double pulseUs,
      boolean barker,
      double mhz,
      double gateKm,
      double strength,
      double clutterKm) {}

  private final Design design;
  private final Settings faults;
  private final double pulseUs;
  private final double filterUs;
  private final double clutterKm;
  private final double[] gatesKm;
  private final double[] kernel;

  /** Of the fluctuation of the floor, of its product with the echo, and of the echo. */
  private final List<CorrelatedNoise> fluctuations;

  TrueChannel(Design design, Settings faults) {
    this.design = design;
    this.faults = faults;
    pulseUs = design.pulseUs() * faults.number("pulse-factor", 0.3, 3);
    filterUs = faults.number("filter-us", 0, 10);
    clutterKm = faults.has("clutter-km") ? faults.number("clutter-km", 0, 400) : design.clutterKm();
    gatesKm = new double[(int) (973.5 / design.gateKm() + 1e-9) + 1];
    Arrays.setAll(gatesKm, gate -> Math.rint(10 * (100 + gate * design.gateKm())) / 10);
    kernel = kernel();
    DoubleUnaryOperator ofFloor =
        lag ->
            design.barker()
                ? decoded(lag)
                : filterUs > 0
                    ? Math.exp(-lag * lag / (8 * filterUs * filterUs))
                    : lag == 0 ? 1 : 0;
    DoubleUnaryOperator ofEcho =
        design.barker() || !faults.flag("echo-correlation")
            ? ofFloor
            : lag -> Math.max(0, 1 - lag / pulseUs) * sinc(Math.PI * lag / ION_LINE_US);
    fluctuations = List.of(noise(ofFloor, ofFloor), noise(ofFloor, ofEcho), noise(ofEcho, ofEcho));
  }

  String name() {
    return design.name();
  }

  double[] gatesKm() {
    return gatesKm;
  }

  /** The keys under {@code faraday} that its operator would give. */
  Map<String, Object> told() {
    Map<String, Object> told = new TreeMap<>(Map.of("pulse-us", (int) design.pulseUs()));
    if (design.barker()) {
      told.put("pulse-code", "barker-5");
    }
    if (design.mhz() != GAMMA_MHZ) {
      told.put("frequency-mhz", design.mhz());
    }
    if (clutterKm > 0) {
      told.put("min-range-km", clutterKm + CLUTTER_CUT_KM);
    }
    for (String offset : List.of("phase-offset-deg", "range-offset-km")) {
      if (faults.number(offset, -50, 50) != 0) {
        told.put(offset, faults.number(offset));
      }
    }
    return told;
  }

  /** The power in each gate, from Ne and Te/Ti in each cell. */
  double[] power(
      double[] neM3,
      double[] teTi,
      boolean dipole,
      double gain,
      double sky,
      SplittableRandom random) {
    double[] echo = echo(neM3, teTi, dipole);
    double offsetKm = faults.number("range-offset-km");
    double slope = faults.number("noise-slope", 0, 2);
    double root = Math.sqrt(PULSES * faults.number("pulses-factor", 0.01, 100));
    double weather = clutterKm > 0 ? Math.exp(0.2 * random.nextGaussian()) : 0;
    boolean white = fluctuations.stream().allMatch(CorrelatedNoise::isWhite);
    List<double[]> draws =
        fluctuations.stream().limit(white ? 1 : 3).map(noise -> noise.draw(random)).toList();
    double[] power = new double[gatesKm.length];
    for (int gate = 0; gate < power.length; gate++) {
      double km = gatesKm[gate];
      double signal = gain * design.strength() * smeared(echo, km + offsetKm);
      double terrain = 1 + 0.25 * Math.sin(km / 3.1) + 0.15 * Math.sin(km / 1.3);
      double clutter = weather * terrain * Math.exp((clutterKm - km) / CLUTTER_FALL_KM);
      double floor = sky * (1 + slope * Math.exp((100 - km) / 200) + clutter);
      double scatter =
          white
              ? (signal + floor) * draws.get(0)[gate]
              : floor * draws.get(0)[gate]
                  + Math.sqrt(2 * signal * floor) * draws.get(1)[gate]
                  + signal * draws.get(2)[gate];
      power[gate] = Math.rint(10 * (signal + floor + scatter / root)) / 10;
    }
    return power;
  }

  private double[] echo(double[] neM3, double[] teTi, boolean dipole) {
    double tuning = GAMMA_MHZ / design.mhz();
    double gamma = GAMMA * tuning * tuning * faults.number("gamma-factor", 0.5, 2);
    double depth = faults.number("fading-depth", 0, 1);
    double rotation = Math.toRadians(faults.number("phase-offset-deg"));
    double[] echo = new double[CELLS];
    for (int cell = 0; cell < CELLS; cell++) {
      double height = BOTTOM_KM + (cell + 0.5) * STEP_KM;
      double field = dipole ? (EARTH_KM + 300) / (EARTH_KM + height) : 1;
      double turn = gamma * field * field * field * neM3[cell] * STEP_KM * 1e3;
      double fading = 1 + depth * Math.cos(2 * rotation + turn);
      echo[cell] = neM3[cell] / 1e12 * (300 / height) * (300 / height) / (1 + teTi[cell]) * fading;
      rotation += turn;
    }
    return echo;
  }

  /** Between cell edges, it blends the sums about the two nearest. */
  private double smeared(double[] echo, double rangeKm) {
    double edge = (rangeKm - BOTTOM_KM) / STEP_KM;
    double part = edge - Math.floor(edge);
    int first = (int) Math.floor(edge) - kernel.length / 2;
    double sum = 0;
    for (int k = Math.max(0, -first); k < kernel.length && first + k + 1 < CELLS; k++) {
      sum += kernel[k] * ((1 - part) * echo[first + k] + part * echo[first + k + 1]);
    }
    return sum;
  }

  /** The weights of the cells on both sides of a gate. */
  private double[] kernel() {
    int half = (int) Math.round(pulseUs * KM_PER_US / STEP_KM / (design.barker() ? 1 : 2));
    double blur = filterUs * KM_PER_US / STEP_KM;
    int wing = (int) Math.ceil(4 * blur);
    double[] weights = new double[2 * (half + wing)];
    for (int k = 0; k < 2 * half; k++) {
      double voltage =
          design.barker() ? decoded(Math.abs(k + 0.5 - half) * STEP_KM / KM_PER_US) : 1;
      for (int j = -wing; j <= wing; j++) {
        weights[wing + k + j] +=
            voltage * voltage * (j == 0 ? 1 : Math.exp(-j * j / (2 * blur * blur)));
      }
    }
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  private double decoded(double lagUs) {
    double chips = Math.min(5, lagUs / pulseUs * 5);
    int whole = (int) chips;
    return BARKER_RESPONSE[whole]
        + (chips - whole) * (BARKER_RESPONSE[whole + 1] - BARKER_RESPONSE[whole]);
  }

  private static double sinc(double angle) {
    return angle == 0 ? 1 : Math.sin(angle) / angle;
  }

  /** The power's correlation is the product of two voltages'. */
  private CorrelatedNoise noise(DoubleUnaryOperator one, DoubleUnaryOperator other) {
    double gateUs = design.gateKm() / KM_PER_US;
    return new CorrelatedNoise(
        gatesKm.length, lag -> one.applyAsDouble(lag * gateUs) * other.applyAsDouble(lag * gateUs));
  }
}
