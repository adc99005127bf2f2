package io.reflexfit.memory;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;

/**
 * A solved observation that images are tried on.
 *
 * @param lot its seeded draw: a sample keeps the lowest
 * @param observation as it was read
 * @param solution its unknowns, in its own units
 * @param rss the misfit there, which shows whether today's settings still read it the same way
 * @param image the solution as the memory would keep it
 * @param shaped whether its model's curves can be cached, which makes a trial far cheaper
 */
@Internal
public record Specimen(
    double lot,
    Observation observation,
    double[] solution,
    double rss,
    Image image,
    boolean shaped) {
  Specimen withLot(double other) {
    return new Specimen(other, observation, solution, rss, image, shaped);
  }

  /** How many numbers it holds. */
  int values() {
    int values =
        observation.size() * (observation.sigma().isPresent() ? 3 : 2) + 2 * solution.length;
    for (double[] column : observation.columns().values()) {
      values += column.length;
    }
    return values;
  }
}
