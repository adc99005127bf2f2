package io.reflexfit.spark;

import static java.util.Objects.requireNonNull;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.FirstFit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A staged observation: one row of {@code fits} to be.
 *
 * @param observation under its final id, with its pieces joined
 * @param origins what was read, kept so that a late or corrected file can be joined in
 * @param first its first fit, if an earlier run made one
 */
record Entry(Observation observation, List<Origin> origins, @Nullable Fitted first) {
  /**
   * An observation, or a piece of one, as the {@link Source} with this number gave it.
   *
   * @param substitute whether it came as a correction, and replaced another
   */
  record Origin(int source, boolean piece, boolean substitute, Observation observation) {
    Origin(int source, boolean piece, Observation observation) {
      this(source, piece, false, observation);
    }

    Origin asSubstitute() {
      return new Origin(source, piece, true, observation);
    }
  }

  /** A first fit, and the number of the settings that made it. */
  record Fitted(int version, FirstFit fit) {}

  static Entry of(Origin origin) {
    return new Entry(origin.observation(), List.of(origin), null);
  }

  Entry withFirst(@Nullable Fitted fitted) {
    return new Entry(observation, origins, fitted);
  }

  Fitted fitted() {
    return requireNonNull(first);
  }

  /** About what it takes of the heap. */
  long bytes() {
    return 300 + 8L * observation.size() * (2 + observation.columns().size());
  }
}
