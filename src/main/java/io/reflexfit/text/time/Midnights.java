package io.reflexfit.text.time;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** Counts the midnights in a run of clock times: each is a step back of over twelve hours. */
final class Midnights {
  private static final Duration HALF_A_DAY = Duration.ofHours(12);

  private final boolean recurring;
  private final Map<Duration, Integer> seen = new HashMap<>();
  private Duration last = Duration.ZERO;
  private int passed;
  private long steps;
  private long stepsBack;

  /** If {@code recurring}, the same times come round again, as in a file ordered by x. */
  Midnights(boolean recurring) {
    this.recurring = recurring;
  }

  int passedAt(Duration clock) {
    return recurring ? seen.computeIfAbsent(clock, this::step) : step(clock);
  }

  private int step(Duration clock) {
    int direction = clock.compareTo(last);
    if (last.minus(clock).compareTo(HALF_A_DAY) > 0) {
      passed++;
    } else if (direction < 0) {
      stepsBack++;
    }
    steps += direction == 0 ? 0 : 1;
    last = clock;
    return passed;
  }

  int passed() {
    return passed;
  }

  long steps() {
    return steps;
  }

  /** Whether the times ran forwards, but for the odd slip. In shuffled rows no midnight shows. */
  boolean isInOrder() {
    return stepsBack <= steps / 20;
  }
}
