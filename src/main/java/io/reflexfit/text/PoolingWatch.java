package io.reflexfit.text;

import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Looks, in a file's first curves, for signs that an id was forgotten: an x that recurs, and an
 * unread column that tells its rows apart.
 */
final class PoolingWatch {
  private static final int MOST_CURVES = 32;
  private static final int MOST_ROWS = 10_000;
  private static final int MOST_COLUMNS = 24;

  private record Seen(double x, List<String> spare) {}

  private final Roles roles;
  private final List<Integer> spare;
  private final Map<String, List<Seen>> curves = new HashMap<>();
  private int rows;

  PoolingWatch(Roles roles) {
    this.roles = roles;
    spare = roles.unused().stream().limit(MOST_COLUMNS).toList();
    rows = spare.isEmpty() && roles.hasKey() ? MOST_ROWS : 0;
  }

  void see(Identity identity, double x, Row row) {
    if (rows < MOST_ROWS && (curves.size() < MOST_CURVES || curves.containsKey(identity.id()))) {
      rows++;
      curves
          .computeIfAbsent(identity.id(), id -> new ArrayList<>())
          .add(new Seen(x, spare.stream().map(row::text).toList()));
    }
  }

  Optional<String> doubt() {
    if (curves.isEmpty()) {
      return Optional.empty();
    }
    List<Seen> seen = curves.values().stream().flatMap(List::stream).toList();
    long apart = count(Seen::x);
    int best = -1;
    long mostApart = 0;
    for (int i = 0; i < spare.size(); i++) {
      int index = i;
      long told = count(row -> List.of(row.x(), row.spare().get(index)));
      // Without an id, curves need not share their x to have been pooled.
      if ((told > apart || !roles.hasKey()) && told > mostApart && isName(seen, i, apart)) {
        best = i;
        mostApart = told;
      }
    }
    if (best >= 0) {
      String column = roles.heading(spare.get(best));
      return Optional.of(
          roles.hasKey()
              ? "rows of one id have the same x but another %s, and are pooled as replicates. To fit them apart, add it to input.id"
                  .formatted(column)
              : "it has no column 'id' or 'time', so all its rows are pooled into one curve. To fit each %s apart, set input.id"
                  .formatted(column));
    }
    return roles.hasKey() ? Optional.empty() : doubtWithoutId(seen, apart);
  }

  private Optional<String> doubtWithoutId(List<Seen> seen, long apart) {
    if (seen.size() >= 2 * apart && apart > 0 && roles.further.size() <= (roles.x < 0 ? 1 : 0)) {
      return Optional.of(
          "it has no column 'id', and %,d rows with only %,d values of x are pooled into one curve. If they are several, add a column that names each"
              .formatted(seen.size(), apart));
    }
    List<String> numbers =
        IntStream.range(0, spare.size())
            .filter(i -> seen.stream().anyMatch(row -> Numbers.isNumber(row.spare().get(i))))
            .mapToObj(i -> roles.header.get(spare.get(i)))
            .toList();
    return numbers.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "it is read as one curve, and %s is ignored. If each column is a curve, set input.layout = columns"
                .formatted(Cells.listed(numbers)));
  }

  private long count(Function<Seen, Object> key) {
    return curves.values().stream()
        .mapToLong(all -> all.stream().map(key).distinct().count())
        .sum();
  }

  /** A column of measurements has a new value in nearly every row, and a note is mostly blank. */
  private boolean isName(List<Seen> seen, int index, long apart) {
    List<String> cells = seen.stream().map(row -> row.spare().get(index)).toList();
    long kinds = count(row -> row.spare().get(index));
    String heading = roles.header.get(spare.get(index));
    boolean numbers = cells.stream().anyMatch(Numbers::isNumber);
    boolean recurs = apart < seen.size();
    return kinds > curves.size()
        && cells.stream().filter(String::isEmpty).count() < seen.size() / 2.0
        && !(roles.hasKey() && HeadingWords.REPLICATE.areIn(heading))
        && (2 * kinds <= seen.size() || (!numbers && recurs))
        && (recurs || !numbers || HeadingWords.NAME.areIn(heading));
  }

  static long distinct(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .count();
  }
}
