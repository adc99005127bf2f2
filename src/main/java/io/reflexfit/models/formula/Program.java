package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Separable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A formula and its derivatives, ready to run on one thread.
 *
 * <p>Each node has a register that holds its values at a block of points. What depends only on
 * columns runs once for a curve, and what depends only on parameters runs once for all its points.
 * A curve that fits in one block keeps its values, and redoes only those whose parameters changed.
 */
final class Program {
  private static final long ALL = -1;
  private static final int BLOCK = 512;
  private static final int MOST_CELLS = 1 << 21;

  private final Parser.Parsed formula;
  private final Node[] nodes;
  private final double[][] registers;
  private final int block;
  private final int root;
  private final int[] derivatives;

  /** Whether a node that is the same at every point is needed at every point. */
  private final boolean[] spread;

  private final int[] dataSteps;
  private final int[] valueSteps;
  private final int[] derivativeSteps;

  /** The nodes that are made of columns alone, and that fitted nodes or the results read. */
  private final int[] kept;

  private final Overflows valueOverflows;
  private final Overflows allOverflows;
  private final WideRange wideValue;
  private final WideRange wideAll;
  private final Map<String, LaneProgram> lanePrograms = new HashMap<>();
  private final double[] lastUnknowns;
  private @Nullable Bound lastBound;

  /** Compiles a formula. Parameters that are not {@code varied} get no derivative. */
  Program(Parser.Parsed formula, int parameters, IntPredicate varied) {
    Graph graph = formula.graph();
    root = formula.root();
    Derivatives rules = new Derivatives(graph);
    derivatives = new int[parameters];
    Arrays.setAll(derivatives, k -> varied.test(k) ? rules.of(root, k) : graph.constant(0));
    this.formula = formula;
    nodes = graph.nodes();
    int[] results = IntStream.concat(IntStream.of(root), IntStream.of(derivatives)).toArray();
    int[] valueNodes = graph.neededBy(root);
    int[] allNodes = graph.neededBy(results);
    boolean[] forValue = marks(valueNodes);
    boolean[] needed = marks(allNodes);
    dataSteps = select(i -> needed[i] && isData(i));
    valueSteps = select(i -> forValue[i] && nodes[i].fitted());
    derivativeSteps = select(i -> needed[i] && !forValue[i] && nodes[i].fitted());
    spread = readBy(results, i -> needed[i] && nodes[i].pointwise());
    boolean[] readByFitted = readBy(results, i -> needed[i] && nodes[i].fitted());
    block = Math.min(BLOCK, MOST_CELLS / allNodes.length);
    registers = new double[nodes.length][];
    for (int i : allNodes) {
      registers[i] = new double[spread[i] || nodes[i].pointwise() ? block : 1];
      Arrays.fill(registers[i], nodes[i].value());
    }
    lastUnknowns = new double[parameters];
    valueOverflows = new Overflows(nodes, valueNodes, new int[] {root}, registers);
    allOverflows = new Overflows(nodes, allNodes, results, registers);
    kept = select(i -> isData(i) && (readByFitted[i] || allOverflows.reads(i)));
    wideValue = new WideRange(nodes, valueNodes);
    wideAll = new WideRange(nodes, allNodes);
  }

  /** The formula at {@code size} points, given its columns in the order of their first use. */
  Forward.WithJacobian on(double[][] columns, int size) {
    double[][] data = new double[kept.length][];
    for (int j = 0; j < kept.length; j++) {
      Node node = nodes[kept[j]];
      data[j] = node.op() == Op.COLUMN ? columns[(int) node.value()] : new double[size];
    }
    lastBound = null;
    for (int from = 0; from < size; from += block) {
      int count = Math.min(block, size - from);
      for (int i : dataSteps) {
        if (nodes[i].op() == Op.COLUMN) {
          System.arraycopy(columns[(int) nodes[i].value()], from, registers[i], 0, count);
        } else {
          runPointwise(i, count);
        }
      }
      for (int j = 0; j < kept.length; j++) {
        if (nodes[kept[j]].op() != Op.COLUMN) {
          System.arraycopy(registers[kept[j]], 0, data[j], from, count);
        }
      }
    }
    return new Bound(columns, data, size);
  }

  private final class Bound implements Forward.WithJacobian, Separable {
    private final double[][] inputs;
    private final double[][] data;
    private final int size;

