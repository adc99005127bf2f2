package io.reflexfit.models.formula;

import io.reflexfit.problem.ComplexData;
import io.reflexfit.problem.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The places at which a formula that integrates is worked out.
 *
 * @param columns their values there, by their numbers; empty for those that are not read by point
 * @param placeOf the place of each of the observation's points
 * @param convolver null if the formula has no convolution
 */
record CurveGrid(double[] x, double[][] columns, int[] placeOf, @Nullable Convolver convolver) {
  /** The points alone. {@code read} has the numbers of the columns that are needed at each. */
  static CurveGrid ofPoints(Observation points, List<String> names, BitSet read) {
    return new CurveGrid(
        points.x(),
        columnsOf(points, names, read),
        IntStream.range(0, points.size()).toArray(),
        null);
  }

  /** Every row that has these columns, with or without a y, and any further point, in order. */
  static CurveGrid ofRows(Observation points, List<String> names, BitSet read) {
    Observation rows = Inputs.ownRows(points).withColumn(ComplexData.PART, 0);
    double[][] ofRows = columnsOf(rows, names, read);
    double[][] ofPoints = columnsOf(points, names, read);
    List<Place> places = new ArrayList<>();
    Map<List<Double>, Place> known = new HashMap<>();
    for (int row = 0; row < rows.size(); row++) {
      Place place = new Place(cells(rows.x(), ofRows, row), true);
      if (place.cells.stream().allMatch(Double::isFinite)) {
        places.add(place);
        known.putIfAbsent(place.cells, place);
      }
    }
    Place[] own = new Place[points.size()];
    for (int i = 0; i < own.length; i++) {
      List<Double> cells = cells(points.x(), ofPoints, i);
      Place place = known.get(cells);
      if (place == null) {
        place = new Place(cells, false);
        places.add(place);
      }
      own[i] = place;
    }
    places.sort(Comparator.comparing(place -> place.cells.get(0)));
    boolean[] knots = new boolean[places.size()];
    for (int i = 0; i < knots.length; i++) {
      places.get(i).index = i;
      knots[i] = places.get(i).knot;
    }
    IntFunction<double[]> cell =
        k -> places.stream().mapToDouble(place -> place.cells.get(k)).toArray();
    double[][] columns = new double[names.size()][0];
    int[] numbers = read.stream().toArray();
    IntStream.range(0, numbers.length).forEach(k -> columns[numbers[k]] = cell.apply(k + 1));
    double[] x = cell.apply(0);
    return new CurveGrid(
        x,
        columns,
        Stream.of(own).mapToInt(place -> place.index).toArray(),
        new Convolver(x, knots));
  }

  private static final class Place {
    final List<Double> cells;
    final boolean knot;
    int index;

    Place(List<Double> cells, boolean knot) {
      this.cells = cells;
      this.knot = knot;
    }
  }

  private static List<Double> cells(double[] x, double[][] columns, int row) {
    List<Double> cells = new ArrayList<>(List.of(x[row] + 0.0));
    for (double[] column : columns) {
      if (column.length > 0) {
        cells.add(column[row]);
      }
    }
    return cells;
  }

  private static double[][] columnsOf(Observation observation, List<String> names, BitSet read) {
    double[][] columns = new double[names.size()][0];
    read.stream().forEach(number -> columns[number] = observation.column(names.get(number)));
    return columns;
  }
}
