package io.reflexfit.models.faraday;

import java.util.ArrayList;
import java.util.List;

/** Changes to one profile's density that move its fringes by a known amount. */
final class Fringes {
  private static final double BUMP_WIDTH_KM = 45;
  private static final double BOTTOMSIDE_KM = 170;
  private static final double SHIFT_RADIANS = 1.0;
  private static final int MOST_SHIFTS = 3;

  /** No change takes away more than this share of the density at a height. */
  private static final double MOST_REMOVED = 0.8;

  /** A rival's topside thins at least this fast, per km. */
  private static final double THINNING = 1 / 130.0;

  private final Ionosphere ionosphere;
  private final double[] unknowns;
  private final double[] heights;
  private final double rotation;
  private final double radiansPerM3Km;

  Fringes(Ionosphere ionosphere, Echo echo, double[] unknowns) {
    this.ionosphere = ionosphere;
    this.unknowns = unknowns;
    heights = ionosphere.neHeights();
    rotation = echo.rotation(unknowns);
    radiansPerM3Km = echo.radiansPerM3Km();
  }

  double count() {
    return rotation / Math.PI;
  }

  /** The profile with its fringes moved by fractions of one, from below and in proportion. */
  List<double[]> shifted() {
    List<double[]> shifted = new ArrayList<>();
    for (int below = -1; below <= 1 && count() > 2; below++) {
      double[] raised = plus(unknowns, below * SHIFT_RADIANS, BOTTOMSIDE_KM);
      for (int shift = -MOST_SHIFTS; shift <= MOST_SHIFTS; shift++) {
        shifted.add(scaled(raised, 1 + shift * Math.min(0.1, SHIFT_RADIANS / rotation)));
      }
    }
    return shifted;
  }

  /** With whole fringes added near a height, and the usual Te/Ti, which a wrong valley distorts. */
  double[] added(int fringes, double heightKm) {
    double[] added = ionosphere.following(h -> 0, HeightPriors.USUAL_TE_TI);
    System.arraycopy(
        plus(unknowns, fringes * Math.PI, heightKm),
        0,
        added,
        0,
        ionosphere.firstNe() + heights.length);
    return added;
  }

  double[] scaled(double factor) {
    return scaled(unknowns, factor);
  }

  /** A thinner layer that gives about the same power, as its topside is not faded. */
  double[] unfaded() {
    double[] thinner = unknowns.clone();
    double turned = 0;
    for (int k = 1; k < heights.length; k++) {
      int at = ionosphere.firstNe() + k;
      double step = heights[k] - heights[k - 1];
      turned += Math.exp((unknowns[at] + unknowns[at - 1]) / 2) * step * radiansPerM3Km;
      double fading = turned < Math.PI / 2 ? Math.cos(turned) : 0;
      double change = Math.log(0.7 * Math.max(1e-3, fading * Math.sqrt(fading)));
      thinner[at] =
          Math.max(
              unknowns[at] + change, k > 1 && turned > 0.5 ? thinner[at - 1] - THINNING * step : 0);
    }
    return thinner;
  }

  private double[] scaled(double[] from, double factor) {
    return ionosphere.denser(from, Math.log(factor));
  }

  /** Adds a Gaussian layer that turns the wave by so many radians. */
  private double[] plus(double[] from, double radians, double heightKm) {
    double peak = radians / (radiansPerM3Km * BUMP_WIDTH_KM * Math.sqrt(2 * Math.PI));
    double[] sum = from.clone();
    for (int k = 0; k < heights.length; k++) {
      double z = (heights[k] - heightKm) / BUMP_WIDTH_KM;
      double share = peak * Math.exp(-z * z / 2 - from[ionosphere.firstNe() + k]);
      sum[ionosphere.firstNe() + k] +=
          heights[k] < 105 ? 0 : Math.log1p(Math.max(-MOST_REMOVED, share));
    }
    return sum;
  }
}
