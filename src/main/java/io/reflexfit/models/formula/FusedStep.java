package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import io.reflexfit.models.formula.ode.Tableau;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A whole step of a small ODE as one routine, with a copy of the rates for each stage. Its values
 * stay in the processor's registers, where a {@link Stepper}'s loops spend most of their time on
 * memory.
 *
 * <p>It neither pivots, nor lets a factor of 0 win over an infinite one. Both show in its result.
 */
final class FusedStep {
  /** With more operations than about this, the code outgrows the processor's caches. */
  private static final int MOST_NODES = 6000;

  // After the vector, the routine's states are these: the step, and the x of its two ends.
  static final int LENGTH = 0;
  static final int FROM = 1;
  static final int TO = 2;

  private final Graph source;
  private final Graph graph = new Graph();
  private final Tableau method;
  private final int states;
  private final int size;
  private final int[] columns;
  private final int zero = graph.constant(0);
  private final int h;
  private final List<int[]> stages = new ArrayList<>();

  /** The derivative of each rate by each state, and then by x. */
  private final int[][] slopes;

  private final int[][] factors;

  private FusedStep(Graph source, Tableau method, int states, int size, int[] columns) {
    this.source = source;
    this.method = method;
    this.states = states;
    this.size = size;
    this.columns = columns;
    h = graph.leaf(Op.STATE, size + LENGTH);
    slopes = new int[size][states + 1];
    Stream.of(slopes).forEach(row -> Arrays.fill(row, zero));
    factors = new int[states][states];
  }

  /**
   * The routine that gives the {@link Tableau#outputs}; empty if the system is too large. Its
   * columns are a value and a slope for each of the rates' own, and then the inflow into each row.
   */
  static Optional<Routine> of(Graph source, Tableau method, RateProgram.Nodes system) {
    int size = system.rates().length;
    int perStage =
        source.neededBy(system.rates()).length
            + size * (10 + (method.isImplicit() ? 2 * system.states() : 0));
    if (perStage * method.times().length > MOST_NODES) {
      return Optional.empty();
    }
    FusedStep step = new FusedStep(source, method, system.states(), size, system.columns());
    return Optional.of(Routine.compiled(step.graph, step.outputs(system)));
  }

  private int[] outputs(RateProgram.Nodes system) {
    int[] y = IntStream.range(0, size).map(i -> graph.leaf(Op.STATE, i)).toArray();
    if (method.isImplicit()) {
      linearise(system.entries(), y);
      factor();
    }
    int unit = method.isImplicit() ? graph.constant(1) : h;
    int[] argument = y;
    for (int s = 0; s < method.times().length; s++) {
      argument = plus(y, method.inside()[s], unit);
      int[] rates = copy(system.rates(), argument, method.times()[s]);
      for (int i = 0; system.flows() && i < size; i++) {
        rates[i] = graph.plus(rates[i], graph.leaf(Op.COLUMN, 2 * columns.length + i));
      }
      stages.add(method.isImplicit() ? solved(rates, s) : rates);
    }
    int[] nothing = new int[size];
    Arrays.fill(nothing, zero);
    return Stream.of(
            plus(y, method.sums()[0], unit),
            plus(nothing, method.sums()[1], unit),
            plus(nothing, method.sums()[2], unit),
            Arrays.copyOf(argument, states),
            Arrays.copyOf(stages.get(stages.size() - 1), states))
        .flatMapToInt(IntStream::of)
        .toArray();
  }

  /** A vector plus multiples of the stages. The latest comes last, so that little waits for it. */
  private int[] plus(int[] vector, double[] weights, int unit) {
    int[] sum = vector.clone();
    for (int j = 0; j < weights.length; j++) {
      int weight = graph.times(graph.constant(weights[j]), unit);
      for (int i = 0; i < size; i++) {
        sum[i] = graph.plus(sum[i], graph.times(weight, stages.get(j)[i]));
      }
    }
    return sum;
  }

