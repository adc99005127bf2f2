package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What a fit's weighted residuals say of it, with no need of a sigma. */
@Internal
public final class ResidualTests {
  /** A misfit this small a share of the data's squares is rounding. */
  private static final double EXACT_SHARE = 1e-20;

  /** A run of residuals whose sum is this many of its standard errors is no noise. */
  private static final double RUN_SIGMAS = 5;

  private static final double USUAL_POINTS = 200;
  private static final int LONGEST_RUN = 16;

  private ResidualTests() {}

  /** The misfit at or below which a fit is exact, and no other can do better. */
  public static double rounding(Objective objective) {
    return EXACT_SHARE * objective.dataSquares();
  }

  /** The weighted residuals of the constant that fits best. */
  public static double[] aboutMean(Objective objective) {
    if (objective.deviance().isPresent()) {
      double[] level = new double[objective.pointCount()];
      Arrays.fill(
          level,
          DoubleStream.of(objective.observation().y())
              .filter(Double::isFinite)
              .average()
              .orElse(0));
      objective.residualsOf(level, level);
      if (Double.isFinite(Sums.squares(level))) {
        return level;
      }
    }
    double[] data = objective.whitening().offsets();
    double[] level = objective.whitening().constant();
    double mean = Sums.dot(level, data) / Sums.squares(level);
    for (int i = 0; i < level.length; i++) {
      level[i] = mean * level[i] - data[i];
    }
    return level;
  }

  /** How far a deviance lies above the chi-square that tests it. 0 under a known sigma. */
  public static double devianceExcess(Objective objective, double[] unknowns) {
    if (objective.deviance().isEmpty()) {
      return 0;
    }
    double[] point = objective.point(unknowns);
    double[] residuals = new double[objective.pointCount()];
    objective.rawResiduals(point, residuals);
    double excess = Sums.squares(residuals) - Sums.squares(objective.scores(point, residuals));
    return Double.isFinite(excess) ? excess : 0;
  }

  /** The weighted sum of squares of the data about their mean. */
  static double variation(Objective objective) {
    if (objective.whitening().correlated() || objective.deviance().isPresent()) {
      return Sums.squares(aboutMean(objective));
    }
    double[] data = objective.whitening().offsets();
    double[] weights = objective.whitening().weights();
    double mean = Sums.dot(weights, data) / Sums.squares(weights);
    double sum = 0;
    for (int i = 0; i < data.length; i++) {
      double residual = mean * weights[i] - data[i];
      sum += residual * residual;
    }
    return sum;
  }

  /**
   * Each series of residuals in the order of x, as the loss counts them. It may be the same array.
   */
  public static double[] inOrder(Objective objective, double[] residuals) {
    double[] x = objective.observation().x();
    boolean rising = true;
    boolean falling = true;
    for (int i = 1; i < x.length; i++) {
      rising &= !(x[i] < x[i - 1]);
      falling &= !(x[i] > x[i - 1]);
    }
    if ((rising || falling) && objective.loss().isSquared()) {
      return residuals;
    }
    List<String> series = ComplexData.seriesOf(objective.observation());
    Comparator<Integer> bySeries = Comparator.comparing(i -> series.isEmpty() ? "" : series.get(i));
    return IntStream.range(0, x.length)
        .boxed()
        .sorted(bySeries.thenComparingDouble(i -> x[i]))
        .mapToDouble(i -> objective.loss().soften(residuals[i]))
        .toArray();
  }

  /**
   * The correlation of neighbours, in its own standard errors. A wrong curve leaves part of the
   * signal behind, so neighbouring residuals are alike.
   */
  public static double likeness(double[] residuals) {
    return likeness(residuals, Sums.squares(residuals));
  }

  /** The same, given the sum of their squares. */
  public static double likeness(double[] residuals, double squares) {
    double lagged = 0;
    for (int i = 1; i < residuals.length; i++) {
      lagged += residuals[i] * residuals[i - 1];
    }
    return lagged == 0 ? 0 : lagged * Math.sqrt(residuals.length) / squares;
  }

  /**
   * Whether one residual, or a short run of them, stands out from the rest, as a missed line does.
   */
  public static boolean haveRun(double[] residuals) {
    if (residuals.length <= RUN_SIGMAS * RUN_SIGMAS) {
      return false;
    }
    // A longer curve gives chance more places.
    double chance =
        RUN_SIGMAS * RUN_SIGMAS + 2 * Math.log(Math.max(1, residuals.length / USUAL_POINTS));
    double limit = chance * Sums.squares(residuals) / residuals.length;
    double[] sums = residuals.clone();
    for (int run = 1; run <= LONGEST_RUN; run *= 2) {
      double most = limit * run;
      int i = 0;
      for (; i + 2 * run <= sums.length; i++) {
        if (sums[i] * sums[i] > most) {
          return true;
        }
        sums[i] += sums[i + run];
      }
      for (; i + run <= sums.length; i++) {
        if (sums[i] * sums[i] > most) {
          return true;
        }
      }
    }
    return false;
  }
}
