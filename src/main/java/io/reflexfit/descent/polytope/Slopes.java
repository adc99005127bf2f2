package io.reflexfit.descent.polytope;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Dense;
import io.reflexfit.problem.Objective;

/** The linear model that the residuals at a small simplex's vertices determine. */
@Internal
public interface Slopes {
  /** Evaluates a simplex with these edges. Returns false if the model fails at a vertex. */
  boolean measure(Objective objective, double[] point, double[] residuals, double[] edges);

  /** JᵀJ. */
  Dense curvature();

  /** Writes Jᵀr, for the residuals at any point nearby. */
  void gradient(double[] residuals, double[] gradient);

  /** Writes the best vertex, given the residuals that the simplex was measured against. */
  void bestVertex(double[] residuals, double[] out);
}