  /** Nodes of the source, with this vector for their states, at a share of the step. */
  private int[] copy(int[] roots, int[] vector, double share) {
    int from = graph.leaf(Op.STATE, size + FROM);
    int to = graph.leaf(Op.STATE, size + TO);
    int along =
        share == 1
            ? to
            : graph.plus(from, graph.times(graph.constant(share), graph.minus(to, from)));
    int[] image = new int[source.size()];
    for (int i : source.neededBy(roots)) {
      Node node = source.get(i);
      int a = image[node.a()];
      int b = image[node.b()];
      image[i] =
          switch (node.op()) {
            case CONSTANT, PARAMETER -> graph.leaf(node.op(), node.value());
            case STATE -> vector[(int) node.value()];
            case COLUMN -> {
              int c = Arrays.binarySearch(columns, (int) node.value());
              yield graph.plus(graph.leaf(Op.COLUMN, 2 * c), graph.times(slope(c), along));
            }
            case CHAIN -> graph.of(Op.MULTIPLY, a, b);
            case DIVIDE ->
                graph.get(b).pointwise()
                    ? graph.of(Op.DIVIDE, a, b)
                    : graph.of(Op.MULTIPLY, a, inverse(b));
            default -> graph.of(node.op(), a, b, image[node.c()]);
          };
    }
    return IntStream.of(roots).map(root -> image[root]).toArray();
  }

  private int slope(int column) {
    return graph.leaf(Op.COLUMN, 2 * column + 1);
  }

  private int inverse(int node) {
    return graph.of(Op.DIVIDE, graph.constant(1), node);
  }

  private void linearise(List<RateProgram.Entry> entries, int[] y) {
    int[] values = copy(entries.stream().mapToInt(RateProgram.Entry::node).toArray(), y, 0);
    for (int e = 0; e < values.length; e++) {
      RateProgram.Entry entry = entries.get(e);
      int[] row = slopes[entry.row()];
      if (entry.byState()) {
        row[entry.number()] = values[e];
      } else {
        row[states] = graph.plus(row[states], graph.times(values[e], slope(entry.number())));
      }
    }
  }

  /** The LU factors of 1 / γh - J, with each pivot inverted. Entries that are 0 cost nothing. */
  private void factor() {
    int diagonal = graph.times(graph.constant(1 / method.gamma()), inverse(h));
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        factors[i][j] = graph.minus(i == j ? diagonal : zero, slopes[i][j]);
      }
    }
    for (int k = 0; k < states; k++) {
      factors[k][k] = inverse(factors[k][k]);
      for (int i = k + 1; i < states; i++) {
        factors[i][k] = graph.times(factors[i][k], factors[k][k]);
        for (int j = k + 1; j < states; j++) {
          factors[i][j] = graph.minus(factors[i][j], graph.times(factors[i][k], factors[k][j]));
        }
      }
    }
  }

  private int[] solved(int[] rates, int s) {
    int ofX = graph.times(graph.constant(method.ofX()[s]), h);
    int[] stage =
        plus(
            Stream.of(slopes).mapToInt(row -> graph.times(ofX, row[states])).toArray(),
            method.beside()[s],
            inverse(h));
    for (int from = 0; from < size; from += states) {
      for (int i = from; i < from + states; i++) {
        stage[i] = graph.plus(stage[i], rates[i]);
        for (int j = 0; from > 0 && j < states; j++) {
          stage[i] = graph.plus(stage[i], graph.times(slopes[i][j], stage[j]));
        }
        for (int j = from; j < i; j++) {
          stage[i] = graph.minus(stage[i], graph.times(factors[i - from][j - from], stage[j]));
        }
      }
      for (int i = from + states - 1; i >= from; i--) {
        for (int j = from + states - 1; j > i; j--) {
          stage[i] = graph.minus(stage[i], graph.times(factors[i - from][j - from], stage[j]));
        }
        stage[i] = graph.times(stage[i], factors[i - from][i - from]);
      }
    }
    return stage;
  }
}
