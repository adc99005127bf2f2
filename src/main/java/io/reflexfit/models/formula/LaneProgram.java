package io.reflexfit.models.formula;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.models.formula.Graph.Node;
import io.reflexfit.numeric.LaneCode;
import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Separable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Some parts of a formula, for a set of parameters in each vector lane. */
final class LaneProgram {
  /** So many points at a time keep the registers in the first-level cache. */
  private static final int ROWS = 16;

  private final Node[] nodes;
  private final int[] results;
  private final double[][] registers;

  /** The nodes that are the same at every point, and those that are not. */
  private final int[] uniformSteps;

  private final int[] pointSteps;

  /** The uniform nodes that are needed at every point. */
  private final int[] repeated;

  /** Whether a slope may well be infinite where another is 0, as that of a power at x = 0. */
  private final boolean guardsChains;

  private final Overflows overflows;
  private final WideRange wide;

  /** Compiles the parts that {@link Separable#parts} describes. */
  LaneProgram(Parser.Parsed formula, int[] amplitudes, int[] wanted) {
    Graph graph = formula.graph();
    results =
        IntStream.of(wanted)
            .map(
                k ->
                    k == Separable.BASE
                        ? without(graph, formula.root(), amplitudes)
                        : new Derivatives(graph).of(formula.root(), k))
            .toArray();
    nodes = graph.nodes();
    int[] steps = graph.neededBy(results);
    uniformSteps = IntStream.of(steps).filter(i -> !nodes[i].pointwise()).toArray();
    pointSteps = IntStream.of(steps).filter(i -> nodes[i].pointwise()).toArray();
    IntStream operands =
        IntStream.of(pointSteps)
            .filter(i -> nodes[i].op().arity > 0)
            .flatMap(i -> IntStream.of(nodes[i].a(), nodes[i].b(), nodes[i].c()));
    repeated =
        IntStream.concat(operands, IntStream.of(results))
            .filter(i -> !nodes[i].pointwise())
            .distinct()
            .toArray();
    registers = new double[nodes.length][];
    for (int i : steps) {
      registers[i] = new double[ROWS * WIDTH];
      Arrays.fill(registers[i], nodes[i].value());
    }
    overflows = new Overflows(nodes, steps, results, registers);
    wide = new WideRange(nodes, steps);
    guardsChains =
        IntStream.of(pointSteps)
            .mapToObj(i -> nodes[i].op())
            .anyMatch(op -> op == Op.LOG || op == Op.POWER || op == Op.SQRT);
  }

  /** The node that is the formula with its amplitudes at 0, and so without their terms. */
  private static int without(Graph graph, int root, int[] amplitudes) {
    int zero = graph.constant(0);
    int[] image = new int[root + 1];
    for (int i = 0; i <= root; i++) {
      Node node = graph.get(i);
      Op op = node.op();
      if (op.arity == 0) {
        boolean dropped =
            op == Op.PARAMETER && IntStream.of(amplitudes).anyMatch(k -> k == node.value());
        image[i] = dropped ? zero : i;
      } else {
        int a = image[node.a()];
        int b = image[node.b()];
        boolean vanishes =
            (op == Op.MULTIPLY && (graph.is(a, 0) || graph.is(b, 0)))
                || (op == Op.DIVIDE && graph.is(a, 0));
        image[i] = vanishes ? zero : graph.of(op, a, b, image[node.c()]);
      }
    }
    return image[root];
  }

  Separable.Parts on(double[][] columns, int size) {
    return (unknowns, lanes, kernels, out) -> {
      prepare(unknowns, kernels);
      for (int from = 0; from < size; from += ROWS) {
        int rows = Math.min(ROWS, size - from);
        for (int i : pointSteps) {
          if (nodes[i].op() == Op.COLUMN) {
            kernels.spread(columns[(int) nodes[i].value()], from, rows, registers[i]);
          } else {
            run(i, rows * WIDTH, kernels);
          }
        }
        for (int j = 0; j < results.length; j++) {
          System.arraycopy(registers[results[j]], 0, out[j], from * WIDTH, rows * WIDTH);
        }
        if (overflows.possible(rows * WIDTH)) {
          mend(unknowns, lanes, columns, from, rows, out);
        }
      }
    };
  }

  /** The parts, where each lane has columns of its own. What overflows is not mended. */
  void sideBySide(
      double[][] unknowns, double[][] columns, int size, LaneKernels kernels, double[][] out) {
    prepare(unknowns, kernels);
    for (int from = 0; from < size; from += ROWS) {
      int count = Math.min(ROWS, size - from) * WIDTH;
      for (int i : pointSteps) {
        if (nodes[i].op() == Op.COLUMN) {
          System.arraycopy(columns[(int) nodes[i].value()], from * WIDTH, registers[i], 0, count);
        } else {
          run(i, count, kernels);
        }
      }
      for (int j = 0; j < results.length; j++) {
        System.arraycopy(registers[results[j]], 0, out[j], from * WIDTH, count);
      }
    }
  }

