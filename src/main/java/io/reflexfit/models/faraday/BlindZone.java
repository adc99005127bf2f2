package io.reflexfit.models.faraday;

import io.reflexfit.problem.Observation;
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

  /** And it falls by e in no less than this. */
  private static final double STEEPEST_KM = 14;

  /** An E layer may exceed the valley above it, by what turns the wave about this far. */
  private static final double E_LAYER_RADIANS = 1.5;

  private static final int REFINEMENTS = 6;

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
        && rotation(unknowns) > Math.max(Math.PI, E_LAYER_RADIANS + most(unknowns) / FULLEST);
  }

  /**
   * The same visible profile, over a fringe more and a fringe less, where a bottomside could be.
   */
  List<double[]> rivals(double[] unknowns) {
    List<double[]> rivals = new ArrayList<>();
    if (topKm > FOOT_KM) {
      double rotation = rotation(unknowns);
      if (rotation + Math.PI < most(unknowns)) {
        rivals.add(turning(unknowns, rotation + Math.PI));
      }
      if (rotation - Math.PI > STEEPEST_KM * radiansPerKm(unknowns)) {
        rivals.add(turning(unknowns, rotation - Math.PI));
      }
    }
    return rivals;
  }

  private double rotation(double[] unknowns) {
    return echo.angleAt(unknowns, topKm) - phase;
  }

  private double radiansPerKm(double[] unknowns) {
    return (echo.angleAt(unknowns, topKm + 10) - echo.angleAt(unknowns, topKm)) / 10;
  }

  private double most(double[] unknowns) {
    return FULLEST * radiansPerKm(unknowns) * (topKm - FOOT_KM);
  }

  /** Scales the density by a factor that sets in gradually below the zone's top. */
  private double[] turning(double[] unknowns, double wanted) {
    double[] heights = ionosphere.neHeights();
    double[] turned = unknowns.clone();
    for (int round = 0; round < REFINEMENTS; round++) {
      double before = rotation(turned);
      double[] probe = tilted(turned, heights, 0.01);
      double slope = StrictMath.log(rotation(probe) / before) / 0.01;
      double step = StrictMath.log(wanted / before) / slope;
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
