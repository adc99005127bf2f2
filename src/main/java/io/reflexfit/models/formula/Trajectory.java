package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import io.reflexfit.models.formula.ode.Integrator;
import io.reflexfit.problem.Observation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A formula's ODE for one observation: its states, and their sensitivities, at some points. */
final class Trajectory {
  /** The conditions in the rates are looked at in so many even steps, to find where they change. */
  private static final int SWITCH_SAMPLES = 512;

  private static final Comparator<Doses.Event> IN_TURN =
      Comparator.comparingDouble(Doses.Event::x).thenComparing(Doses.Event::kind);

  /** What a solve is for. Only the values that a descent compares need the full accuracy. */
  enum Purpose {
    VALUES(1, 1e-4),
    SENSITIVITIES(100, 1e-4),
    SCAN(300, 0.1);

    private static final double ROUGHEST = 1e-3;

    private final double slack;
    private final double floor;

    Purpose(double slack, double floor) {
      this.slack = slack;
      this.floor = floor;
    }

    Integrator.Accuracy accuracy(double ofValues) {
      return new Integrator.Accuracy(Math.min(ROUGHEST, slack * ofValues), floor);
    }
  }

  private final Dynamics dynamics;
  private final Inputs inputs;
  private final List<Doses> doses;
  private final double start;

  /** Where the integrator halts: at each point, and wherever a column bends. */
  private final double[] stops;

  private final int[] stopOfPoint;
  private final int[] initialColumns;
  private @Nullable List<Doses.Event> fixedSwitches;
  private double[] solved = {};
  private int width;

  /** For these values of x, in any order. The observation gives the doses and the columns. */
  Trajectory(Dynamics dynamics, Observation observation, double[] x) {
    this.dynamics = dynamics;
    inputs = new Inputs(dynamics.columns(), observation);
    Observation rows = observation.history();
    doses =
        dynamics.dosed().stream().map(dosed -> new Doses(dynamics, dosed, rows, inputs)).toList();
    double given = dynamics.blueprint().initialX();
    start =
        Double.isNaN(given)
            ? DoubleStream.of(rows.x()).filter(Double::isFinite).min().orElse(0)
            : given;
    OptionalDouble outside =
        DoubleStream.concat(DoubleStream.of(x), doses.stream().flatMapToDouble(Doses::times))
            .filter(at -> !(at >= start && Double.isFinite(at)))
            .findFirst();
    if (outside.isPresent()) {
      throw new InvalidInputException(
          "x = %s is not after formula.initial-x, where the states start: %s"
              .formatted(outside.getAsDouble(), start));
    }
    double last = DoubleStream.of(x).max().orElse(start);
    DoubleStream bends =
        IntStream.of(dynamics.rates(false).columns())
            .mapToObj(inputs::bends)
            .flatMapToDouble(own -> own.filter(at -> at > start && at < last));
    stops = distinct(DoubleStream.concat(DoubleStream.of(x), bends).toArray());
    stopOfPoint = DoubleStream.of(x).mapToInt(at -> Arrays.binarySearch(stops, at)).toArray();
    initialColumns = dynamics.initial().columns();
  }

  private static double[] distinct(double[] values) {
    Arrays.sort(values);
    return IntStream.range(0, values.length)
        .filter(i -> i == 0 || Double.compare(values[i], values[i - 1]) != 0)
        .mapToDouble(i -> values[i])
        .toArray();
  }

  /** Solves the ODE. If that fails, everything is NaN. */
  void solve(double[] unknowns, Purpose purpose) {
    RateProgram rates = dynamics.rates(purpose == Purpose.SENSITIVITIES);
    width = rates.size();
    solved = solved.length < width * stops.length ? new double[width * stops.length] : solved;
    if (stops.length > 0
        && !integrate(unknowns, rates, purpose.accuracy(dynamics.blueprint().tolerance()))) {
      Arrays.fill(solved, Double.NaN);
    }
  }

