package io.reflexfit.models.faraday;

import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.numeric.SparseRows;
import io.reflexfit.numeric.Spline;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The numbers that sum a profile up: its F2 peak and its electron content. */
final class Characteristics {
  /** The plasma frequency in MHz is this times the root of the density in m⁻³. */
  static final double MHZ_PER_ROOT_M3 = 8.978663e-6;

  static final double BOTTOM_KM = 100;
  static final double TOP_KM = 1000;
  static final double LOWEST_PEAK_KM = 170;
  static final double TECU_PER_M3_KM = 1e-13;

  private static final int SAMPLES = 181;
  private static final double STEP_KM = (TOP_KM - BOTTOM_KM) / (SAMPLES - 1);

  private final Spline spline;
  private final int firstNe;
  private final double[] heights = Axis.evenlySpaced(BOTTOM_KM, TOP_KM, SAMPLES);
  private final BandedRows lnNe;
  private final SparseRows sampler;
  private final double[] scratch = new double[Dense.padded(SAMPLES)];

  Characteristics(Ionosphere ionosphere) {
    spline = ionosphere.neSpline();
    firstNe = ionosphere.firstNe();
    lnNe = rows(0, heights);
    sampler = SparseRows.of(lnNe);
  }

  /** With a gain and a noise for each channel, whose names end in its suffix. */
  List<Quantity> results(List<String> suffixes) {
    List<Quantity> results = new ArrayList<>();
    results.add(
        Quantity.withGradient(
            "fof2_mhz",
            "MHz",
            (unknowns, gradient) -> peakPower(unknowns, MHZ_PER_ROOT_M3, 0.5, gradient)));
    results.add(
        Quantity.withGradient(
            "nmf2_m3", "m⁻³", (unknowns, gradient) -> peakPower(unknowns, 1, 1, gradient)));
    results.add(Quantity.withGradient("hmf2_km", "km", this::peakHeight));
    results.add(Quantity.withGradient("tec_tecu", "TECU", this::content));
    for (int channel = 0; channel < suffixes.size(); channel++) {
      int lnGain = Ionosphere.lnGain(channel);
      results.add(
          Quantity.withGradient(
              "gain" + suffixes.get(channel),
              "input units",
              (unknowns, gradient) -> {
                gradient[lnGain] = Math.exp(unknowns[lnGain]);
                return gradient[lnGain];
              }));
      results.add(
          Quantity.unknown(
              "noise" + suffixes.get(channel), "input units", Ionosphere.noise(channel)));
    }
    return results;
  }

  /** Whether the highest density is a true peak, and lies below {@code topKm}. */
  boolean peaksBelow(double[] unknowns, double topKm) {
    double height = peakKm(unknowns);
    return height > LOWEST_PEAK_KM + 2 * STEP_KM
        && height < Math.min(topKm, TOP_KM - 2 * STEP_KM)
        && rows(2, height).dot(0, unknowns) < 0;
  }

  /** The highest sample, refined by the parabola through it and its neighbours. */
  double peakKm(double[] unknowns) {
    int first = (int) ((LOWEST_PEAK_KM - BOTTOM_KM) / STEP_KM);
    int best = first;
    double[] samples = sampled(unknowns);
    double highest = samples[first];
    for (int i = first + 1; i < SAMPLES - 1; i++) {
      if (samples[i] > highest) {
        best = i;
        highest = samples[i];
      }
    }
    double below = samples[best - 1];
    double above = samples[best + 1];
    double shift = (above - below) / (2 * (2 * highest - above - below));
    return heights[best] + (Math.abs(shift) <= 0.5 ? shift * STEP_KM : 0);
  }

  private double peakPower(double[] unknowns, double factor, double exponent, double[] gradient) {
    BandedRows atPeak = rows(0, peakKm(unknowns));
    double value = factor * Math.exp(exponent * atPeak.dot(0, unknowns));
    atPeak.addRow(0, exponent * value, gradient);
    return value;
  }

  private double peakHeight(double[] unknowns, double[] gradient) {
    double height = peakKm(unknowns);
    double curvature = rows(2, height).dot(0, unknowns);
    if (curvature < 0) {
      rows(1, height).addRow(0, -1 / curvature, gradient);
    } else {
      Arrays.fill(gradient, Double.NaN);
    }
    return height;
  }

  /** By Simpson's rule. */
  private double content(double[] unknowns, double[] gradient) {
    double[] densities = sampled(unknowns);
    Kernels.FASTEST.exp(densities, SAMPLES);
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
      int weight = i == 0 || i == SAMPLES - 1 ? 1 : 2 + 2 * (i % 2);
      double part = weight * STEP_KM / 3 * TECU_PER_M3_KM * densities[i];
      lnNe.addRow(i, part, gradient);
      sum += part;
    }
    return sum;
  }

  private double[] sampled(double[] unknowns) {
    Kernels.FASTEST.times(sampler, unknowns, scratch);
    return scratch;
  }

  private BandedRows rows(int derivative, double... points) {
    return spline.rows(points, derivative).shifted(firstNe);
  }
}
