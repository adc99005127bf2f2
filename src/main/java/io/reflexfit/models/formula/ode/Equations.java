package io.reflexfit.models.formula.ode;

import io.reflexfit.Internal;

/**
 * An ODE whose vector holds the states, and then one block of their derivatives for each parameter.
 * So every block has the states' own Jacobian, and depends on no other block but theirs.
 */
@Internal
public interface Equations {
  void rates(double x, double[] y, double[] rates);

  /** Adds the derivative of rate i by state j to {@code byState[i][j]}, and that by x likewise. */
  void linearise(double x, double[] y, double[][] byState, double[] byX);

  /**
   * Does what a {@link Stepper} does, if it has a quicker way. That way may give NaN where the
   * careful one does not.
   */
  boolean quickStep(Tableau method, double x, double h, double[] y, double[] out);
}
