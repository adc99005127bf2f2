package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Sums;

/**
 * What a fit owes to the curves that it shares parameters or a population with.
 *
 * @param responses for each shared value, how the whole vector of unknowns follows it
 * @param covariance of those values, row by row; NaN where one is undetermined
 * @param variance of the noise, as all the curves show it; NaN to take the curve's own
 */
@Internal
public record Inheritance(double[][] responses, double[] covariance, double variance) {
  public static final Inheritance NONE =
      new Inheritance(new double[0][], new double[0], Double.NaN);

  /** What the shared values add to the covariance of two quantities. */
  double between(double[] gradient, double[] other) {
    double sum = 0;
    for (int a = 0; a < responses.length; a++) {
      for (int b = 0; b < responses.length; b++) {
        double weight =
            Sums.dot(gradient, responses[a], gradient.length)
                * Sums.dot(other, responses[b], other.length);
        sum += weight == 0 ? 0 : weight * covariance[a * responses.length + b];
      }
    }
    return sum;
  }

  /** What they add to the variance of one row's value. */
  double along(BandedRows rows, int row) {
    if (responses.length == 0) {
      return 0;
    }
    double[] gradient = new double[responses[0].length];
    rows.addRow(row, 1, gradient);
    return between(gradient, gradient);
  }

  public boolean moves(double[] gradient) {
    for (double[] response : responses) {
      if (Sums.dot(gradient, response, gradient.length) != 0) {
        return true;
      }
    }
    return false;
  }
}
