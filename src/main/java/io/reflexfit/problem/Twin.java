package io.reflexfit.problem;

import io.reflexfit.Internal;

/**
 * A start that the data can hardly tell from a solution.
 *
 * @param beyondPriors whether it is of a kind that the model's priors wrongly take for unlikely, so
 *     that only the data can rule it out
 */
@Internal
public record Twin(double[] unknowns, boolean beyondPriors) {}
