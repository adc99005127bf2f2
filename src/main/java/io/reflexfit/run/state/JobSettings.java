package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.settings.Settings;

/** The settings of {@code job.conf}. */
@Internal
public record JobSettings(
    int batchSize,
    boolean daily,
    int firstEpoch,
    double firstShare,
    int largestEpoch,
    int tasks,
    boolean singlePrecision) {
  private static final int MILLION = 1_000_000;
  public static final int POINTS_IN_BATCH = MILLION;

  /** How many of a batch's places an observation takes: several, if it is long. */
  public int placesFor(int points) {
    long places = ((long) points * batchSize + POINTS_IN_BATCH - 1) / POINTS_IN_BATCH;
    return (int) Math.max(1, Math.min(batchSize, places));
  }

  static JobSettings of(Settings settings) {
    int first = settings.integer("epochs.first", 1, MILLION);
    return new JobSettings(
        settings.integer("batch-size", 1, MILLION),
        settings.flag("epochs.daily"),
        first,
        settings.number("epochs.first-share", 0, 1),
        settings.integer("epochs.max", first, MILLION),
        settings.integer("epochs.tasks", 1, MILLION),
        settings.flag("output.single-precision"));
  }
}
