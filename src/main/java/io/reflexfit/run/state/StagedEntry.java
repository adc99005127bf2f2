package io.reflexfit.run.state;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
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
@Internal
public record StagedEntry(Observation observation, List<Origin> origins, @Nullable Fitted first) {
  /**
   * An observation, or a piece of one, as the {@link Source} with this number gave it.
   *
   * @param substitute whether it came as a correction, and replaced another
   * @param echo whether another source gave the same data, which count once
   */
  @Internal
  public record Origin(
      int source, boolean piece, boolean substitute, boolean echo, Observation observation) {
    public Origin(int source, boolean piece, Observation observation) {
      this(source, piece, false, false, observation);
    }

    public Origin asSubstitute() {
      return new Origin(source, piece, true, echo, observation);
    }

    public Origin asEcho(boolean repeats) {
      return new Origin(source, piece, substitute, repeats, observation);
    }
  }

  /** A first fit, and the number of the settings that made it. */
  @Internal
  public record Fitted(int version, FirstFit fit) {}

  public static StagedEntry of(Origin origin) {
    return new StagedEntry(origin.observation(), List.of(origin), null);
  }

  public StagedEntry withOrigins(List<Origin> others) {
    return new StagedEntry(observation, others, first);
  }

  public StagedEntry withFirst(@Nullable Fitted fitted) {
    return new StagedEntry(observation, origins, fitted);
  }

  /** Whether it is the usual entry: not yet fitted, and just what one source gave. */
  @SuppressWarnings("ReferenceEquality") // A repeat has its origin's data under another id.
  public boolean isAsRead() {
    if (first != null || origins.size() != 1) {
      return false;
    }
    Origin origin = origins.get(0);
    return origin.observation == observation && !origin.substitute && !origin.echo;
  }

  public Fitted fitted() {
    return requireNonNull(first);
  }

  /** About what it takes of the heap. */
  public long bytes() {
    return 300 + 8L * observation.size() * (2 + observation.columns().size());
  }
}
