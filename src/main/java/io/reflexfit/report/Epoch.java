package io.reflexfit.report;

import io.reflexfit.Internal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one epoch's first fits cost, and what the memory held after it.
 *
 * @param origins the number of first fits by where their winning start came from
 * @param evolved null if the epoch did not evolve the memory
 */
@Internal
public record Epoch(
    int number,
    long observations,
    long evaluations,
    long starts,
    Map<String, Long> origins,
    int base,
    int acquired,
    int past,
    @Nullable Evolved evolved) {
  /** Counts of images, and the share of the sample that those kept cover. */
  @Internal
  public record Evolved(int bred, int kept, int retired, double covered) {}
}
