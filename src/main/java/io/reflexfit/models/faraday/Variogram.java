package io.reflexfit.models.faraday;

import io.reflexfit.problem.Apparatus.Estimate;
import io.reflexfit.problem.Observation;
import java.util.Arrays;
import java.util.Optional;

/**
 * The size and correlation of one channel's noise, from how its residuals differ between near
 * gates. Differences hardly see a smooth misfit, so a wrong profile does not pass for more noise.
 */
final class Variogram {
  private static final int[] LAGS = {1, 2, 4, 5};

  /** Gates are grouped by the share of their power that is echo. */
  private static final int GROUPS = 5;

  private static final int FEWEST_PAIRS = 30;

  /** Neighbouring differences share their gates, so this many count as one. */
  private static final double PAIRS_FOR_ONE = 2;

  private static final double NEGLIGIBLE_CLUTTER = 0.02;
  private static final double[] LEAST = {-0.5, 0};
  private static final double[] MOST = {0.94, 1};

  /** A factor on the stated sigma, and the two correlations of {@link Noise}. */
  record Found(Estimate size, Estimate correlation, Estimate echoCorrelation) {}

  private record Trial(double misfit, double lnVariance) {}

  private final Radar radar;
  private final double[][] halfSquares = new double[GROUPS][LAGS.length];
  private final int[][] pairs = new int[GROUPS][LAGS.length];
  private final double[] shares = new double[GROUPS];
  private final int[] gates = new int[GROUPS];
  private double gateKm = Double.NaN;

  Variogram(Radar radar) {
    this.radar = radar;
  }

  /**
   * Takes one fit in.
   *
   * @param read its gates as they were read, and cropped
   * @param residuals NaN where a gate was not used
   * @param echo what the fit ascribes to the ionosphere
   */
  void add(Observation read, double[] residuals, double[] echo) {
    gateKm = Double.isNaN(gateKm) ? Gates.spacingKm(read) : gateKm;
    if (Math.abs(Gates.spacingKm(read) / gateKm - 1) > 0.05) {
      return;
    }
    double[] power = read.y().clone();
    Arrays.setAll(power, i -> Double.isNaN(residuals[i]) ? Double.NaN : power[i]);
    Noise.Sizes sizes = radar.noise().sizes(power, radar.fluctuation(gateKm).ofSky());
    if (sizes.sigma().length == 0) {
      return;
    }
    double[] deviates = new double[power.length];
    for (int i = 0; i < power.length; i++) {
      boolean clear = radar.floor().clutterAt(read.x()[i] - read.x()[0]) < NEGLIGIBLE_CLUTTER;
      double sigma =
          read.sigma().isPresent()
              ? read.sigma().get()[i]
              : sizes.sigma()[i] / radar.noise().size();
      deviates[i] = clear ? residuals[i] / sigma : Double.NaN;
    }
    for (int i = 0; i + LAGS[LAGS.length - 1] < power.length; i++) {
      double share = Math.max(0, Math.min(0.999, echo[i + 1] / sizes.level()[i + 1]));
      if (!Double.isNaN(share + deviates[i])) {
        add(deviates, i, share);
      }
    }
  }

  private void add(double[] deviates, int gate, double share) {
    int group = (int) (share * GROUPS);
    shares[group] += share;
    gates[group]++;
    for (int l = 0; l < LAGS.length; l++) {
      double difference = deviates[gate + LAGS[l]] - deviates[gate];
      if (!Double.isNaN(difference)) {
        halfSquares[group][l] += difference * difference / 2;
        pairs[group][l]++;
      }
    }
  }

  /** Empty if too few gates were seen. */
  Optional<Found> found() {
    if (Arrays.stream(pairs).allMatch(counts -> counts[LAGS.length - 1] < FEWEST_PAIRS)) {
      return Optional.empty();
    }
    double[] best = {radar.noise().correlation(), radar.noise().echoCorrelation()};
    Trial least = trial(best);
    // A compass search, since there are only two unknowns and both have bounds.
    for (double step = 0.256; step > 0.001; ) {
      boolean moved = false;
      for (int way = 0; way < 4; way++) {
        double[] next = moved(best, way / 2, way % 2 == 0 ? step : -step);
        Trial trial = trial(next);
        if (trial.misfit() < least.misfit()) {
          best = next;
          least = trial;
          moved = true;
        }
      }
      step = moved ? step : step / 2;
    }
    double size = Math.exp(least.lnVariance() / 2);
    double ofSize = size / Math.sqrt(Arrays.stream(gates).sum());
    return Double.isFinite(least.misfit()) && size > 0
        ? Optional.of(new Found(new Estimate(size, ofSize), estimate(best, 0), estimate(best, 1)))
        : Optional.empty();
  }

  private static double[] moved(double[] from, int k, double step) {
    double[] moved = from.clone();
    moved[k] = Math.max(LEAST[k], Math.min(MOST[k], Math.rint(1000 * (from[k] + step)) / 1000));
    return moved;
  }

  private Estimate estimate(double[] best, int k) {
    double step = k == 0 ? 0.02 : 0.3;
    double rise =
        Math.max(trial(moved(best, k, step)).misfit(), trial(moved(best, k, -step)).misfit())
            - trial(best).misfit();
    return new Estimate(best[k], rise > 0 ? step / Math.sqrt(rise) : Double.POSITIVE_INFINITY);
  }

  /** The chi-square of these correlations, at the variance that suits them best. */
  private Trial trial(double[] correlations) {
    Fluctuation shared =
        new Fluctuation(radar.beam().pulse(), correlations[0], correlations[1], gateKm);
    double weight = 0;
    double sum = 0;
    double squares = 0;
    for (int group = 0; group < GROUPS; group++) {
      for (int l = 0; l < LAGS.length; l++) {
        if (pairs[group][l] >= FEWEST_PAIRS) {
          double expected = 1 - shared.at(LAGS[l], shares[group] / gates[group]);
          double off = StrictMath.log(halfSquares[group][l] / pairs[group][l] / expected);
          double own = pairs[group][l] / (2 * PAIRS_FOR_ONE);
          weight += own;
          sum += own * off;
          squares += own * off * off;
        }
      }
    }
    return new Trial(squares - sum * sum / weight, sum / weight);
  }
}
