package io.reflexfit.problem;

import io.reflexfit.numeric.Sums;

/** The Jacobian of a model that gives none. */
final class FiniteDifferences {
  /** Below this share of its typical size, a value is too near 0 to set its own step. */
  private static final double NEAR_ZERO = 1e-3;

  /** A step should change the residuals by a share of their scale between these two. */
  private static final double LEAST_CHANGE = 1e-8;

  private static final double MOST_CHANGE = 3e-3;

  private FiniteDifferences() {}

  /** Central differences; one-sided at a bound, or where the model fails on one side. */
  static void jacobian(
      Objective objective, double[] point, double relativeStep, double[][] columns) {
    double[] moved = point.clone();
    double[] above = new double[objective.residualCount()];
    double data = objective.dataSquares();
    for (int k = 0; k < point.length; k++) {
      double own = relativeStep * Math.abs(point[k]);
      double least = relativeStep * NEAR_ZERO * objective.typical(k);
      double step = own > 0 ? own : least;
      double change = difference(objective, moved, k, step, above, columns[k]);
      double share = change / Math.sqrt(Math.max(data, Sums.squares(above)));
      // A value far below its start may be nearly 0, or only in other units. One far above its
      // own scale, such as a date, needs a finer step than its size suggests.
      if (step < least && !(share > LEAST_CHANGE)) {
        difference(objective, moved, k, least, above, columns[k]);
      } else if (share > MOST_CHANGE && data > 0) {
        difference(objective, moved, k, step * MOST_CHANGE / 100 / share, above, columns[k]);
      }
    }
  }

  /** Writes one column, and returns the length of the change in the residuals that gave it. */
  private static double difference(
      Objective objective, double[] point, int k, double step, double[] above, double[] column) {
    double high =
        evaluate(objective, point, k, Math.min(objective.upper(k), point[k] + step), above);
    double low =
        evaluate(objective, point, k, Math.max(objective.lower(k), point[k] - step), column);
    for (int i = 0; i < above.length; i++) {
      column[i] = (above[i] - column[i]) / (high - low);
    }
    return (high - low) * Math.sqrt(Sums.dot(column, column, above.length));
  }

  /** Returns the value of unknown k at which the residuals were taken. */
  private static double evaluate(
      Objective objective, double[] point, int k, double value, double[] residuals) {
    double centre = point[k];
    point[k] = value;
    boolean finite = Double.isFinite(objective.residuals(point, residuals));
    point[k] = centre;
    if (!finite) {
      objective.residuals(point, residuals);
    }
    return finite ? value : centre;
  }
}
