package io.reflexfit.joint;

import io.reflexfit.Internal;

/**
 * One curve at its best, with the shared values held.
 *
 * @param unknowns its solution, as a whole vector
 * @param cost its misfit with its priors; infinite if it cannot be fitted
 * @param rss the misfit alone
 * @param freedom its points, less its own unknowns
 * @param limit the cost, in chi-square, that noise alone hardly ever exceeds
 * @param rounding a variance that is only the arithmetic's
 */
@Internal
public record Profile(
    double[] unknowns,
    double cost,
    double rss,
    double freedom,
    double limit,
    double rounding,
    boolean absolute) {}
