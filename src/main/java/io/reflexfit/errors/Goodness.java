package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Deviance;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.ResidualTests;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * How well a fit explains its data, in the figures that every model has.
 *
 * @param freedom the points less the unknowns that the data determine
 * @param aic Akaike's criterion as R counts it, where unknown noise is one more parameter
 * @param flat whether the fit is not significantly better than a constant
 * @param structured whether the residuals are not noise
 */
@Internal
public record Goodness(
    int points, double freedom, double r2, double aic, boolean flat, boolean structured) {
  /** A normal deviate that chance exceeds once in 100 times. */
  private static final double SIGNIFICANT = 2.326;

  /** And once in 1,000. */
  private static final double ALIKE = 3.09;

  /** From so many degrees of freedom on, an F above this is significant however many were added. */
  private static final double PLAIN_FREEDOM = 5;

  private static final double PLAIN_RATIO = 50;

  /** Fitting takes the smooth part out of noise, so its neighbours seem unlike, up to this much. */
  private static final double MOST_WHITENED = 0.25;

  private static final double LOG_OF_TWO_PI = Math.log(2 * Math.PI);

  /**
   * For the weighted residuals at a point, and their {@linkplain Objective#scores scores}. If the
   * sigma is {@code absolute}, the noise is known.
   */
  public static Goodness of(
      Objective objective,
      double[] point,
      double[] residuals,
      double[] scores,
      double freedom,
      boolean absolute) {
    int points = objective.whitening().used();
    double determined = points - freedom;
    double rss = Sums.squares(residuals);
    double variation = objective.variation();
    double rounding = ResidualTests.rounding(objective);
    Deviance noise = objective.deviance().orElse(null);
    double chi2 = noise == null ? rss : Sums.squares(scores);
    double ofWidths =
        noise == null
            ? points * LOG_OF_TWO_PI - 2 * logOfProduct(objective.whitening().weights())
            : noise.surprise(objective.fitted(point)) - chi2;
    // Unknown noise is scaled to its best size, and counts as a parameter.
    double aic =
        ofWidths + 2 * determined + (absolute ? chi2 : points * (Math.log(chi2 / points) + 1) + 2);
    double[] ordered = ResidualTests.inOrder(objective, scores);
    double left = ordered == residuals ? rss : Sums.squares(ordered);
    double gain =
        objective.isLeastSquares()
            ? variation - left
            : constantCost(objective) - cost(objective, residuals);
    double whitened = Math.min(MOST_WHITENED, determined / points) * Math.sqrt(points);
    return new Goodness(
        points,
        freedom,
        variation > rounding ? 1 - rss / variation : Double.NaN,
        Double.isFinite(aic) ? aic : Double.NaN,
        gain <= rounding || isChance(gain, Math.max(1, determined - 1), left, freedom, absolute),
        rss > rounding
            && (ResidualTests.likeness(ordered, left) + whitened > ALIKE
                || ResidualTests.haveRun(ordered)));
  }

  /** The cost of the constant that fits best under the objective's loss, or a little more. */
  public static double constantCost(Objective objective) {
    if (objective.loss().isSquared()) {
      return objective.variation();
    }
    double cost = cost(objective, ResidualTests.aboutMean(objective));
    double[] y =
        DoubleStream.of(objective.observation().y()).filter(Double::isFinite).sorted().toArray();
    double[] residuals = new double[objective.pointCount()];
    Arrays.fill(residuals, y[y.length / 2]);
    objective.residualsOf(residuals, residuals);
    double ofMedian = cost(objective, residuals);
    return ofMedian < cost ? ofMedian : cost;
  }

  /** The cost of weighted residuals under the objective's loss. */
  public static double cost(Objective objective, double[] residuals) {
    if (objective.loss().isSquared()) {
      return Sums.squares(residuals);
    }
    double cost = 0;
    for (double residual : residuals) {
      double softened = objective.loss().soften(residual);
      cost += softened * softened;
    }
    return cost;
  }

  /** The F test, or the chi-square test where the noise is known, by Paulson's cube roots. */
  private static boolean isChance(
      double gain, double added, double left, double freedom, boolean absolute) {
    if (!absolute && (freedom < 0.5 || left == 0)) {
      return false;
    }
    double ratio = gain / added / (absolute ? 1 : left / freedom);
    if (ratio > PLAIN_RATIO && freedom >= PLAIN_FREEDOM) {
      return false;
    }
    double root = Math.cbrt(ratio);
    double above = 2 / (9 * added);
    double below = absolute ? 0 : 2 / (9 * freedom);
    double deviate = ((1 - below) * root - (1 - above)) / Math.sqrt(below * root * root + above);
    // The correction for very few degrees of freedom.
    double square = deviate * deviate;
    return deviate * (absolute ? 1 : 1 + 0.08 * square * square / (freedom * freedom * freedom))
        < SIGNIFICANT;
  }

  /** Of the weights that are not 0, with one logarithm for many of them. */
  private static double logOfProduct(double[] weights) {
    double sum = 0;
    double product = 1;
    for (double weight : weights) {
      product *= weight == 0 ? 1 : weight;
      if (!(product > 1e-150 && product < 1e150)) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return product == 1 ? sum : sum + Math.log(product);
  }
}
