package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.time.Times;
import java.time.Instant;
import java.util.Optional;

/** The two orders that staging sorts by. They differ only for observations that are named. */
@Internal
public enum Order {
  /** Brings the pieces of a curve, and the repeats of an id, together. */
  IDENTITY,
  /** By time, else by id: the order of batches. */
  TIME;

  /** Whether the observation has a time, and an id that is not just that time. */
  public static boolean named(Observation observation) {
    Optional<Instant> time = observation.time();
    return time.isPresent() && !Key.stemOf(observation.id()).equals(Times.format(time.get()));
  }

  public Key keyOf(Observation observation) {
    long time =
        this == IDENTITY && named(observation) ? Period.UNTIMED : Period.timeOf(observation);
    return new Key(time, Key.stemOf(observation.id()));
  }
}
