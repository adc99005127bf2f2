package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** A formula's ODE, compiled twice: for the states alone, and with their sensitivities. */
final class Dynamics {
  /**
   * The doses of one state.
   *
   * @param sizes the factor, then its derivative by each sensitive parameter
   */
  record Dosed(int state, String column, Routine sizes, Routine duration, Routine lag) {}

  private final Blueprint blueprint;
  private final List<String> columns;
  private final int[] read;
  private final BitSet parameters;
  private final BitSet differenced = new BitSet();
  private final int[] sensitive;
  private final Routine initial;
  private final List<Dosed> dosed = new ArrayList<>();
  private final Routine switches;
  private final boolean switchesMove;
  private final RateProgram plain;
  private final RateProgram withSensitivities;

  Dynamics(Blueprint blueprint, Scope scope, BitSet free) {
    this.blueprint = blueprint;
    Graph graph = scope.graph();
    List<Blueprint.State> states = blueprint.states();
    scope.column("x", new FormulaText.Mention(states.get(0).rate(), 0));
    int[] starts = states.stream().mapToInt(state -> stateless(scope, state.initial())).toArray();
    int[] rates = states.stream().mapToInt(state -> rate(scope, state.rate())).toArray();
    parameters =
        graph.leaves(Op.PARAMETER, blueprint.ofStates().mapToInt(scope::readReal).toArray());
    read = parameters.stream().toArray();
    parameters.and(free);

    // Sensitivities know nothing of a jump that moves, so its parameters get differences.
    int[] jumps =
        IntStream.of(graph.neededBy(rates))
            .filter(i -> graph.get(i).pointwise() && graph.get(i).op().jumps())
            .toArray();
    int[] timed = IntStream.of(jumps).filter(i -> !graph.holds(Op::accumulates, i)).toArray();
    switches = Routine.compiled(graph, timed);
    switchesMove = !graph.leaves(Op.PARAMETER, timed).isEmpty();
    differenced.or(timed.length < jumps.length ? parameters : graph.leaves(Op.PARAMETER, timed));
    for (Blueprint.State state : states) {
      Blueprint.Dosing dosing = state.dosing();
      if (dosing != null) {
        differenced.or(
            graph.leaves(
                Op.PARAMETER, stateless(scope, dosing.duration()), stateless(scope, dosing.lag())));
      }
    }
    differenced.and(free);
    sensitive = parameters.stream().filter(k -> !differenced.get(k)).toArray();

    initial = Routine.interpreted(graph, augmented(graph, starts));
    for (int j = 0; j < states.size(); j++) {
      Blueprint.Dosing dosing = states.get(j).dosing();
      if (dosing != null) {
        dosed.add(dosed(scope, j, dosing));
      }
    }
    columns = List.copyOf(scope.columns().keySet());
    plain = new RateProgram(graph, rates, states.size(), !dosed.isEmpty());
    withSensitivities =
        new RateProgram(graph, augmented(graph, rates), states.size(), !dosed.isEmpty());
  }

  private Dosed dosed(Scope scope, int state, Blueprint.Dosing dosing) {
    String column = dosing.column().text().replace("`", "");
    if (scope.declares(column) || column.equals("x")) {
      throw dosing.column().mistake(0, "it must name a column. To fit a dose, give a dose-factor.");
    }
    scope.column(column, new FormulaText.Mention(dosing.column(), 0));
    Graph graph = scope.graph();
    return new Dosed(
        state,
        column,
        Routine.interpreted(graph, augmented(graph, stateless(scope, dosing.factor()))),
        Routine.interpreted(graph, scope.readReal(dosing.duration())),
        Routine.interpreted(graph, scope.readReal(dosing.lag())));
  }

  private static int stateless(Scope scope, FormulaText source) {
    int node = scope.readReal(source);
    if (scope.graph().holds(Op::accumulates, node)) {
      throw source.mistake(0, "it cannot depend on a state or a convolution.");
    }
    return node;
  }

  private static int rate(Scope scope, FormulaText source) {
    int node = scope.readReal(source);
    if (scope.graph().holds(op -> op != Op.STATE && op.accumulates(), node)) {
      throw source.mistake(0, "a rate cannot hold a convolution. Make that another state.");
    }
    return node;
  }

  /** These nodes, and then their derivatives by each sensitive parameter. */
  private int[] augmented(Graph graph, int... roots) {
    return IntStream.concat(
            IntStream.of(roots),
            IntStream.of(sensitive).flatMap(k -> IntStream.of(derivatives(graph, k, roots))))
        .toArray();
  }

  /** The derivatives of some nodes by a parameter, through the states too. */
  int[] derivatives(Graph graph, int parameter, int... roots) {
    int block = Arrays.binarySearch(sensitive, parameter) + 1;
    ToIntFunction<Node> seed =
        leaf ->
            leaf.op() == Op.STATE && block > 0
                ? graph.leaf(Op.STATE, leaf.value() + block * states())
                : graph.constant(leaf.op() == Op.PARAMETER && leaf.value() == parameter ? 1 : 0);
    return new Derivatives(graph).along(seed, roots);
  }

  Blueprint blueprint() {
    return blueprint;
  }

  int states() {
    return blueprint.states().size();
  }

  /** The names of the columns, by their numbers. */
  List<String> columns() {
    return columns;
  }

  /** All that the states take from a vector of unknowns, after a mark that makes it never empty. */
  double[] parametersOf(double[] unknowns) {
    double[] own = new double[read.length + 1];
    for (int j = 0; j < read.length; j++) {
      own[j + 1] = unknowns[read[j]];
    }
    return own;
  }

  /** The free parameters that the states depend on. */
  BitSet parameters() {
    return parameters;
  }

  /** Those of them that move a dose or a jump in the rates. */
  BitSet differenced() {
    return differenced;
  }

  /** The others, in the order of their blocks. */
  int[] sensitive() {
    return sensitive;
  }

  Routine initial() {
    return initial;
  }

  List<Dosed> dosed() {
    return dosed;
  }

  /**
   * The conditions in the rates that hold no state, so that their times can be found beforehand.
   */
  Routine switches() {
    return switches;
  }

  boolean switchesMove() {
    return switchesMove;
  }

  RateProgram rates(boolean sensitivities) {
    return sensitivities ? withSensitivities : plain;
  }
}
