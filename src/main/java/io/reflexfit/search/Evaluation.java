package io.reflexfit.search;

import io.reflexfit.problem.Observation;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What a fit can still work out from its model and its observation, on the thread that owns the
 * engine.
 */
interface Evaluation {
  Optional<Curve> curve(Observation given);

  /** See {@link Fit#predict(double[], Map)}. */
  Prediction predict(Observation given, double[] x, Map<String, double[]> columns);

  /** For a fit that has no solution, or that was read back without its model. */
  record Stored(Supplier<Optional<Curve>> kept) implements Evaluation {
    @Override
    public Optional<Curve> curve(Observation given) {
      return kept.get();
    }

    @Override
    public Prediction predict(Observation given, double[] x, Map<String, double[]> columns) {
      return Prediction.empty(x);
    }
  }
}
