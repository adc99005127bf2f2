package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.ChiSquare;
import java.io.Serializable;
import org.ejml.data.DMatrixRMaj;

/**
 * How some parameters vary and covary among a group's curves; the lognormal ones by their
 * logarithms.
 *
 * @param covariance row by row
 * @param meanCovariance what the curves leave uncertain of the mean
 * @param variance of the noise, for curves without a trusted sigma
 * @param curves how many it was learned from
 */
@Internal
public record PopulationPrior(
    double[] mean, double[] covariance, double[] meanCovariance, double variance, long curves)
    implements Serializable {
  /** An unusual curve gets a prior this many times wider, which hardly pulls it. */
  private static final double WIDENING = 10;

  /** A normal deviate that chance exceeds once in a thousand times. */
  private static final double UNUSUAL_DEVIATE = 3.09;

  /** A curve's fit under the prior that suits it. */
  @Internal
  public record Placing(Profile profile, Penalty prior, boolean unusual) {}

  /**
   * The prior, in units of chi-square. It is wider than the population by the error of its
   * covariance, so that few curves, or noisy ones, cannot make it falsely narrow.
   */
  public Penalty penalty(int[] indices) {
    int size = mean.length;
    DMatrixRMaj spread =
        Symmetric.plus(
            DMatrixRMaj.wrap(size, size, covariance),
            Math.sqrt(2.0 * curves),
            DMatrixRMaj.wrap(size, size, meanCovariance));
    return penalty(indices, mean, Symmetric.inverse(spread));
  }

  static Penalty penalty(int[] indices, double[] mean, DMatrixRMaj precision) {
    Penalty penalty = Penalty.none();
    DMatrixRMaj root = Symmetric.root(precision).orElseGet(() -> new DMatrixRMaj(0, 0));
    double[] targets = Symmetric.times(root, mean);
    for (int row = 0; row < root.numRows; row++) {
      double[] weights = new double[indices[indices.length - 1] + 1];
      for (int k = 0; k < indices.length; k++) {
        weights[indices[k]] = root.get(row, k);
      }
      penalty = penalty.plus(Penalty.linear(weights, targets[row], 1));
    }
    return penalty;
  }

  /**
   * Fits a curve under a prior, or under a much wider one if the first costs it more than chance
   * explains. {@code unit} is one of chi-square in the curve's cost, and the prior is in those.
   */
  public static Placing place(Member member, double[] shared, Penalty prior, double unit) {
    Profile held = member.fit(shared, prior, false);
    double most = unit * ChiSquare.quantile(prior.size(), UNUSUAL_DEVIATE);
    if (prior.size() == 0 || held.cost() <= most) {
      return new Placing(held, prior, false);
    }
    Penalty wide = prior.times(1 / (WIDENING * WIDENING));
    Profile free = member.fit(shared, wide, false);
    if (!(free.rss() - member.aloneRss() < unit)) {
      free = member.fit(shared, wide, true);
    }
    if (held.cost() - free.cost() > most) {
      held = member.fit(shared, prior, true);
    }
    return held.cost() - free.cost() > most
        ? new Placing(free, wide, true)
        : new Placing(held, prior, false);
  }
}
