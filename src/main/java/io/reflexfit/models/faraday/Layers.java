package io.reflexfit.models.faraday;

import io.reflexfit.problem.Axis;
import java.util.ArrayList;
import java.util.List;

/** Chapman layers, as base images. */
final class Layers {
  private static final int PUBLISHED_GRID = 30;

  /**
   * The paper gives its layers no density, so each takes one from this range, by the golden ratio.
   */
  private static final double PUBLISHED_LEAST_PEAK_M3 = 5e10;

  private static final double PUBLISHED_PEAK_RANGE = 40;
  private static final double GOLDEN_SHARE = 0.618034;

  /**
   * The foot of the paper's range of densities. The grid descent would take long to climb to it.
   */
  private static final double PUBLISHED_FLOOR_M3 = 1e10;

  private static final double[] SCALE_HEIGHTS_KM = {34, 44, 56, 72};
  private static final double NIGHT_E_M3 = 4e9;

  private Layers() {}

  /** By peak height and thickness, with Te = Ti. */
  static List<double[]> published(Ionosphere ionosphere) {
    List<double[]> images = new ArrayList<>();
    for (double peakKm : Axis.evenlySpaced(200, 450, PUBLISHED_GRID)) {
      for (double scaleKm : Axis.evenlySpaced(30, 200, PUBLISHED_GRID)) {
        double share = images.size() * GOLDEN_SHARE % 1;
        double peakM3 = PUBLISHED_LEAST_PEAK_M3 * StrictMath.pow(PUBLISHED_PEAK_RANGE, share);
        images.add(
            ionosphere.following(
                h ->
                    Math.max(
                        PUBLISHED_FLOOR_M3,
                        peakM3 * StrictMath.exp(chapman((h - peakKm) / scaleKm))),
                h -> 1));
      }
    }
    return images;
  }

  /** By peak density too, which sets the fringes, and by night and by day. */
  static List<double[]> tuned(Ionosphere ionosphere) {
    List<double[]> images = new ArrayList<>();
    for (double lnPeak : Axis.evenlySpaced(StrictMath.log(2e10), StrictMath.log(3.5e12), 40)) {
      double peakM3 = StrictMath.exp(lnPeak);
      for (double peakKm : Axis.evenlySpaced(210, 450, 10)) {
        for (double scaleKm : SCALE_HEIGHTS_KM) {
          images.add(layer(ionosphere, peakM3, peakKm, scaleKm, NIGHT_E_M3));
          if (peakM3 > 1e11) {
            images.add(layer(ionosphere, peakM3, peakKm, scaleKm, Math.min(1.2e11, peakM3 / 4)));
          }
        }
      }
    }
    return images;
  }

  static double[] night(Ionosphere ionosphere) {
    return layer(ionosphere, 1e11, 330, 50, NIGHT_E_M3);
  }

  /** An F layer whose top thickens with height, over an E layer that fills the valley. */
  static double[] layer(
      Ionosphere ionosphere, double peakM3, double peakKm, double scaleKm, double eLayerM3) {
    return ionosphere.following(
        h -> {
          double above = h - peakKm;
          double f =
              peakM3
                  * StrictMath.exp(
                      chapman(above / (above > 0 ? scaleKm + 0.05 * above : 0.85 * scaleKm)) / 2);
          double rise = Math.min(0, h - 108) / 12;
          return f
              + eLayerM3 * StrictMath.exp(-rise * rise) / (1 + StrictMath.exp((above + 40) / 25));
        },
        HeightPriors.USUAL_TE_TI);
  }

  private static double chapman(double z) {
    return 1 - z - StrictMath.exp(-z);
  }
}
