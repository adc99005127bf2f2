package io.reflexfit.descent.damped;

import io.reflexfit.Internal;
import io.reflexfit.descent.Vectors;
import io.reflexfit.problem.Objective;

/** A point with its residuals. The cost is infinite where the model fails. */
@Internal
public record Position(double[] point, double[] residuals, double cost) {
  /** Evaluates the nearest point within the bounds. */
  public static Position at(Objective objective, double[] point) {
    double[] inside = point.clone();
    objective.clamp(inside);
    double[] residuals = new double[objective.residualCount()];
    return new Position(inside, residuals, objective.residuals(inside, residuals));
  }

  Position moved(Objective objective, double[] step) {
    double[] moved = new double[point.length];
    Vectors.move(objective, point, step, moved);
    return at(objective, moved);
  }

  /** The one of lower cost, and this one on a tie. */
  Position orBetter(Position other) {
    return other.cost < cost ? other : this;
  }
}
