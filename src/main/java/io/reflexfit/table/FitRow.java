package io.reflexfit.table;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema;
import java.util.Map;

/** A fit as the tables hold it, with the id of the settings that made it. */
@Internal
public record FitRow(Fit fit, String settingsId) {
  private static final double[] NO_POINTS = {};

  /** What a stored row keeps of its observation: no data. */
  static Observation identity(String id, long time, Map<String, String> labels) {
    Observation observation = Observation.of(id, NO_POINTS, NO_POINTS);
    observation = time == Period.UNTIMED ? observation : observation.withTime(Period.instant(time));
    for (Map.Entry<String, String> label : labels.entrySet()) {
      observation = observation.withLabel(label.getKey(), label.getValue());
    }
    return observation;
  }

  /** This row, able to give its data and its curve from a new fit of the same observation. */
  public FitRow withCurveOf(Fit fresh, Schema schema) {
    return new FitRow(
        new Fit(
            fresh.observation(),
            schema,
            fit.outcome(),
            fit.numbers(),
            fit.flags(),
            fit.profiles(),
            fresh::curve),
        settingsId);
  }
}
