package io.reflexfit.text;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.text.CurveColumns.Series;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.dialect.Row;
import io.reflexfit.text.time.Stamp;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table of curves while its rows arrive. No curve is whole before the last row.
 */
final class HeldColumns {
  private static final long MOST_CELLS = 50_000_000;

  private final NumberCells cells;
  private final Roles roles;
  private final String source;
  private final ObservationSink sink;
  private final boolean partial;
  private final int[] numeric;
  private final double[] parsed;
  private final @Nullable String[] complaints;
  private final Map<Integer, DoubleStream.Builder> held = new HashMap<>();
  private final Map<Integer, String> defects = new HashMap<>();
  private final List<DoubleStream.Builder> inOrder = new ArrayList<>();
  private long rows;

  /** With {@code partial}, the rows are some of a typed table's, and give pieces. */
  HeldColumns(NumberCells cells, String source, ObservationSink sink, boolean partial) {
    this.cells = cells;
    this.source = source;
    this.sink = sink;
    this.partial = partial;
    roles = cells.roles();
    numeric = roles.allNumeric();
    parsed = new double[roles.header.size()];
    complaints = new String[roles.header.size()];
    clear();
  }

  private void clear() {
    rows = 0;
    defects.clear();
    inOrder.clear();
    for (int column : numeric) {
      inOrder.add(DoubleStream.builder());
      held.put(column, inOrder.get(inOrder.size() - 1));
    }
  }

  /** Reads a row, for {@link #keep}. False unless some curve has an x and no word for its y. */
  boolean parse(Row row) {
    for (int column : numeric) {
      try {
        complaints[column] = null;
        parsed[column] = cells.read(row, column);
      } catch (BadCell e) {
        parsed[column] = Double.NaN;
        complaints[column] = e.getMessage();
      }
    }
    for (Series series : roles.curves().series) {
      if (!Double.isNaN(parsed[series.x()]) && complaints[series.y()] == null) {
        return true;
      }
    }
    return false;
  }

  double x() {
    return parsed[roles.curves().series.get(0).x()];
  }

  void keep(Row row) {
    boolean measured = false;
    for (Series series : roles.curves().series) {
      measured |= !Double.isNaN(parsed[series.y()]) || complaints[series.y()] != null;
    }
    // A reader that was stopped early fills its table with rows of 0:00:00 and no values.
    if (!measured) {
      return;
    }
    for (int i = 0; i < numeric.length; i++) {
      inOrder.get(i).add(parsed[numeric[i]]);
      if (complaints[numeric[i]] != null) {
        defects.putIfAbsent(numeric[i], row.place() + ": " + complaints[numeric[i]] + ".");
      }
    }
    if (++rows * numeric.length > MOST_CELLS) {
      if (!partial) {
        throw new InvalidInputException(
            "%s: its columns hold more than the limit of %d million values. Split it, or use the long layout."
                .formatted(source, MOST_CELLS / 1_000_000));
      }
      flush(doubt -> {});
    }
  }

  /** A line whose cells may have shifted spoils every curve. */
  void spoil(String reason) {
    IntStream.of(numeric).forEach(column -> defects.putIfAbsent(column, reason));
  }

  /** Passes on the curves, and starts afresh. */
  void flush(Consumer<String> doubts) {
    Map<Integer, double[]> values = new HashMap<>();
    held.forEach((column, builder) -> values.put(column, builder.build().toArray()));
    if (cells.xValues().kind == XValues.Kind.ELAPSED
        && XValues.carryPastMidnight(Objects.requireNonNull(values.get(roles.x)))) {
      doubts.accept("its x is read as clock times that pass midnight, and counts on from there");
    }
    if (rows > 0 && !partial && cells.format().isAuto() && !roles.curves().hasPairs()) {
      judgeRepeats(values, doubts);
    }
    Map<String, List<Observation>> replicates = new LinkedHashMap<>();
    for (Series series :
        rows > 0 || !defects.isEmpty() ? roles.curves().series : List.<Series>of()) {
      replicates.computeIfAbsent(idOf(series), id -> new ArrayList<>()).add(curve(series, values));
    }
    for (List<Observation> pieces : replicates.values()) {
      if (partial) {
        pieces.forEach(sink::piece);
      } else {
        // Whole, so that the well A1 of two plates is not pooled into one curve.
        Pieces.merge(cells.format(), pieces).forEach(sink::whole);
      }
    }
    clear();
  }

