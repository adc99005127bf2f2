package io.reflexfit.joint;

import io.reflexfit.joint.Calibration.Level;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The readings of one drifting parameter, pooled in blocks of the clock. An observation sees only
 * the blocks that lie wholly within its own neighbours, so its level does not depend on where a
 * batch ends.
 */
final class PooledReadings {
  private static final int BLOCKS_EACH_SIDE = 24;
  private static final int NEAREST_BLOCKS = 5;

  /** Beyond its spread, the level's variance grows by that much again over so many blocks. */
  private static final double SLOW_BLOCKS = 48;

  private static final double MOST_SLOW_GROWTH = 2;
  private static final double STEP_SIGMAS = 3;

  private record Block(int first, int last, long slot, Level level) {}

  private final List<Reading> readings;
  private final int parameter;
  private final double spread;
  private final int reach;
  private final long blockMillis;
  private final double wanderMillis;
  private final List<Block> blocks = new ArrayList<>();
  private List<Long> pooledFor = List.of();
  private List<Level> own = List.of();
  private Level[] pooled = {};

  /** The parameter moves by its {@code spread} in {@code wanderMillis}, which may be 0. */
  PooledReadings(
      List<Reading> readings,
      int parameter,
      double spread,
      int reach,
      long blockMillis,
      double wanderMillis) {
    this.blockMillis = blockMillis;
    this.wanderMillis = wanderMillis;
    this.readings = readings;
    this.parameter = parameter;
    this.spread = spread;
    this.reach = reach;
    for (int first = 0, end = 0; first < readings.size(); first = end) {
      long slot = slot(first);
      List<Level> levels = new ArrayList<>();
      for (end = first; end < readings.size() && slot(end) == slot; end++) {
        if (readings.get(end).determines(parameter)
            && readings.get(end).millis() != Reading.NO_TIME) {
          levels.add(
              new Level(readings.get(end).value(parameter), readings.get(end).sigma(parameter)));
        }
      }
      if (!levels.isEmpty()) {
        blocks.add(new Block(first, end - 1, slot, pool(levels)));
      }
    }
  }

  /** The level at one of the readings. Its sigma is infinite if no neighbour determines it. */
  Level at(int index) {
    Reading reading = readings.get(index);
    Level none = new Level(0, Double.POSITIVE_INFINITY);
    if (reading.millis() == Reading.NO_TIME) {
      return none;
    }
    gather(index);
    if (pooled.length < 3) {
      return pooled.length == 0 ? none : pooled[0];
    }
    // The two sides disagree, as across maintenance: follow the side that this time belongs to.
    Level left = pooled[1];
    Level right = pooled[2];
    double before = nearestValue(index, -1);
    double after = nearestValue(index, 1);
    boolean leftBefore = Math.abs(before - left.value()) <= Math.abs(before - right.value());
    boolean leftAfter = Math.abs(after - left.value()) <= Math.abs(after - right.value());
    boolean placed = reading.determines(parameter) || (!own.isEmpty() && leftBefore == leftAfter);
    if (!placed) {
      return new Level(
          (left.value() + right.value()) / 2,
          Math.abs(left.value() - right.value()) / 2 + pooled[0].sigma());
    }
    return leftBefore ? left : right;
  }

  /** The nearest reading's value, from this one on. A side that has a level has such a reading. */
  private double nearestValue(int index, int direction) {
    int at = index;
    while (!readings.get(at).determines(parameter)) {
      at += direction;
    }
    return readings.get(at).value(parameter);
  }

  /** Pools all the blocks in view, and each side too if there is a step between them. */
  private void gather(int index) {
    long slot = slot(index);
    int from = 0;
    while (from < blocks.size() && (blocks.get(from).first() <= index - reach)) {
      from++;
    }
    int to = from;
    while (to < blocks.size() && blocks.get(to).last() < index + reach) {
      to++;
    }
    List<Long> key = List.of(slot, (long) from, (long) to);
    if (key.equals(pooledFor)) {
      return;
    }
    pooledFor = key;
    int now = from;
    while (now < to && blocks.get(now).slot() < slot) {
      now++;
    }
    int next = now;
    while (next < to && blocks.get(next).slot() == slot) {
      next++;
    }
    List<Level> before = upToStep(seenFrom(slot, now - 1, -1, now - from));
    List<Level> after = upToStep(seenFrom(slot, next, 1, to - next));
    own = seenFrom(slot, now, 1, next - now);
    List<Level> all = new ArrayList<>(before);
    all.addAll(own);
    all.addAll(after);
    pooled = all.isEmpty() ? new Level[0] : new Level[] {pool(all)};
    if (!before.isEmpty() && !after.isEmpty()) {
      Level left = pool(before);
      Level right = pool(after);
      if (isStep(left, right)) {
        pooled = new Level[] {pooled[0], left, right};
      }
    }
  }

  /** The nearest blocks' levels, each less sure by what the parameter may have drifted since. */
  private List<Level> seenFrom(long slot, int nearest, int direction, int count) {
    List<Level> levels = new ArrayList<>();
    for (int i = 0; i < Math.min(count, BLOCKS_EACH_SIDE); i++) {
      Block block = blocks.get(nearest + i * direction);
      double millis = (Math.abs(block.slot() - slot) + 0.25) * blockMillis;
      double wander =
          Math.min(1, millis / wanderMillis)
              + Math.min(MOST_SLOW_GROWTH, millis / (SLOW_BLOCKS * blockMillis));
      double sigma = block.level().sigma();
      levels.add(
          new Level(block.level().value(), Math.sqrt(sigma * sigma + spread * spread * wander)));
    }
    return levels;
  }

  /**
   * Weighted medians. The sigma does not shrink with the count: readings share the prior's bias.
   */
  private static Level pool(List<Level> levels) {
    return new Level(median(levels, Level::value), median(levels, Level::sigma));
  }

  /** Those that agree with the nearest few. The rest are wild, or lie beyond a step. */
  private static List<Level> upToStep(List<Level> nearestFirst) {
    if (nearestFirst.size() <= NEAREST_BLOCKS) {
      return nearestFirst;
    }
    Level near = pool(nearestFirst.subList(0, NEAREST_BLOCKS));
    nearestFirst.removeIf(level -> isStep(level, near));
    return nearestFirst;
  }

  private static boolean isStep(Level one, Level other) {
    return Math.abs(one.value() - other.value())
        > STEP_SIGMAS * Math.max(one.sigma(), other.sigma());
  }

  private static double median(List<Level> levels, ToDoubleFunction<Level> field) {
    List<Level> sorted = new ArrayList<>(levels);
    sorted.sort(Comparator.comparingDouble(field));
    double left = 0;
    for (Level level : sorted) {
      left += weight(level) / 2;
    }
    for (Level level : sorted) {
      left -= weight(level);
      if (left <= 0) {
        return field.applyAsDouble(level);
      }
    }
    return field.applyAsDouble(sorted.get(sorted.size() - 1));
  }

  /** Steeper than one over the variance, since many weak readings are no match for a good one. */
  private static double weight(Level level) {
    double variance = Math.max(1e-100, level.sigma() * level.sigma());
    return 1 / (variance * variance);
  }

  private long slot(int index) {
    return Math.floorDiv(readings.get(index).millis(), blockMillis);
  }
}
