package io.reflexfit.run;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Adds up the seconds spent on named steps. */
final class Stopwatch {
  private final long started = System.nanoTime();
  private final Map<String, Long> nanos = new LinkedHashMap<>();

  void time(String step, Runnable work) {
    get(
        step,
        () -> {
          work.run();
          return step;
        });
  }

  <T> T get(String step, Supplier<T> work) {
    long from = System.nanoTime();
    T result = work.get();
    nanos.merge(step, System.nanoTime() - from, Long::sum);
    return result;
  }

  /** Each step, and as {@code wall} the time since this was made. */
  Map<String, Double> seconds() {
    Map<String, Double> seconds = new LinkedHashMap<>();
    nanos.forEach((step, spent) -> seconds.put(step, rounded(spent)));
    seconds.put("wall", rounded(System.nanoTime() - started));
    return seconds;
  }

  private static double rounded(long nanos) {
    return Math.round(nanos / 1e5) / 1e4;
  }
}
