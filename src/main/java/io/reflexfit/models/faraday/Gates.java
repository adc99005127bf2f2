package io.reflexfit.models.faraday;

import io.reflexfit.problem.Observation;
import java.util.Arrays;

/** Makes one channel's power ready to fit: the gates to use, a level floor, and the noise. */
final class Gates {
  private static final int FEWEST = 30;
  private static final int MOST = 100_000;

  /** A profile must reach from below the F2 peak to above it. */
  private static final double LEAST_SPAN_KM = 150;

  /** Clutter follows the terrain and the weather, and strays from its mean by about this share. */
  private static final double CLUTTER_SCATTER = 0.5;

  /** It does so alike over about this distance. */
  private static final double CLUTTER_PATCH_KM = 15;

  /** Clutter this many times the sky leaves nothing to learn of the echo beneath it. */
  private static final double SWAMPING = 3;

  private Gates() {}

  /** The gates from the radar's nearest range to the one that sees {@code topKm}, in order. */
  static Observation cropped(Observation observation, Radar radar, double topKm) {
    double[] gates = observation.x();
    double farthest = radar.beam().rangeKm(topKm) - radar.beam().leadKm();
    if (gates.length > 0
        && gates[0] >= radar.minRangeKm()
        && gates[gates.length - 1] <= farthest
        && isRising(gates)) {
      return observation;
    }
    int[] kept = new int[gates.length];
    int count = 0;
    boolean sorted = true;
    for (int i = 0; i < gates.length; i++) {
      if (gates[i] >= radar.minRangeKm() && gates[i] <= farthest) {
        sorted &= count == 0 || gates[i] >= gates[kept[count - 1]];
        kept[count++] = i;
      }
    }
    if (!sorted) {
      return observation.select(
          Arrays.stream(kept, 0, count)
              .boxed()
              .sorted((a, b) -> Double.compare(gates[a], gates[b]))
              .mapToInt(i -> i)
              .toArray());
    }
    return observation.select(Arrays.copyOf(kept, count));
  }

  private static boolean isRising(double[] gates) {
    int i = 1;
    while (i < gates.length && gates[i] >= gates[i - 1]) {
      i++;
    }
    return i == gates.length;
  }

  /** The mean distance between gates that are in order. */
  static double spacingKm(Observation observation) {
    double[] gates = observation.x();
    return (gates[gates.length - 1] - gates[0]) / (gates.length - 1);
  }

  /** Cropped gates with their noise, or else with a defect. */
  static Observation weighed(Observation cropped, Radar radar) {
    Noise noise = radar.noise();
    double[] power = cropped.y();
    boolean copied = false;
    int used = 0;
    int first = -1;
    int last = -1;
    for (int i = 0; i < power.length; i++) {
      // A power is above 0 until the sky is subtracted: anything else is a fill value.
      if (Double.isFinite(power[i]) && (power[i] > 0 || noise.subtracted())) {
        first = used++ == 0 ? i : first;
        last = i;
      } else {
        power = copied ? power : power.clone();
        copied = true;
        power[i] = Double.NaN;
      }
    }
    long negative =
        used == power.length ? 0 : Arrays.stream(cropped.y()).filter(value -> value < 0).count();
    if (!noise.subtracted() && negative > power.length / 20) {
      return cropped.withDefect(
          negative
              + " gates have a negative power; if the noise was subtracted, set faraday.noise-subtracted");
    }
    if (used < FEWEST || used > MOST || cropped.x()[last] - cropped.x()[first] < LEAST_SPAN_KM) {
      return cropped.withDefect(
          "%d gates have a usable power; a profile needs %d to %d, over at least %.0f km"
              .formatted(used, FEWEST, MOST, LEAST_SPAN_KM));
    }
    Fluctuation shared = radar.fluctuation(spacingKm(cropped));
    Noise.Sizes sizes = noise.sizes(power, shared.ofSky());
    double[] sigma = cropped.sigma().orElse(sizes.sigma());
    if (sigma.length == 0 || (cropped.sigma().isEmpty() && !(sigma[first] > 0))) {
      return cropped.withDefect(
          "the noise cannot be estimated: the power is constant, or too few gates are adjacent");
    }
    Observation plain = cropped.withY(power).withSigma(sigma).withCorrelation(noise.correlation());
    return shared.isPlain() && radar.floor().isFlat()
        ? plain
        : levelled(plain, sizes.level(), radar.floor(), shared);
  }

  /** Takes the floor's shape out, and gives each gate the noise of its echo and its clutter. */
  private static Observation levelled(
      Observation plain, double[] level, Floor floor, Fluctuation shared) {
    double[] gates = plain.x();
    double[] power = plain.y().clone();
    double[] sigma = plain.sigma().orElseThrow().clone();
    double[] correlations = new double[power.length];
    double sky = floor.sky(gates, level);
    double ofClutter = StrictMath.exp(-spacingKm(plain) / CLUTTER_PATCH_KM);
    for (int i = 0; i < power.length; i++) {
      double clutter = sky * floor.clutterAt(gates[i] - gates[0]);
      double excess = clutter + sky * floor.recoveryAt(gates[i]);
      power[i] -= excess;
      if (Double.isNaN(power[i]) || !(sigma[i] > 0)) {
        continue;
      }
      double echoShare = level[i] > 0 ? Math.max(0, 1 - (sky + excess) / level[i]) : 0;
      boolean swamped = clutter > SWAMPING * sky;
      double stray = swamped ? Math.max(clutter, level[i]) : CLUTTER_SCATTER * clutter;
      double variance = sigma[i] * sigma[i] + stray * stray;
      double strayShare = stray * stray / variance;
      double patchy = swamped ? 0 : ofClutter;
      double adjacent = (1 - strayShare) * shared.at(1, echoShare) + strayShare * patchy;
      double summed =
          (1 - strayShare) * shared.summed(echoShare) + strayShare * (1 + patchy) / (1 - patchy);
      correlations[i] = Fluctuation.equivalent(adjacent, summed);
      sigma[i] = Math.sqrt(variance * Fluctuation.varianceFactor(adjacent, correlations[i]));
    }
    return plain.withY(power).withSigma(sigma).withCorrelations(correlations);
  }
}
