package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Quantity;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.SmallTable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;

/** Results that another instrument measured, by time: priors, or values to compare with. */
@Internal
public record KnownValues(List<Series> series, boolean asPriors) {
  public static final KnownValues NONE = new KnownValues(List.of(), false);

  /** A prior on a result is linear only near a solution, so it is renewed this many times. */
  private static final int ROUNDS = 2;

  private static final long ALL_TIME_MILLIS = Long.MAX_VALUE / 4;

  @Internal
  public record Known(double value, double error) {}

  @Internal
  public record Series(Quantity result, NavigableMap<Long, Known> byMillis, long reachMillis) {}

  public static KnownValues of(Settings settings, List<Quantity> results) {
    boolean asPriors = settings.choice("known-use", List.of("prior", "compare")).equals("prior");
    OptionalLong reachMillis =
        settings.has("known-reach-s")
            ? OptionalLong.of(Math.round(1000 * settings.number("known-reach-s", 0, 1e12)))
            : OptionalLong.empty();
    List<Series> series = new ArrayList<>();
    if (settings.has("known-file")) {
      String file = settings.text("known-file");
      SmallTable table = SmallTable.parse(file, settings.file("known-file"));
      results.stream()
          .filter(result -> table.has(result.name()))
          .forEach(result -> series.add(series(file, table, result, reachMillis)));
      if (series.isEmpty()) {
        throw new InvalidInputException(
            "The table '%s' has no column for any of the results %s."
                .formatted(file, results.stream().map(Quantity::name).toList()));
      }
    }
    return new KnownValues(series, asPriors);
  }

  private static Series series(
      String file, SmallTable table, Quantity result, OptionalLong reachMillis) {
    List<Instant> times = table.times("time");
    double[] values = table.numbers(result.name());
    double[] errors = table.numbers(result.name() + "_err");
    NavigableMap<Long, Known> byMillis = new TreeMap<>();
    for (int row = 0; row < values.length; row++) {
      if (!Double.isNaN(values[row])) {
        if (!(errors[row] > 0 && Double.isFinite(errors[row] + values[row]))) {
          throw new InvalidInputException(
              "In '%s', %s at %s needs a finite value and an error above 0."
                  .formatted(file, result.name(), times.get(row)));
        }
        byMillis.put(times.get(row).toEpochMilli(), new Known(values[row], errors[row]));
      }
    }
    return new Series(
        result, byMillis, reachMillis.orElseGet(() -> usualStep(List.copyOf(byMillis.keySet()))));
  }

  private static long usualStep(List<Long> times) {
    return times.size() < 2
        ? ALL_TIME_MILLIS
        : Cadence.millisAround(
            0, times.size(), i -> i >= 0 && i < times.size() ? times.get(i) : Reading.NO_TIME);
  }

  /** Interpolated where rows on both sides are within reach; else the one that is. */
  public Optional<Known> at(Series one, Observation observation) {
    long millis = Reading.millisOf(observation);
    if (millis == Reading.NO_TIME) {
      return Optional.empty();
    }

    Map.Entry<Long, Known> before =
        one.byMillis().subMap(millis - one.reachMillis(), true, millis, true).lastEntry();
    Map.Entry<Long, Known> after =
        one.byMillis().subMap(millis, false, millis + one.reachMillis(), true).firstEntry();
    if (before == null || after == null) {
      return Optional.ofNullable(before == null ? after : before).map(Map.Entry::getValue);
    }
    double share =
        (double) (millis - before.getKey()) / (double) (after.getKey() - before.getKey());
    Known from = before.getValue();
    Known to = after.getValue();
    return Optional.of(
        new Known(
            from.value() + share * (to.value() - from.value()),
            from.error() + share * (to.error() - from.error())));
  }

  /** The times, from the first to the last of these, at which any result is known. */
  public long[] timesWithin(long fromMillis, long toMillis) {
    return series.stream()
        .flatMap(one -> one.byMillis().subMap(fromMillis, true, toMillis, true).keySet().stream())
        .mapToLong(Long::longValue)
        .distinct()
        .sorted()
        .toArray();
  }

  /** How many times a descent must be repeated under {@link #penalty}. */
  public int rounds(Observation observation) {
    return asPriors
            && !series.isEmpty()
            && series.stream().anyMatch(one -> at(one, observation).isPresent())
        ? ROUNDS
        : 0;
  }

  /** The known values as priors, linearised at these unknowns. */
  public Penalty penalty(Observation observation, double[] unknowns) {
    Penalty penalty = Penalty.none();
    for (Series one : asPriors ? series : List.<Series>of()) {
      Optional<Known> known = at(one, observation);
      if (known.isPresent()) {
        penalty = penalty.plus(linearised(one.result(), known.get(), unknowns));
      }
    }
    return penalty;
  }

  private static Penalty linearised(Quantity result, Known known, double[] unknowns) {
    double[] gradient = new double[unknowns.length];
    double value = result.evaluate(unknowns, gradient);
    double linear = 0;
    for (int k = 0; k < unknowns.length; k++) {
      linear += gradient[k] * unknowns[k];
    }
    // Positive results, such as a gain, are nearer linear in their logarithm.
    boolean byRatio = value > 0 && known.value() > known.error();
    double shortfall =
        byRatio ? value * StrictMath.log(known.value() / value) : known.value() - value;
    double error = byRatio ? known.error() * value / known.value() : known.error();
    return Double.isFinite(linear + shortfall)
        ? Penalty.linear(gradient, linear + shortfall, error)
        : Penalty.none();
  }
}