    Bound(double[][] inputs, double[][] data, int size) {
      this.inputs = inputs;
      this.data = data;
      this.size = size;
    }

    @Override
    public void predict(double[] unknowns, double[] predicted) {
      for (int from = 0; from < size; from += block) {
        int count = values(unknowns, from);
        System.arraycopy(registers[root], 0, predicted, from, count);
        for (int i = valueOverflows.possible(count) ? 0 : count; i < count; i++) {
          if (valueOverflows.spoilt(i)) {
            wideValue.evaluate(unknowns, inputs, from + i);
            predicted[from + i] = wideValue.get(root);
          }
        }
      }
    }

    @Override
    public void jacobian(double[] unknowns, double[][] columns) {
      for (int from = 0; from < size; from += block) {
        int count = values(unknowns, from);
        run(derivativeSteps, ALL, count, from == 0);
        for (int k = 0; k < derivatives.length; k++) {
          System.arraycopy(registers[derivatives[k]], 0, columns[k], from, count);
        }
        for (int i = allOverflows.possible(count) ? 0 : count; i < count; i++) {
          if (allOverflows.spoilt(i)) {
            wideAll.evaluate(unknowns, inputs, from + i);
            for (int k = 0; k < derivatives.length; k++) {
              columns[k][from + i] = wideAll.get(derivatives[k]);
            }
          }
        }
      }
    }

    @Override
    public Parts parts(int[] amplitudes, int[] wanted) {
      return lanePrograms
          .computeIfAbsent(
              Arrays.toString(amplitudes) + Arrays.toString(wanted),
              key -> new LaneProgram(formula, amplitudes, wanted))
          .on(inputs, size);
    }

    /** Puts the values of one block in the registers, and returns its length. */
    private int values(double[] unknowns, int from) {
      int count = Math.min(block, size - from);
      boolean loaded = lastBound == this && size <= block;
      for (int j = 0; !loaded && j < kept.length; j++) {
        System.arraycopy(data[j], from, registers[kept[j]], 0, count);
      }
      long changed = loaded ? 0 : ALL;
      for (int k = 0; k < lastUnknowns.length; k++) {
        boolean same =
            Double.doubleToRawLongBits(unknowns[k]) == Double.doubleToRawLongBits(lastUnknowns[k]);
        changed |= same ? 0 : Graph.bit(k);
        lastUnknowns[k] = unknowns[k];
      }
      lastBound = this;
      if (changed != 0) {
        run(valueSteps, changed, count, from == 0);
      }
      return count;
    }
  }

  private void run(int[] steps, long changed, int count, boolean firstBlock) {
    for (int i : steps) {
      Node node = nodes[i];
      if ((node.parameters() & changed) == 0) {
        continue;
      }
      if (node.pointwise()) {
        runPointwise(i, count);
      } else if (firstBlock) {
        double value =
            node.op() == Op.PARAMETER
                ? lastUnknowns[(int) node.value()]
                : node.op()
                    .apply(registers[node.a()][0], registers[node.b()][0], registers[node.c()][0]);
        Arrays.fill(registers[i], 0, spread[i] ? count : 1, value);
      }
    }
  }

  private void runPointwise(int i, int count) {
    Node node = nodes[i];
    OpLoops.apply(
        node.op(),
        registers[node.a()],
        registers[node.b()],
        registers[node.c()],
        registers[i],
        count);
  }

  private boolean isData(int i) {
    return nodes[i].pointwise() && !nodes[i].fitted();
  }

  private int[] select(IntPredicate wanted) {
    return IntStream.range(0, nodes.length).filter(wanted).toArray();
  }

  private boolean[] marks(int[] indices) {
    return readBy(indices, i -> false);
  }

  /** Marks the results, and the operands of the readers. */
  private boolean[] readBy(int[] results, IntPredicate readers) {
    boolean[] read = new boolean[nodes.length];
    IntStream.of(results).forEach(i -> read[i] = true);
    IntStream.of(select(readers)).forEach(i -> markOperands(nodes[i], read));
    return read;
  }

  private static void markOperands(Node node, boolean[] marks) {
    if (node.op().arity > 0) {
      marks[node.a()] = true;
      marks[node.b()] = true;
      marks[node.c()] = true;
    }
  }
}
