package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import java.util.Optional;

/** One curve of a joint problem. The search implements it, so that this package needs none. */
@Internal
public interface Member {
  Observation observation();

  /** Its solution when it was fitted alone, as a whole vector; empty if it had none. */
  double[] alone();

  /** The misfit there; NaN if there was none, or that fit was in doubt. */
  double aloneRss();

  boolean absolute();

  /**
   * Its best fit near where it last was, with these shared values and this prior.
   *
   * @param thorough whether to search for other valleys too
   */
  Profile fit(double[] shared, Penalty prior, boolean thorough);

  /** The residuals at a solution, and their slopes by these unknowns and by its other own ones. */
  Linearisation linearised(Profile at, Penalty prior, int[] common);

  /**
   * How the model's curvature shifts each residual, on average, as the curve's own unknowns scatter
   * by their errors. {@code unit} is one of chi-square in its cost. Empty if that cannot be said.
   */
  default Optional<double[]> bending(Profile at, Penalty prior, double unit) {
    return Optional.empty();
  }
}
