package io.reflexfit.models.formula;

import io.reflexfit.models.formula.ode.Equations;
import io.reflexfit.models.formula.ode.Integrator;
import io.reflexfit.models.formula.ode.Tableau;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rates of an ODE, as the integrator sees them on one stretch of x. */
final class RateProgram implements Equations {
  /** Rates are taken this share of x inside a stretch, so that none is from beyond a jump. */
  private static final double INSET = 1e-13;

  /** A derivative that is not always 0: of a rate, by a state or else by a column. */
  record Entry(int row, boolean byState, int number, int node) {}

  /**
   * The system in its graph.
   *
   * @param columns the numbers of those that the rates read
   * @param flows whether an infusion may add to the rates
   */
  record Nodes(int states, int[] rates, List<Entry> entries, int[] columns, boolean flows) {}

  /** One method's step as one routine, which is built when it is first wanted. */
  private final class Quick {
    private final Tableau method;
    private @Nullable Routine routine;
    private boolean built;
    private long placedFor = -1;
    private long setFor = -1;

    Quick(Tableau method) {
      this.method = method;
    }

    /** Ready for this solve and this stretch; null if the system is too large. */
    @Nullable Routine prepared() {
      if (!built) {
        routine = FusedStep.of(graph, method, nodes).orElse(null);
        built = true;
      }
      if (routine != null && setFor != solves) {
        routine.setParameters(parameters);
        setFor = solves;
      }
      if (routine != null && placedFor != stretches) {
        for (int c = 0; c < columns.length; c++) {
          routine.setColumn(2 * c, columnValues[c]);
          routine.setColumn(2 * c + 1, columnSlopes[c]);
        }
        for (int i = 0; nodes.flows() && i < inflow.length; i++) {
          routine.setColumn(2 * columns.length + i, inflow[i]);
        }
        placedFor = stretches;
      }
      return routine;
    }
  }

  private final Graph graph;
  private final Nodes nodes;
  private final Quick explicit = new Quick(Tableau.EXPLICIT);
  private final Quick implicit = new Quick(Tableau.IMPLICIT);
  private final double[] stepInput;
  private double[] parameters = {};
  private long solves;
  private long stretches;

  private final Routine rates;
  private final Routine slopes;
  private final Entry[] entries;
  private final double[] entryValues;
  private final Integrator integrator;
  private final int[] columns;
  private final double[] columnValues;
  private final double[] columnSlopes;
  private final double[] inflow;
  private boolean flows;
  private boolean columnsVary;
  private double origin;
  private double lowest;
  private double highest;

  RateProgram(Graph graph, int[] roots, int states, boolean mayFlow) {
    this.graph = graph;
    rates = Routine.compiled(graph, roots);
    columns = rates.columns();
    List<Entry> found = new ArrayList<>();
    for (int j = 0; j < states + columns.length; j++) {
      boolean byState = j < states;
      int number = byState ? j : columns[j - states];
      int[] derivatives = new Derivatives(graph).by(byState ? Op.STATE : Op.COLUMN, number, roots);
      for (int row = 0; row < roots.length; row++) {
        if (!graph.is(derivatives[row], 0)) {
          found.add(new Entry(row, byState, byState ? j : j - states, derivatives[row]));
        }
      }
    }
    entries = found.toArray(Entry[]::new);
    slopes = Routine.compiled(graph, found.stream().mapToInt(Entry::node).toArray());
    entryValues = new double[entries.length];
    integrator = new Integrator(states, roots.length / states - 1);
    columnValues = new double[columns.length];
    columnSlopes = new double[columns.length];
    inflow = new double[roots.length];
    nodes = new Nodes(states, roots, found, columns, mayFlow);
    stepInput = new double[roots.length + FusedStep.TO + 1];
  }

  int size() {
    return inflow.length;
  }

  /** The numbers of the columns in the rates. */
  int[] columns() {
    return columns;
  }

  /** Starts a solve. */
  void begin(
      double[] unknowns,
      int[] sensitive,
      double last,
      long mostSteps,
      Integrator.Accuracy accuracy) {
    rates.setParameters(unknowns);
    slopes.setParameters(unknowns);
    parameters = unknowns;
    solves++;
    integrator.begin(
        last, mostSteps, accuracy, IntStream.of(sensitive).mapToDouble(k -> unknowns[k]).toArray());
    setInflow(List.of());
  }

  /** Adds these constants to the rates from now on. */
  void setInflow(List<double[]> infusions) {
    Arrays.fill(inflow, 0);
    for (double[] infusion : infusions) {
      Arrays.setAll(inflow, i -> inflow[i] + infusion[i]);
    }
    flows = !infusions.isEmpty();
  }

  /** Carries y across a stretch on which each column is a straight line. False if that fails. */
  boolean advance(double[] y, double from, double to, Inputs inputs) {
    double inset = Math.min((to - from) / 4, INSET * Math.max(Math.abs(from), Math.abs(to)));
    stretches++;
    origin = from;
    lowest = from + inset;
    highest = to - inset;
    columnsVary = false;
    for (int c = 0; c < columns.length; c++) {
      columnValues[c] = inputs.at(columns[c], from);
      columnSlopes[c] = inputs.slope(columns[c], from);
      columnsVary |= columnSlopes[c] != 0;
    }
    place(rates, from);
    return integrator.advance(this, y, from, to);
  }

  private double along(double x) {
    return (x < lowest ? lowest : x > highest ? highest : x) - origin;
  }

  @Override
  public boolean quickStep(Tableau method, double x, double h, double[] y, double[] out) {
    Routine routine = (method.isImplicit() ? implicit : explicit).prepared();
    if (routine == null) {
      return false;
    }
    System.arraycopy(y, 0, stepInput, 0, y.length);
    stepInput[y.length + FusedStep.LENGTH] = h;
    stepInput[y.length + FusedStep.FROM] = along(x);
    stepInput[y.length + FusedStep.TO] = along(x + h);
    routine.run(stepInput, out);
    return true;
  }

  private void place(Routine routine, double x) {
    double along = along(x);
    for (int c = 0; c < columns.length; c++) {
      routine.setColumn(columns[c], columnValues[c] + columnSlopes[c] * along);
    }
  }

  @Override
  public void rates(double x, double[] y, double[] out) {
    if (columnsVary) {
      place(rates, x);
    }
    rates.run(y, out);
    for (int i = 0; flows && i < out.length; i++) {
      out[i] += inflow[i];
    }
  }

  @Override
  public void linearise(double x, double[] y, double[][] byState, double[] byX) {
    place(slopes, x);
    slopes.run(y, entryValues);
    for (int e = 0; e < entries.length; e++) {
      Entry entry = entries[e];
      // An infinite slope, as of a root at 0, lasts no time. The error control covers its loss.
      double value = Double.isFinite(entryValues[e]) ? entryValues[e] : 0;
      if (entry.byState()) {
        byState[entry.row()][entry.number()] += value;
      } else {
        byX[entry.row()] += value * columnSlopes[entry.number()];
      }
    }
  }
}