  /** Writes a state, or a sensitivity, at each point. */
  void read(int state, double[] values) {
    for (int i = 0; i < stopOfPoint.length; i++) {
      values[i] = solved[stopOfPoint[i] * width + state];
    }
  }

  private boolean integrate(double[] unknowns, RateProgram rates, Integrator.Accuracy accuracy) {
    List<Doses.Event> events = new ArrayList<>(switches(unknowns));
    for (Doses own : doses) {
      if (!own.schedule(unknowns, width, events)) {
        return false;
      }
    }
    events.sort(IN_TURN);
    if (!events.isEmpty() && events.get(0).x() < start) {
      return false;
    }
    double[] y = initial(unknowns);
    rates.begin(
        unknowns,
        dynamics.sensitive(),
        stops[stops.length - 1],
        dynamics.blueprint().maxSteps(),
        accuracy);
    List<double[]> infusions = new ArrayList<>();
    double x = start;
    int next = 0;
    for (int stop = 0; stop < stops.length; ) {
      // A point at the time of a dose sees that dose.
      boolean due = next < events.size() && events.get(next).x() <= stops[stop];
      double to = due ? events.get(next).x() : stops[stop];
      if (to > x && !rates.advance(y, x, to, inputs)) {
        return false;
      }
      x = to;
      if (due) {
        apply(events.get(next++), y, infusions);
        rates.setInflow(infusions);
      } else {
        System.arraycopy(y, 0, solved, stop++ * width, width);
      }
    }
    return true;
  }

  private static void apply(Doses.Event event, double[] y, List<double[]> infusions) {
    switch (event.kind()) {
      case BOLUS -> Arrays.setAll(y, i -> y[i] + event.amounts()[i]);
      case INFUSION_STARTS -> infusions.add(event.amounts());
      case INFUSION_ENDS -> infusions.remove(event.amounts());
      case SWITCH -> {}
    }
  }

  private double[] initial(double[] unknowns) {
    Routine initial = dynamics.initial();
    double[] all = new double[initial.size()];
    initial.setParameters(unknowns);
    inputs.place(initial, initialColumns, start);
    initial.run(all);
    return Arrays.copyOf(all, width);
  }

  /** Where a condition in the rates changes. A long step would otherwise pass over a pulse. */
  private List<Doses.Event> switches(double[] unknowns) {
    Routine conditions = dynamics.switches();
    if (conditions.size() == 0 || fixedSwitches != null) {
      return fixedSwitches == null ? List.of() : fixedSwitches;
    }
    conditions.setParameters(unknowns);
    int[] columns = conditions.columns();
    DoubleFunction<double[]> at =
        x -> {
          double[] values = new double[conditions.size()];
          inputs.place(conditions, columns, x);
          conditions.run(values);
          return values;
        };
    List<Doses.Event> found = new ArrayList<>();
    double span = stops[stops.length - 1] - start;
    double from = start;
    double[] before = at.apply(from);
    for (int i = 1; i <= SWITCH_SAMPLES; i++) {
      double to = start + span * i / SWITCH_SAMPLES;
      double[] after = at.apply(to);
      while (!Arrays.equals(before, after) && found.size() < dynamics.blueprint().maxSteps()) {
        from = firstChange(at, before, from, to);
        before = at.apply(from);
        found.add(new Doses.Event(from, Doses.Kind.SWITCH, new double[0]));
      }
      from = to;
    }
    fixedSwitches = dynamics.switchesMove() ? null : found;
    return found;
  }

  private static double firstChange(
      DoubleFunction<double[]> at, double[] before, double from, double to) {
    double same = from;
    double changed = to;
    for (int i = 0; i < Long.SIZE; i++) {
      double middle = (same + changed) / 2;
      if (Arrays.equals(before, at.apply(middle))) {
        same = middle;
      } else {
        changed = middle;
      }
    }
    return changed;
  }
}
