package io.reflexfit.search;

import io.reflexfit.descent.Solution;
import io.reflexfit.errors.Covariance;
import io.reflexfit.joint.Smoothing;
import io.reflexfit.problem.Objective;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Subject;

/** An observation's own fit, calibrated but not yet smoothed. */
record Settled(
    Subject subject,
    Objective objective,
    Solution solution,
    Covariance covariance,
    Status status,
    String message,
    String origin,
    Effort effort,
    long millis)
    implements Smoothing.Member {

  /** The same solution as a poor fit, for this reason. */
  Settled refused(String reason) {
    return new Settled(
        subject, objective, solution, covariance, Status.POOR_FIT, reason, origin, effort, millis);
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
