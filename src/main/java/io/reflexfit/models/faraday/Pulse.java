package io.reflexfit.models.faraday;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Axis;
import io.reflexfit.text.SmallTable;
import java.util.Arrays;

/**
 * The weights of the ranges behind a pulse's leading edge: the transmitted power over time, or for
 * a coded pulse the square of the matched filter's response.
 */
final class Pulse {
  /** Half the speed of light. */
  static final double KM_PER_US = 0.149896229;

  static final double LONGEST_US = 5000;

  private static final int STEPS_IN_CHIP = 32;

  private final PulseCode code;
  private final double[] delaysKm;

  /** The share of the energy up to each delay. */
  private final double[] shares;

  private final double centreKm;
  private final double widthKm;

  /** The stated pulse's, so that the model's cells stay as they are while it is calibrated. */
  private final double resolutionKm;

  private Pulse(PulseCode code, double[] delaysKm, double[] shares, double resolutionKm) {
    this.code = code;
    this.delaysKm = delaysKm;
    this.shares = shares;
    centreKm = centre();
    widthKm = code == PulseCode.NONE ? spread() : chipKm();
    this.resolutionKm = Double.isNaN(resolutionKm) ? widthKm : resolutionKm;
  }

  private static Pulse of(PulseCode code, double[] timesUs, double[] powers) {
    double[] delaysKm =
        Arrays.stream(timesUs).map(time -> (time - timesUs[0]) * KM_PER_US).toArray();
    double[] energy = new double[timesUs.length];
    for (int i = 1; i < energy.length; i++) {
      energy[i] = energy[i - 1] + (powers[i - 1] + powers[i]) * (timesUs[i] - timesUs[i - 1]);
    }
    double[] shares = Arrays.stream(energy).map(sum -> sum / energy[energy.length - 1]).toArray();
    return new Pulse(code, delaysKm, shares, Double.NaN);
  }

  static Pulse rectangular(double lengthUs) {
    return of(PulseCode.NONE, new double[] {0, lengthUs}, new double[] {1, 1});
  }

  /** After its matched filter, which spreads it over twice its length. */
  static Pulse coded(PulseCode code, double lengthUs) {
    if (code == PulseCode.NONE) {
      return rectangular(lengthUs);
    }
    double[] times = Axis.evenlySpaced(-lengthUs, lengthUs, 2 * STEPS_IN_CHIP * code.chips() + 1);
    double[] powers =
        Arrays.stream(times)
            .map(time -> code.response(time / lengthUs * code.chips()))
            .map(voltage -> voltage * voltage)
            .toArray();
    return of(code, times, powers);
  }

  /** A measured envelope. Its first row is the leading edge. */
  static Pulse measured(String file, byte[] content) {
    SmallTable table = SmallTable.parse(file, content);
    double[] times = table.numbers("time_us");
    double[] powers =
        table.has("power")
            ? table.numbers("power")
            : Arrays.stream(table.numbers("amplitude")).map(a -> a * a).toArray();
    for (int i = 0; i < times.length; i++) {
      if (!(powers[i] >= 0
          && Double.isFinite(powers[i] + times[i])
          && (i == 0 || times[i] > times[i - 1]))) {
        throw new InvalidInputException(
            "In the pulse envelope '%s', row %d needs a time_us above the last and a power that is not negative."
                .formatted(file, i + 1));
      }
    }
    if (times.length < 2
        || Arrays.stream(powers).sum() == 0
        || times[times.length - 1] - times[0] > LONGEST_US) {
      throw new InvalidInputException(
          "The pulse envelope '"
              + file
              + "' needs two rows or more, some power, and a length of at most 5000 µs.");
    }
    return of(PulseCode.NONE, times, powers);
  }

  Pulse stretched(double factor) {
    return factor == 1
        ? this
        : new Pulse(
            code, Arrays.stream(delaysKm).map(km -> km * factor).toArray(), shares, resolutionKm);
  }

  boolean isCoded() {
    return code != PulseCode.NONE;
  }

  /** As it was sent. */
  double lengthUs() {
    return (isCoded() ? lengthKm() / 2 : lengthKm()) / KM_PER_US;
  }

  /** How far its weights reach ahead of the pulse that was sent. */
  double overhangKm() {
    return isCoded() ? lengthKm() / 4 : 0;
  }

  /** The correlation that decoding gives the voltages of white noise, this far apart. */
  double decoded(double lagKm) {
    return isCoded() ? code.response(lagKm / chipKm()) : lagKm == 0 ? 1 : 0;
  }

  /** The share of their scattering volume that two gates have in common. */
  double overlap(double lagKm) {
    return Math.max(0, 1 - lagKm / widthKm);
  }

  private double chipKm() {
    return lengthKm() / (2 * code.chips());
  }

  double lengthKm() {
    return delaysKm[delaysKm.length - 1];
  }

  /** The centre of the energy, behind the leading edge. */
  double centreKm() {
    return centreKm;
  }

  private double centre() {
    double centre = 0;
    for (int i = 1; i < shares.length; i++) {
      centre += (shares[i] - shares[i - 1]) * (delaysKm[i] + delaysKm[i - 1]) / 2;
    }
    return centre;
  }

  /** The length of the rectangular pulse with the same spread; of a coded one, a chip's. */
  double widthKm() {
    return widthKm;
  }

  double resolutionKm() {
    return resolutionKm;
  }

  private double spread() {
    double variance = 0;
    for (int i = 1; i < shares.length; i++) {
      double offset = (delaysKm[i] + delaysKm[i - 1]) / 2 - centreKm;
      double step = delaysKm[i] - delaysKm[i - 1];
      variance += (shares[i] - shares[i - 1]) * (offset * offset + step * step / 12);
    }
    return Math.sqrt(12 * variance);
  }

  /** The share of the energy that lies within {@code delayKm} of the leading edge. */
  double shareWithin(double delayKm) {
    int found = Arrays.binarySearch(delaysKm, delayKm);
    int next = found >= 0 ? found + 1 : -found - 1;
    if (next == 0 || next == shares.length) {
      return next == 0 ? 0 : 1;
    }
    return shares[next - 1]
        + (shares[next] - shares[next - 1])
            * (delayKm - delaysKm[next - 1])
            / (delaysKm[next] - delaysKm[next - 1]);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Pulse pulse
        && resolutionKm == pulse.resolutionKm
        && Arrays.equals(delaysKm, pulse.delaysKm)
        && Arrays.equals(shares, pulse.shares);
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(lengthKm()) + shares.length;
  }
}
