package io.reflexfit.models.faraday;

import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Twin;
import java.util.ArrayList;
import java.util.List;

/**
 * The heights below the first clear gate. The data tell the rotation there only up to whole
 * fringes, so all that limits it is what a bottomside can hold.
 */
final class BlindZone {
  /** No regular layer has many electrons below this. */
  private static final double FOOT_KM = 100;

  /** A bottomside is at most as dense, throughout, as this share of what lies just above it. */
  private static final double FULLEST = 0.85;

  /**
   * Under a dense layer, it is at most the densest E region, and a wedge that begins above that.
   */
  private static final double E_REGION_M3 = 2.2e11;

  private static final double WEDGE_FROM_KM = 150;
  private static final double WEDGE_SHARE = 0.55;

  /** It falls by e in no less than this. */
  private static final double STEEPEST_KM = 14;

  /** What a fit may be off by in the rotation, where it has put a fringe too many. */
  private static final double SLACK_RADIANS = 0.4;

  /** An E layer may exceed the valley above it, by what turns the wave about this far. */
  private static final double E_LAYER_RADIANS = 1.5;

  private static final double REACH_KM = 40;
  private static final int REFINEMENTS = 6;

  /** A zone that turns the wave this far can shift a layer's first null out of sight. */
  private static final double FILLED_RADIANS = 0.6;

  /** With more fringes the layer's own are seen, and with fewer there is none to spare. */
  private static final double FEW_FRINGES = 3;

  private static final double FEWEST_FRINGES = 1.2;

  private final Ionosphere ionosphere;
  private final Echo echo;
  private final double topKm;
  private final double phase;

  BlindZone(Ionosphere ionosphere, Echo echo, Radar radar, double topKm) {
    this.ionosphere = ionosphere;
    this.echo = echo;
    this.topKm = topKm;
    phase = Math.toRadians(radar.beam().phaseDeg());
  }

  /** The height of the first gate whose clutter is below the noise. */
  static double topKm(Observation gates, Radar radar) {
    int first = 0;
    while (first + 1 < gates.size()
        && (Double.isNaN(gates.y()[first])
            || radar.floor().clutterAt(gates.x()[first] - gates.x()[0]) > 1)) {
      first++;
    }
    return radar.beam().gateHeightKm(gates.x()[first]);
  }

  /** Whether the zone holds a fringe more than a bottomside can. */
  boolean isOverfull(double[] unknowns) {
    return topKm > FOOT_KM
        && rotation(unknowns)
            > Math.max(Math.PI, E_LAYER_RADIANS + radiansPerKm(unknowns) * (topKm - FOOT_KM));
  }

  /**
   * The same visible profile, over a fringe more and a fringe less, where a bottomside could be.
   */
  List<Twin> twins(double[] unknowns) {
    List<Twin> twins = new ArrayList<>();
    if (topKm > FOOT_KM) {
      double rotation = rotation(unknowns);
      if (rotation + Math.PI < most(unknowns)) {
        twins.add(new Twin(turning(unknowns, rotation + Math.PI), false));
      }
      double least = STEEPEST_KM * radiansPerKm(unknowns);
      if (rotation - Math.PI > least - SLACK_RADIANS) {
        twins.add(new Twin(turning(unknowns, Math.max(least / 2, rotation - Math.PI)), false));
      }
      double fringes = echo.rotation(unknowns) / Math.PI;
      if (rotation > FILLED_RADIANS && fringes > FEWEST_FRINGES && fringes < FEW_FRINGES) {
        twins.add(new Twin(atNight(unknowns, fringes), true));
      }
    }
    return twins;
  }

  /**
   * For a thin layer over a filled zone: a night's layer over an empty one, with a fringe less and
   * the gains to make up for it. The priors find so steep a bottomside unlikely, but nights have
   * it.
   */
  private double[] atNight(double[] unknowns, double fringes) {
    double[] layer = Layers.night(ionosphere);
    double[] twin =
        ionosphere.denser(layer, StrictMath.log((fringes - 1) * Math.PI / echo.rotation(layer)));
    System.arraycopy(unknowns, 0, twin, 0, ionosphere.firstNe());
    for (int channel = 0; Ionosphere.lnGain(channel) < ionosphere.firstNe(); channel++) {
      twin[Ionosphere.lnGain(channel)] += StrictMath.log(fringes / (fringes - 1));
    }
    return twin;
  }

  private double rotation(double[] unknowns) {
    return echo.angleAt(unknowns, topKm) - phase;
  }

  private double radiansPerKm(double[] unknowns) {
    return (echo.angleAt(unknowns, topKm + 10) - echo.angleAt(unknowns, topKm)) / 10;
  }

  private double most(double[] unknowns) {
    double atTop = radiansPerKm(unknowns);
    return Math.min(
        FULLEST * atTop * (topKm - FOOT_KM),
        E_REGION_M3 * echo.radiansPerM3Km() * (topKm - FOOT_KM)
            + WEDGE_SHARE * atTop * Math.max(0, topKm - WEDGE_FROM_KM));
  }

  /** Scales the density by a factor that sets in gradually below the zone's top. */
  private double[] turning(double[] unknowns, double wanted) {
    double[] heights = ionosphere.neHeights();
    double[] turned = unknowns.clone();
    // The splines carry the change a little way up, so the rotation is matched above that.
    double above = echo.angleAt(unknowns, topKm + REACH_KM) - rotation(unknowns);
    for (int round = 0; round < REFINEMENTS; round++) {
      double before = echo.angleAt(turned, topKm + REACH_KM) - above;
      double probed = echo.angleAt(tilted(turned, heights, 0.01), topKm + REACH_KM) - above;
      double step = 0.01 * StrictMath.log(wanted / before) / StrictMath.log(probed / before);
      turned = tilted(turned, heights, Double.isFinite(step) ? Math.max(-2, Math.min(2, step)) : 0);
    }
    return turned;
  }

  private double[] tilted(double[] from, double[] heights, double lnFactor) {
    double[] tilted = from.clone();
    for (int k = 0; k < heights.length; k++) {
      double depth = Math.max(0, Math.min(1, (topKm - 10 - heights[k]) / 60));
      tilted[ionosphere.firstNe() + k] += lnFactor * depth * depth * (3 - 2 * depth);
    }
    return tilted;
  }
}
