package io.reflexfit.search;

import io.reflexfit.errors.Covariance;
import io.reflexfit.joint.Calibration;
import io.reflexfit.joint.Reading;
import io.reflexfit.problem.Observation;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Setup;
import java.util.Arrays;

/** Takes readings of the drifting parameters from finished searches. */
final class Readings {
  private Readings() {}

  /** The reading of an accepted fit, with the belief that it was fitted under taken out again. */
  static Reading of(Search search, Effort effort) {
    Attempt best = search.best();
    Setup setup = search.subject().setup();
    Observation observation = search.subject().observation();
    if (setup.drifting().length == 0) {
      return Reading.silent(observation);
    }
    double scale =
        search.subject().absolute() ? 1 : best.rss() / ChiSquare.freedom(best.objective());
    boolean vouches =
        setup.guide().calibrates(best.unknowns(), observation)
            || search.tools().known().rounds(observation) > 0;
    double[] values = new double[setup.drifting().length];
    double[] sigmas = new double[values.length];
    for (int d = 0; d < values.length; d++) {
      int index = setup.drifting()[d];
      int k = Arrays.binarySearch(setup.unknowns().free(), index);
      double variance =
          Covariance.varianceOf(k, best.objective(), best.solution(), search.tools().cholesky());
      Calibration.Level own = search.belief().takenFrom(d, best.unknowns()[index], variance);
      values[d] = own.value();
      sigmas[d] = Math.sqrt(scale) * own.sigma();
      if (!(vouches
          && sigmas[d] <= setup.unknowns().get(index).drift().orElseThrow().determinedWithin())) {
        sigmas[d] = Double.POSITIVE_INFINITY;
      }
    }
    effort.collect(best.objective());
    return new Reading(Reading.millisOf(observation), values, sigmas);
  }
}
