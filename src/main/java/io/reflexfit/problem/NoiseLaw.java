package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.Optional;

/**
 * Noise whose size follows the fitted value. A point's cost is its deviance, 2 ∫ (y - t) / σ(t)² dt
 * from the fitted value to y, whose minimum is free of the bias that weights from y or from the
 * fitted value bring. For counts, σ² = t, and that is the Poisson likelihood.
 */
@Internal
public interface NoiseLaw {
  /**
   * The observation with this noise and a rough sigma from y, which is all that a scan's grids
   * need. It has a defect if the noise cannot have given it.
   */
  Observation weigh(Observation observation);

  /** For an observation that was {@linkplain #weigh weighed}, or some of its points. */
  AtPoints on(Observation observation);

  /** The noise at each point of one observation. */
  @Internal
  interface AtPoints {
    double sigma(int i, double fitted);

    /** The root of the deviance, with the sign of {@code fitted - y}. */
    double residual(int i, double fitted);

    /** The derivative of that residual by the fitted value. */
    double slope(int i, double fitted, double residual);

    /** A residual that is standard normal if the model is right, for tests of the fit. */
    double score(int i, double fitted);

    /** Minus twice the logarithm of the point's likelihood, if its noise is as stated. */
    double surprise(int i, double fitted);

    /** Why the point cannot have come from this fitted value, if so. */
    default Optional<String> objection(int i, double fitted) {
      return Optional.empty();
    }
  }
}
