package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The doses that one state gets in one observation. */
final class Doses {
  /**
   * Something that happens at one x. Its vectors are laid out as the integrator's.
   *
   * @param amounts what a bolus adds to the states, or an infusion to their rates
   */
  record Event(double x, Kind kind, double[] amounts) {}

  /** At one x, they take effect in this order. */
  enum Kind {
    BOLUS,
    INFUSION_STARTS,
    INFUSION_ENDS,
    SWITCH
  }

  private final Dynamics dynamics;
  private final Dynamics.Dosed dosed;
  private final Observation rows;
  private final double[] amounts;
  private final int[] given;
  private final Inputs inputs;

  Doses(Dynamics dynamics, Dynamics.Dosed dosed, Observation rows, Inputs inputs) {
    this.dynamics = dynamics;
    this.dosed = dosed;
    this.rows = rows;
    this.inputs = inputs;
    amounts = rows.column(dosed.column());
    if (rows.size() > 1
        && amounts[0] != 0
        && Arrays.stream(amounts).allMatch(a -> a == amounts[0])) {
      throw new InvalidInputException(
          "the column '%s' has the same dose on every row; leave it blank where none is given, or for one dose at the start use initial"
              .formatted(dosed.column()));
    }
    given = distinctRows();
    if (IntStream.of(given).anyMatch(row -> !Double.isFinite(rows.x()[row]))) {
      throw new InvalidInputException("a dose in the column '" + dosed.column() + "' has no x");
    }
  }

  /** Channels show one system, so a dose that several of them list is given once. */
  private int[] distinctRows() {
    String[] channels = rows.channelsByPoint().orElse(null);
    Map<List<Double>, String> listedBy = new HashMap<>();
    IntStream.Builder distinct = IntStream.builder();
    for (int row = 0; row < amounts.length; row++) {
      if (Math.abs(amounts[row]) > 0) {
        String channel = channels == null ? "" : channels[row];
        String first = listedBy.putIfAbsent(List.of(rows.x()[row], amounts[row]), channel);
        if (first == null || first.equals(channel)) {
          distinct.add(row);
        }
      }
    }
    return distinct.build().toArray();
  }

  DoubleStream times() {
    return IntStream.of(given).mapToDouble(row -> rows.x()[row]);
  }

  /** Adds the events at these unknowns. Returns false if a lag or a duration makes no sense. */
  boolean schedule(double[] unknowns, int size, List<Event> events) {
    for (Routine routine : List.of(dosed.sizes(), dosed.duration(), dosed.lag())) {
      routine.setParameters(unknowns);
    }
    for (int row : given) {
      double[] sizes = at(row, dosed.sizes());
      double start = rows.x()[row] + at(row, dosed.lag())[0];
      boolean blank =
          IntStream.of(dosed.duration().columns())
              .anyMatch(column -> Double.isNaN(cell(row, column)));
      double duration = blank ? 0 : at(row, dosed.duration())[0];
      if (!(Double.isFinite(start + duration) && duration >= 0)) {
        return false;
      }
      double end = start + duration;
      double[] vector = new double[size];
      for (int block = 0; block * dynamics.states() < size; block++) {
        vector[block * dynamics.states() + dosed.state()] =
            amounts[row] * sizes[block] / (end > start ? end - start : 1);
      }
      if (end > start) {
        events.add(new Event(start, Kind.INFUSION_STARTS, vector));
        events.add(new Event(end, Kind.INFUSION_ENDS, vector));
      } else {
        events.add(new Event(start, Kind.BOLUS, vector));
      }
    }
    return true;
  }

  private double[] at(int row, Routine routine) {
    for (int column : routine.columns()) {
      double own = cell(row, column);
      routine.setColumn(column, Double.isNaN(own) ? inputs.at(column, rows.x()[row]) : own);
    }
    double[] values = new double[routine.size()];
    routine.run(values);
    return values;
  }

  private double cell(int row, int column) {
    return rows.column(dynamics.columns().get(column))[row];
  }
}