  /**
   * Adds the same arithmetic to a loop, and returns the parts' values there; empty if some step has
   * no such form. From {@code first} on, the loop's inputs are {@link #uniforms}, and then the
   * columns.
   */
  Optional<int[]> writeTo(LaneCode code, int first) {
    int[] values = new int[nodes.length];
    for (int u = 0; u < repeated.length; u++) {
      values[repeated[u]] = code.uniform(first + u);
    }
    for (int i : pointSteps) {
      Node node = nodes[i];
      int a = values[node.a()];
      int b = values[node.b()];
      values[i] =
          switch (node.op()) {
            case COLUMN -> code.row(first + repeated.length + (int) node.value());
            case ADD -> code.call("add", a, b);
            case SUBTRACT -> code.call("sub", a, b);
            case MULTIPLY -> code.call("mul", a, b);
            case CHAIN -> guardsChains ? code.guardedProduct(a, b) : code.call("mul", a, b);
            case DIVIDE -> code.call("div", a, b);
            case NEGATE -> code.call("neg", a);
            case ABS -> code.call("abs", a);
            case SQRT -> code.call("sqrt", a);
            case EXP -> code.exp(a);
            case LOG -> code.log(a);
            case POWER -> code.exp(code.call("mul", code.log(a), b));
            case POWER_SLOPE -> code.call("mul", b, code.call("div", values[node.c()], a));
            default -> -1;
          };
      if (values[i] < 0) {
        return Optional.empty();
      }
    }
    return Optional.of(IntStream.of(results).map(i -> values[i]).toArray());
  }

  /** The registers that {@link #setUniforms} fills for a loop. */
  List<double[]> uniforms() {
    return IntStream.of(repeated).mapToObj(i -> registers[i]).toList();
  }

  private void prepare(double[][] unknowns, LaneKernels kernels) {
    setUniforms(unknowns);
    for (int i : repeated) {
      if (nodes[i].fitted()) {
        kernels.repeat(registers[i], registers[i], ROWS * WIDTH);
      }
    }
  }

  /** Works out, in the first row, what is the same at every point. */
  void setUniforms(double[][] unknowns) {
    for (int i : uniformSteps) {
      Node node = nodes[i];
      if (node.op() == Op.PARAMETER) {
        System.arraycopy(unknowns[(int) node.value()], 0, registers[i], 0, WIDTH);
      } else if (node.op().arity > 0) {
        OpLoops.apply(
            node.op(),
            registers[node.a()],
            registers[node.b()],
            registers[node.c()],
            registers[i],
            WIDTH);
      }
    }
  }

  private void run(int i, int count, LaneKernels kernels) {
    Node node = nodes[i];
    double[] a = registers[node.a()];
    switch (node.op()) {
      case EXP -> kernels.exp(a, registers[i], count);
      case LOG -> kernels.log(a, registers[i], count);
      case POWER -> power(node, registers[i], count, kernels);
      case POWER_SLOPE -> {
        OpLoops.apply(Op.DIVIDE, registers[node.c()], a, a, registers[i], count);
        OpLoops.apply(Op.MULTIPLY, registers[node.b()], registers[i], a, registers[i], count);
      }
      case SIN -> kernels.sin(a, 0, registers[i], count);
      case COS -> kernels.sin(a, 0.25, registers[i], count);
      default ->
          OpLoops.apply(
              node.op() == Op.CHAIN && !guardsChains ? Op.MULTIPLY : node.op(),
              a,
              registers[node.b()],
              registers[node.c()],
              registers[i],
              count);
    }
  }

  /** By way of the logarithm, but for the bases that have none. */
  private void power(Node node, double[] out, int count, LaneKernels kernels) {
    double[] base = registers[node.a()];
    double[] exponent = registers[node.b()];
    kernels.log(base, out, count);
    OpLoops.apply(Op.MULTIPLY, out, exponent, out, out, count);
    kernels.exp(out, out, count);
    for (int i = 0; i < count; i++) {
      if (Double.isNaN(out[i])) {
        out[i] = Math.pow(base[i], exponent[i]);
      }
    }
  }

  private void mend(
      double[][] unknowns, int lanes, double[][] columns, int from, int rows, double[][] out) {
    double[] own = new double[unknowns.length];
    for (int lane = 0; lane < lanes; lane++) {
      for (int k = 0; k < own.length; k++) {
        own[k] = unknowns[k][lane];
      }
      // One value that is truly not finite spoils its lane, whatever the others are.
      boolean finite = true;
      for (int row = 0; finite && row < rows; row++) {
        if (overflows.spoilt(row * WIDTH + lane)) {
          wide.evaluate(own, columns, from + row);
          for (int j = 0; j < results.length; j++) {
            out[j][(from + row) * WIDTH + lane] = wide.get(results[j]);
            finite &= Double.isFinite(wide.get(results[j]));
          }
        }
      }
    }
  }
}