  private String idOf(Series series) {
    return series.name().isEmpty()
        ? source
        : cells.format().idIn(source, Identities.composed(series.name()));
  }

  private Observation curve(Series series, Map<Integer, double[]> values) {
    String id = idOf(series);
    int sigma = series.sigma() < 0 ? roles.sigma : series.sigma();
    Optional<String> defect =
        Stream.concat(Stream.of(series.x(), series.y(), sigma), roles.further.values().stream())
            .map(defects::get)
            .filter(Objects::nonNull)
            .findFirst();
    double[] x = Objects.requireNonNull(values.get(series.x()));
    double[] y = Objects.requireNonNull(values.get(series.y()));
    if (defect.isPresent() || y.length > Points.MOST) {
      return Observation.invalid(id, defect.orElse(source + ": " + Points.limitMessage() + "."));
    }
    Map<String, double[]> further = new LinkedHashMap<>();
    roles.further.forEach(
        (name, column) -> further.put(name, roles.holdsX(column) ? x : values.get(column)));
    Observation curve = Points.of(cells.format(), id, x, y, values.get(sigma), further);
    double[] sorted = curve.x();
    // The shorter of two pairs ends in blank rows, which are no points.
    if (sorted.length > 0 && Double.isNaN(sorted[sorted.length - 1])) {
      curve =
          curve.select(
              IntStream.range(0, sorted.length).filter(i -> !Double.isNaN(sorted[i])).toArray());
    }
    Stamp stamp = TimeColumns.stampOf(series.name());
    if (stamp != null && stamp.isWhole() && !stamp.isAmbiguous()) {
      curve = curve.withTime(timeOf(series.name()));
    }
    return cells.areDated() ? DatedCurves.marked(curve) : curve;
  }

  private Instant timeOf(String heading) {
    try {
      return cells.format().times.read(heading, "");
    } catch (BadCell e) {
      throw new InvalidInputException(source + ": in its header, " + e.getMessage() + ".", e);
    }
  }

  /** Where x recurs, the rows are replicates, or the table is a long one whose y is not named. */
  private void judgeRepeats(Map<Integer, double[]> values, Consumer<String> doubts) {
    int column = roles.curves().series.get(0).x();
    double[] x = Objects.requireNonNull(values.get(column));
    if (Points.isMonotonic(x) || PoolingWatch.distinct(x) == x.length) {
      return;
    }
    List<Series> all = roles.curves().series;
    OptionalInt label =
        IntStream.concat(
                roles.unused().stream().mapToInt(i -> i).filter(roles.curves()::isText),
                all.stream()
                    .mapToInt(Series::y)
                    .filter(
                        y -> all.size() > 1 && isLabel(Objects.requireNonNull(values.get(y)), x)))
            .findFirst();
    String heading = roles.header.get(column);
    boolean axis = cells.format().namesX(heading) || HeadingWords.AXIS.areIn(heading);
    if (label.isPresent() || (!axis && all.size() > 1)) {
      throw new InvalidInputException(
          "%s: column %s repeats its values, and there is no column 'y'. If a row is one point, set input.y, input.x, and input.id to a column such as %s. If each column is a curve, set input.layout = columns."
              .formatted(source, roles.heading(column), roles.heading(label.orElse(column))));
    }
    doubts.accept(
        "rows with the same x are read as replicates. If they are of other curves, give each curve its own column");
  }

  /** A few values that never meet one x twice. */
  private static boolean isLabel(double[] values, double[] x) {
    long kinds = PoolingWatch.distinct(values);
    return kinds > 1
        && 2 * kinds <= values.length
        && IntStream.range(0, x.length).mapToObj(i -> List.of(x[i], values[i])).distinct().count()
            == x.length;
  }
}
