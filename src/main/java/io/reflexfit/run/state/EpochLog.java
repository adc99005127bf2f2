package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.report.Epoch;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;

/**
 * What an epoch's first fits cost, and what the memory held after it.
 *
 * @param seconds the whole epoch as {@code wall}, and each step that the driver takes alone
 */
@Internal
public record EpochLog(Epoch epoch, Map<String, Double> seconds) {
  /** What the tasks of an unfinished epoch have returned so far. */
  @Internal
  public record Open(Tally tally, byte[] lessons) {}

  /** The effort spent on some first fits, and where their winning starts came from. */
  @Internal
  public record Tally(long observations, long evaluations, long starts, Map<String, Long> origins)
      implements Serializable {
    public static final Tally NONE = new Tally(0, 0, 0, Map.of());

    public Tally plus(Tally other) {
      Map<String, Long> both = new TreeMap<>(origins);
      other.origins.forEach((origin, count) -> both.merge(origin, count, Long::sum));
      return new Tally(
          observations + other.observations,
          evaluations + other.evaluations,
          starts + other.starts,
          both);
    }
  }
}
