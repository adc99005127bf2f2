package io.reflexfit.models.faraday;

import io.reflexfit.problem.Observation;
import java.util.stream.IntStream;

/**
 * Finds a sporadic E layer. It is far thinner than the splines can follow, so it echoes the pulse
 * itself, and the power drops in a step where the pulse leaves it. It hardly turns the wave.
 */
final class SporadicE {
  private static final double LOWEST_KM = 92;
  private static final double HIGHEST_KM = 130;

  /** The layer's own thickness and the receiver's filter spread the step over about this. */
  private static final double STEP_KM = 4.5;

  private static final double STEP_SIGMAS = 3.7;
  private static final int[] NONE = {};

  private SporadicE() {}

  /** The gates of one channel that see such a layer. */
  static int[] gates(Observation gates, Beam beam) {
    double[] x = gates.x();
    double[] y = gates.y();
    double[] sigma = gates.sigma().orElseThrow();
    int span = Math.max(1, (int) Math.round(STEP_KM / Gates.spacingKm(gates)));
    double halfKm = beam.pulse().widthKm() / 2;
    double highest = STEP_SIGMAS;
    int edge = -1;
    for (int i = span; i + 2 * span < y.length; i++) {
      double layerKm = beam.gateHeightKm((x[i] + x[i + span]) / 2 - halfKm);
      if (layerKm > HIGHEST_KM) {
        break;
      }
      // A third difference, which is blind to the slope and the curvature of the regular E layer.
      double drop = 3 * (y[i] - y[i + span]) - (y[i - span] - y[i + 2 * span]);
      double sigmas = drop / (Math.sqrt(5) * (sigma[i] + sigma[i + span]));
      if (layerKm > LOWEST_KM && sigmas > highest) {
        highest = sigmas;
        edge = i;
      }
    }
    if (edge < 0) {
      return NONE;
    }
    double fromKm = x[edge] - 2 * halfKm - STEP_KM;
    double toKm = x[edge + span] + STEP_KM + (beam.pulse().isCoded() ? halfKm : 0);
    return IntStream.range(0, x.length).filter(i -> x[i] >= fromKm && x[i] <= toKm).toArray();
  }
}
