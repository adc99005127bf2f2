package io.reflexfit.search;

import io.reflexfit.descent.Solution;
import io.reflexfit.errors.Covariance;
import io.reflexfit.joint.Smoothing;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An observation's own fit, calibrated but not yet smoothed.
 *
 * @param residuals the data's weighted ones, if they are at hand
 */
record Settled(
    Subject subject,
    Objective objective,
    Solution solution,
    Covariance covariance,
    Status status,
    String message,
    String origin,
    Effort effort,
    long millis,
    double @Nullable [] residuals)
    implements Smoothing.Member {

  /** The same solution as a poor fit, for this reason. */
  Settled refused(String reason) {
    return new Settled(
        subject,
        objective,
        solution,
        covariance,
        Status.POOR_FIT,
        reason,
        origin,
        effort,
        millis,
        residuals);
  }

  /** The solution as a whole vector. */
  double[] unknowns() {
    return objective.whole(solution.point());
  }

  /**
   * How the whole vector follows a change in a value that was held.
   *
   * @param columns the residuals' slopes by the free unknowns
   * @param slope and by that value
   */
  double[] response(double[][] columns, double[] slope, double change) {
    int[] free = objective.unknowns().free();
    double[] overlaps = new double[free.length];
    Arrays.setAll(overlaps, k -> Sums.dot(columns[k], slope, slope.length));
    double[] response = new double[subject.start().length];
    for (int k = 0; k < free.length; k++) {
      response[free[k]] = -change * covariance.inverse().rowTimes(k, overlaps);
    }
    return response;
  }

  /** The objective's rise from this solution to another point, by its curvature. */
  double distanceTo(double[] point) {
    double[] difference = point.clone();
    for (int k = 0; k < difference.length; k++) {
      difference[k] -= solution.point()[k];
    }
    return Covariance.form(difference, covariance.curvature(), difference) / chi2Unit();
  }

  @Override
  public double chi2Unit() {
    return subject.absolute() ? 1 : solution.cost() / ChiSquare.freedom(objective);
  }
}
