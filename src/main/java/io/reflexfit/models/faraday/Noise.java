package io.reflexfit.models.faraday;

import java.util.Arrays;

/**
 * The noise of a power profile: sigma is the whole power, sky included, over the root of the number
 * of pulses. What the settings leave unknown comes from the profile's own fourth differences.
 *
 * @param pulses NaN if unknown
 * @param size a factor on every sigma that this gives
 * @param correlation between adjacent gates, from the receiver
 * @param echoCorrelation how far the echo's own fluctuation is shared along the pulse, from 0 to 1
 */
record Noise(
    double pulses, double size, double correlation, double echoCorrelation, boolean subtracted) {
  private static final int LEVEL_GATES = 2;
  private static final int BLOCK_GATES = 25;

  /** A difference beyond this many sigmas is a stray echo's edge, not noise. */
  private static final double CLIP_SIGMAS = 4;

  private static final double MEDIAN_OF_SIZE = 0.6745;

  /**
   * Each gate's sigma, and its local mean power with any subtracted sky put back.
   *
   * @param sigma empty if there are too few gates to estimate it
   */
  record Sizes(double[] sigma, double[] level) {}

  /** {@code byLag} is the correlation of the sky's noise, from a lag of 0 gates on. */
  Sizes sizes(double[] power, double[] byLag) {
    double[] level = level(power);
    double share = 1 / Math.sqrt(pulses);
    double sky = 0;
    if (subtracted || Double.isNaN(pulses)) {
      double[] differences = differences(power, byLag);
      if (Arrays.stream(differences).filter(Double::isFinite).count() < BLOCK_GATES) {
        return new Sizes(new double[0], level);
      }
      sky = subtracted ? sky(level, differences) : 0;
      share = Double.isNaN(pulses) ? share(level, differences, sky) : share;
    }
    for (int i = 0; subtracted && i < level.length; i++) {
      level[i] = Math.max(0, level[i]) + sky;
    }
    double[] sigma = new double[level.length];
    double factor = size * share;
    for (int i = 0; i < level.length; i++) {
      sigma[i] = factor * level[i];
    }
    return new Sizes(sigma, level);
  }

  /** The local mean. A gate's own value as its level would give low values too much weight. */
  private static double[] level(double[] power) {
    double[] level = new double[power.length];
    for (int i = LEVEL_GATES; i < power.length - LEVEL_GATES; i++) {
      level[i] = 0.2 * (power[i - 2] + power[i - 1] + power[i] + power[i + 1] + power[i + 2]);
    }
    for (int i = 0; i < power.length; i++) {
      if (i < LEVEL_GATES || i >= power.length - LEVEL_GATES || Double.isNaN(level[i])) {
        level[i] = levelBesideGap(power, i);
      }
    }
    return level;
  }

  private static double levelBesideGap(double[] power, int gate) {
    double sum = 0;
    int count = 0;
    for (int j = Math.max(0, gate - LEVEL_GATES);
        j <= Math.min(power.length - 1, gate + LEVEL_GATES);
        j++) {
      if (!Double.isNaN(power[j])) {
        sum += power[j];
        count++;
      }
    }
    return sum / count;
  }

  /** Fourth differences, scaled to the noise's own variance. NaN beside a gap or an end. */
  private static double[] differences(double[] p, double[] c) {
    double scale = 1 / Math.sqrt(70 - 112 * c[1] + 56 * c[2] - 16 * c[3] + 2 * c[4]);
    double[] differences = new double[p.length];
    Arrays.setAll(
        differences,
        i ->
            i < 2 || i + 2 >= p.length
                ? Double.NaN
                : scale * (p[i - 2] + p[i + 2] - 4 * (p[i - 1] + p[i + 1]) + 6 * p[i]));
    return differences;
  }

  /** Sigma over the whole power: a root mean square, clipped by way of the median. */
  private static double share(double[] level, double[] differences, double sky) {
    double[] sizes = new double[level.length];
    Arrays.setAll(sizes, i -> Math.abs(differences[i]) / (Math.max(0, level[i]) + sky));
    double[] sorted = Arrays.stream(sizes).filter(Double::isFinite).sorted().toArray();
    double clip = sorted.length == 0 ? 0 : CLIP_SIGMAS * sorted[sorted.length / 2] / MEDIAN_OF_SIZE;
    return Math.sqrt(
        Arrays.stream(sorted)
            .filter(size -> size <= clip)
            .map(size -> size * size)
            .average()
            .orElse(0));
  }

  /** The sky power that was subtracted: the one that makes the noise proportional to the power. */
  private double sky(double[] level, double[] differences) {
    double[] sizes =
        Arrays.stream(differences).filter(Double::isFinite).map(Math::abs).sorted().toArray();
    double typical = sizes[sizes.length / 2] / MEDIAN_OF_SIZE;
    if (Double.isNaN(pulses)) {
      return likeliestSky(level, differences, typical);
    }
    double sky = typical * Math.sqrt(pulses);
    for (int round = 0; round < 6 && sky > 0; round++) {
      sky *= share(level, differences, sky) * Math.sqrt(pulses);
    }
    return sky;
  }

  private static double likeliestSky(double[] level, double[] differences, double typical) {
    double best = typical;
    double least = Double.POSITIVE_INFINITY;
    for (double sky = typical; sky < 1000 * typical; sky *= 1.25) {
      double logs = 0;
      double squares = 0;
      int count = 0;
      for (int i = 0; i < level.length; i++) {
        if (Double.isFinite(differences[i])) {
          double whole = Math.max(0, level[i]) + sky;
          logs += Math.log(whole);
          squares += differences[i] * differences[i] / (whole * whole);
          count++;
        }
      }
      double misfit = 2 * logs + count * Math.log(squares);
      best = misfit < least ? sky : best;
      least = Math.min(least, misfit);
    }
    return best;
  }
}
