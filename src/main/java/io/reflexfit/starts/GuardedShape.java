package io.reflexfit.starts;

import io.reflexfit.problem.Forward;
import io.reflexfit.problem.ModelFailure;

/** A model's shape, whose exceptions count as the model's failure. */
record GuardedShape(Forward.WithShape shape) implements Forward.WithShape {
  @Override
  public void predict(double[] unknowns, double[] predicted) {
    ModelFailure.run("Forward.predict", () -> shape.predict(unknowns, predicted));
  }

  @Override
  public Object geometry() {
    return ModelFailure.call("Forward.geometry", shape::geometry);
  }

  @Override
  public double scale(double[] unknowns) {
    return ModelFailure.call("Forward.scale", () -> shape.scale(unknowns));
  }

  @Override
  public double[] rescaled(double[] unknowns, double scale, double offset) {
    return ModelFailure.call("Forward.rescaled", () -> shape.rescaled(unknowns, scale, offset));
  }
}
