package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Drift;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The level of one drifting parameter over time, from the readings that determine it. */
@Internal
public final class Calibration {
  private static final int BLOCKS_IN_TIME_SCALE = 4;

  /** Where the drift has no time scale, a block holds from half this many readings to this many. */
  private static final int READINGS_IN_BLOCK = 32;

  /** An observation that determines the parameter itself gets a level at most this much looser. */
  private static final double LOOSEST = 3;

  /** An estimate of the parameter. */
  @Internal
  public record Level(double value, double sigma) {}

  private final List<Reading> readings;
  private final int parameter;
  private final Drift drift;
  private final int reach;
  private final Map<Long, PooledReadings> byBlockMillis = new HashMap<>();

  public Calibration(List<Reading> readings, int parameter, Drift drift, int reach) {
    this.readings = readings;
    this.parameter = parameter;
    this.drift = drift;
    this.reach = reach;
  }

  /** The level at one of the readings. Its sigma is infinite if no neighbour determines it. */
  public Level at(int index) {
    long scaleMillis = drift.timeScale().map(Duration::toMillis).orElse(0L);
    long blockMillis = scaleMillis > 0 ? scaleMillis / BLOCKS_IN_TIME_SCALE : byCadence(index);
    return byBlockMillis
        .computeIfAbsent(
            Math.max(1, blockMillis),
            millis ->
                new PooledReadings(
                    readings, parameter, drift.spread(), reach, millis, (double) scaleMillis))
        .at(index);
  }

  /** The level shares a reading's bias, so together they must be no surer than the level. */
  Level withoutOwn(int index) {
    Level level = at(index);
    Reading own = readings.get(index);
    double weight = 1 / (level.sigma() * level.sigma());
    if (own.determines(parameter)) {
      weight =
          Math.max(
              weight - 1 / (own.sigma(parameter) * own.sigma(parameter)),
              weight / (LOOSEST * LOOSEST));
    }
    return new Level(level.value(), 1 / Math.sqrt(weight));
  }

  /** A power of two, so that neighbours mostly share their blocks. */
  private long byCadence(int index) {
    // Blocks must be short enough for some to lie wholly within reach.
    int count = Math.max(1, Math.min(READINGS_IN_BLOCK, reach / 4));
    return Long.highestOneBit(
        count
            * Cadence.millisAround(
                index,
                count,
                i -> i >= 0 && i < readings.size() ? readings.get(i).millis() : Reading.NO_TIME));
  }
}
