package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some nodes of a graph at one point at a time, as an integrator asks for them. For one thread. */
final class Routine {
  private static final double[] NO_STATES = {};

  private final Node[] nodes;
  private final int[] results;
  private final double[] registers;
  private final int[] uniformSteps;
  private final int[] pointSteps;

  /** The register of each column, by its number; -1 for one that is not read. */
  private final int[] columns;

  private final boolean hot;
  private Bytecode.Piece @Nullable [] pieces;

  private Routine(Graph graph, int[] results, boolean hot) {
    this.results = results;
    this.hot = hot;
    int[] steps = graph.neededBy(results);
    nodes = Arrays.copyOf(graph.nodes(), steps.length == 0 ? 0 : steps[steps.length - 1] + 1);
    registers = new double[nodes.length];
    columns = new int[graph.leaves(Op.COLUMN, results).length()];
    Arrays.fill(columns, -1);
    for (int i : steps) {
      registers[i] = nodes[i].value();
      if (nodes[i].op() == Op.COLUMN) {
        columns[(int) nodes[i].value()] = i;
      }
    }
    uniformSteps =
        IntStream.of(steps).filter(i -> nodes[i].fitted() && !nodes[i].pointwise()).toArray();
    pointSteps =
        IntStream.of(steps).filter(i -> nodes[i].pointwise() && nodes[i].op().arity > 0).toArray();
  }

  /** For nodes that are run a few times in a fit. */
  static Routine interpreted(Graph graph, int... results) {
    return new Routine(graph, results, false);
  }

  /** For nodes that are run thousands of times. They are compiled at their first run. */
  static Routine compiled(Graph graph, int... results) {
    return new Routine(graph, results, true);
  }

  int size() {
    return results.length;
  }

  /** The numbers of the columns that it reads. */
  int[] columns() {
    return IntStream.range(0, columns.length).filter(number -> columns[number] >= 0).toArray();
  }

  /** Works out all that depends on the parameters alone. */
  void setParameters(double[] unknowns) {
    for (int i : uniformSteps) {
      Node node = nodes[i];
      registers[i] =
          node.op() == Op.PARAMETER
              ? unknowns[(int) node.value()]
              : node.op().apply(registers[node.a()], registers[node.b()], registers[node.c()]);
    }
  }

  void setColumn(int number, double value) {
    if (number >= 0 && number < columns.length && columns[number] >= 0) {
      registers[columns[number]] = value;
    }
  }

  /** Writes the results of nodes that hold no state. */
  void run(double[] out) {
    run(NO_STATES, out);
  }

  void run(double[] states, double[] out) {
    if (hot) {
      if (pieces == null) {
        pieces = Bytecode.compile(nodes, pointSteps, results);
      }
      for (Bytecode.Piece piece : pieces) {
        piece.run(registers, states, out);
      }
      return;
    }
    for (int i : pointSteps) {
      Node node = nodes[i];
      registers[i] =
          node.op()
              .apply(value(node.a(), states), value(node.b(), states), value(node.c(), states));
    }
    for (int j = 0; j < results.length; j++) {
      out[j] = value(results[j], states);
    }
  }

  private double value(int i, double[] states) {
    return nodes[i].op() == Op.STATE ? states[(int) nodes[i].value()] : registers[i];
  }
}
