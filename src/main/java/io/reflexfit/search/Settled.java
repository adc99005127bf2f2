package io.reflexfit.search;

import io.reflexfit.descent.Solution;
import io.reflexfit.problem.Objective;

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
    long millis) {

  /** The objective's rise from this solution to another point, by its curvature. */
  double distanceTo(double[] point) {
    double[] difference = point.clone();
    for (int k = 0; k < difference.length; k++) {
      difference[k] -= solution.point()[k];
    }
    return Covariance.form(difference, covariance.curvature(), difference) / chi2Unit();
  }

  boolean hasLabelsOf(Settled other) {
    return subject.observation().labels().equals(other.subject.observation().labels());
  }

  /** The cost that stands for one unit of chi-square. */
  double chi2Unit() {
    return subject.absolute() ? 1 : solution.cost() / Acceptance.freedom(objective);
  }
}
