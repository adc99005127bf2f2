package io.reflexfit.descent.damped;

import io.reflexfit.descent.Vectors;
import io.reflexfit.problem.Objective;
import java.util.Arrays;

/** A position with its linearisation, from which a {@link StepRule} takes the next step. */
final class Iterate {
  private static final double ROUNDING = 1e-15;

  final Objective objective;
  final Position position;
  final Linearization linear;

  /** The diagonal D by which steps are measured. */
  final double[] scale;

  private final DampedSolver solver;
  private final double tolerance;

  /** If {@code scaled}, each unknown is measured by its own size, and otherwise as it is. */
  Iterate(
      Objective objective,
      Position position,
      Linearization linear,
      boolean scaled,
      double tolerance) {
    this.objective = objective;
    this.position = position;
    this.linear = linear;
    this.tolerance = tolerance;
    solver = new DampedSolver(linear);
    scale = new double[linear.size];
    Arrays.setAll(scale, k -> scaled ? 1 / Vectors.size(objective, position.point(), k) : 1);
  }

  /** The step that solves (JᵀJ + μD²) s = -Jᵀr within the bounds. */
  double[] damped(double mu) {
    double[] step = new double[linear.size];
    solver.damped(objective, position.point(), scale, mu, step);
    return step;
  }

  Position after(double[] step) {
    return position.moved(objective, step);
  }

  /** Whether a step promises less than the tolerance, or is lost in the rounding of the point. */
  boolean isNegligible(double[] step) {
    boolean moves = false;
    for (int k = 0; k < step.length; k++) {
      moves |= Math.abs(step[k]) > ROUNDING * Math.abs(position.point()[k]);
    }
    return !(moves && linear.gain(step) > Math.max(tolerance, ROUNDING) * position.cost());
  }
}
