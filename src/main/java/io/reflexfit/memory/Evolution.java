package io.reflexfit.memory;

import io.reflexfit.Internal;
import io.reflexfit.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** A way to breed the frequent images between epochs. */
@Internal
public abstract class Evolution {
  /**
   * The images to leave as the frequent ones, how many were bred, and which specimens they solve.
   */
  record Brood(List<Image> kept, int bred, int keptChildren, boolean[] covered) {}

  /** What one evolution works on. It may spend about {@code budget} evaluations on the bed. */
  record Round(
      List<Image> images,
      List<Specimen> sample,
      long budget,
      TestBed bed,
      SplittableRandom random) {}

  Evolution() {}

  /** Only collects. */
  public static Evolution none() {
    return new Evolution() {
      @Override
      Optional<Brood> next(Round round) {
        return Optional.empty();
      }

      @Override
      boolean choosesAcquired() {
        return false;
      }
    };
  }

  /** Keeps the few images that cover the most of the sample. */
  public static Evolution byCoverage(Settings settings, Nursery nursery) {
    return new CoverageEvolution(
        settings.integer("memory.evolution.images", 1, Sample.MOST_SPECIMENS / 2),
        settings.flag("memory.crossover"),
        settings.flag("memory.evolution.mutation"),
        nursery);
  }

  /** The paper's: crosses frequent images, and retires one of two that share a valley. */
  public static Evolution byValleys(Settings settings, Nursery nursery) {
    return settings.flag("memory.crossover") ? new ValleyCrossing(nursery) : none();
  }

  /** Empty if the sample or the budget is still too small. */
  abstract Optional<Brood> next(Round round);

  /** Whether only its trials admit images to the acquired store, once it has run. */
  abstract boolean choosesAcquired();
}
