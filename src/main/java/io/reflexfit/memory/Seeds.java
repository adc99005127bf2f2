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
    return (mix(seed) >>> 11) * 0x1.0p-53;
  }

  /** SplitMix64's first number from this seed, which is also a {@link SplittableRandom}'s. */
  static long mix(long seed) {
    long mixed = seed + 0x9e3779b97f4a7c15L;
    mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
    return mixed ^ (mixed >>> 31);
  }
}
