package io.reflexfit.memory;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import java.util.SplittableRandom;

/** Randomness that depends only on the data, never on the task that draws it. */
@Internal
public final class Seeds {
  private Seeds() {}

  public static SplittableRandom forId(String id) {
    return new SplittableRandom(id.hashCode());
  }

  /**
   * A number from 0 to 1 that depends on the observation alone. Ids may recur in other archives.
   */
  public static double lot(Observation observation) {
    double[] y = observation.y();
    long seed = mix(observation.id().hashCode()) + Double.doubleToLongBits(y[y.length / 2]);
    return new SplittableRandom(seed).nextDouble();
  }

  static long mix(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
