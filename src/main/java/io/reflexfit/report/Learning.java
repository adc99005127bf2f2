package io.reflexfit.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;

/** The page's charts of how the memory learned. Very many epochs are pooled in runs. */
final class Learning {
  private static final int MOST_POINTS = 400;
  private static final int MOST_ORIGINS = 12;

  private final List<List<Epoch>> pools = new ArrayList<>();
  private final List<String> origins;

  Learning(List<Epoch> epochs) {
    int[] starts = Shown.everyNth(epochs.size(), MOST_POINTS);
    for (int i = 0; i < starts.length; i++) {
      pools.add(epochs.subList(starts[i], i + 1 < starts.length ? starts[i + 1] : epochs.size()));
    }
    origins =
        epochs.stream()
            .flatMap(epoch -> epoch.origins().keySet().stream())
            .distinct()
            .sorted()
            .limit(MOST_ORIGINS)
            .toList();
  }

  void addTo(Page page) {
    List<ChartData> shares =
        origins.stream()
            .map(
                name -> perObservation(name, epoch -> 100 * epoch.origins().getOrDefault(name, 0L)))
            .toList();
    chart(page, "Winning start (% of fits)", shares, true);
    chart(page, "Evaluations per fit", List.of(perObservation("", Epoch::evaluations)), false);
    List<ChartData> stores =
        List.of(
            atEnd("base", Epoch::base),
            atEnd("acquired", Epoch::acquired),
            atEnd("past", Epoch::past));
    chart(page, "Images in the memory", stores, false);
    if (pools.stream().flatMap(List::stream).anyMatch(epoch -> epoch.evolved() != null)) {
      List<ChartData> counts =
          List.of(
              evolved("bred", Epoch.Evolved::bred),
              evolved("kept", Epoch.Evolved::kept),
              evolved("retired", Epoch.Evolved::retired));
      chart(page, "Images in each evolution", counts, false);
      chart(page, "Sample covered (%)", List.of(evolved("", each -> 100 * each.covered())), false);
    }
  }

  private void chart(Page page, String label, List<ChartData> series, boolean shares) {
    int[] numbers = pools.stream().mapToInt(pool -> last(pool).number()).toArray();
    page.chart(
        "epochs",
        new ChartData()
            .with("label", label)
            .with("epochs", numbers)
            .with("series", series)
            .with("shares", shares));
  }

  private ChartData perObservation(String name, ToLongFunction<Epoch> amount) {
    return series(
        name,
        pool ->
            (double) pool.stream().mapToLong(amount).sum()
                / (double) pool.stream().mapToLong(Epoch::observations).sum());
  }

  /** From a pool's last evolution; a gap where it had none. */
  private ChartData evolved(String name, ToDoubleFunction<Epoch.Evolved> value) {
    return series(
        name,
        pool ->
            pool.stream()
                .map(Epoch::evolved)
                .filter(Objects::nonNull)
                .mapToDouble(value)
                .reduce(Double.NaN, (earlier, later) -> later));
  }

  private ChartData atEnd(String name, ToIntFunction<Epoch> count) {
    return series(name, pool -> count.applyAsInt(last(pool)));
  }

  private ChartData series(String name, ToDoubleFunction<List<Epoch>> value) {
    return new ChartData()
        .with("name", name)
        .with("values", pools.stream().mapToDouble(value).toArray());
  }

  private static Epoch last(List<Epoch> pool) {
    return pool.get(pool.size() - 1);
  }
}
