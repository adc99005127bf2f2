package io.reflexfit.models.formula;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.models.formula.Graph.Node;
import io.reflexfit.models.formula.Trajectory.Purpose;
import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Separable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A formula with states or convolutions, and its derivatives, ready to run on one thread. A point
 * depends on those before it, so each node's register holds the whole curve.
 */
final class CurveProgram {
  static final long MOST_CELLS = 50_000_000;

  /** A difference's step, as a share of the parameter: large beside the integrator's error. */
  private static final double STEP = 1e-3;

  private final List<Parameter> parameters;
  private final List<String> columns;
  private final BitSet pointColumns;
  private final BitSet kernelColumns;
  private final @Nullable Dynamics dynamics;
  private final Node[] nodes;
  private final int root;
  private final int[] derivatives;
  private final BitSet differenced = new BitSet();
  private final int[] valueSteps;
  private final int[][] stepsOfSlope;
  private final int[] allSteps;
  private final boolean convolves;
  private final Map<Integer, Routine> kernels = new HashMap<>();
  private final double[][] registers;
  private int capacity;

  CurveProgram(Scope scope, int root, List<Parameter> parameters, @Nullable Dynamics dynamics) {
    this.parameters = parameters;
    this.dynamics = dynamics;
    this.root = root;
    Graph graph = scope.graph();
    columns = List.copyOf(scope.columns().keySet());
    pointColumns = graph.leaves(Op.COLUMN, root);
    kernelColumns = scope.kernelColumns();
    convolves = graph.holds(op -> op == Op.CONVOLVE || op == Op.DECAY, root);
    if (dynamics != null) {
      differenced.or(dynamics.differenced());
    }
    // The place of a jump in a kernel has no slope of its own, but the integral over it has.
    for (int kernel : kernelsIn(graph, root)) {
      for (int i : graph.neededBy(kernel)) {
        if (graph.get(i).op().jumps()) {
          differenced.or(graph.leaves(Op.PARAMETER, i));
        }
      }
    }
    derivatives = new int[parameters.size()];
    for (int k = 0; k < derivatives.length; k++) {
      boolean fixed = parameters.get(k).isFixed();
      differenced.set(k, differenced.get(k) && !fixed);
      derivatives[k] =
          fixed || differenced.get(k)
              ? graph.constant(0)
              : dynamics == null
                  ? new Derivatives(graph).of(root, k)
                  : dynamics.derivatives(graph, k, root)[0];
    }
    int[] results = IntStream.concat(IntStream.of(root), IntStream.of(derivatives)).toArray();
    valueSteps = graph.neededBy(root);
    stepsOfSlope = IntStream.of(derivatives).mapToObj(graph::neededBy).toArray(int[][]::new);
    allSteps = graph.neededBy(results);
    for (int kernel : kernelsIn(graph, results)) {
      kernels.put(kernel, Routine.compiled(graph, kernel));
    }
    nodes = graph.nodes();
    registers = new double[nodes.length][];
  }

  private static int[] kernelsIn(Graph graph, int... results) {
    return IntStream.of(graph.neededBy(results))
        .filter(i -> graph.get(i).op() == Op.CONVOLVE)
        .map(i -> graph.get(i).b())
        .toArray();
  }

  Forward.WithJacobian on(Observation points) {
    CurveGrid grid =
        convolves
            ? CurveGrid.ofRows(points, columns, pointColumns)
            : CurveGrid.ofPoints(points, columns, pointColumns);
    long most = kernels.isEmpty() ? Long.MAX_VALUE : Convolver.MOST_GENERAL_POINTS;
    most = Math.min(most, MOST_CELLS / allSteps.length);
    if (grid.x().length > most) {
      throw new InvalidInputException(
          "it has %d points, and the limit for this formula is %d"
              .formatted(grid.x().length, most));
    }
    for (int number : kernelColumns.stream().toArray()) {
      if (DoubleStream.of(grid.columns()[number]).distinct().count() > 1) {
        throw new InvalidInputException(
            "the column '%s' varies, so it must stand in the first argument of convolve"
                .formatted(columns.get(number)));
      }
    }
    return new Bound(grid, dynamics == null ? null : new Trajectory(dynamics, points, grid.x()));
  }

  private final class Bound implements Forward.WithJacobian, Separable {
    private final CurveGrid grid;
    private final @Nullable Trajectory trajectory;
    private final int size;
    private double[] solvedAt = {};
    private Purpose solvedFor = Purpose.VALUES;

    Bound(CurveGrid grid, @Nullable Trajectory trajectory) {
      this.grid = grid;
      this.trajectory = trajectory;
      size = grid.x().length;
    }

    @Override
    public void predict(double[] unknowns, double[] predicted) {
      run(valueSteps, unknowns, Purpose.VALUES);
      read(root, predicted);
    }

    @Override
    public void jacobian(double[] unknowns, double[][] slopes) {
      run(allSteps, unknowns, Purpose.SENSITIVITIES);
      for (int k = 0; k < derivatives.length; k++) {
        read(derivatives[k], slopes[k]);
      }
      differenced.stream().forEach(k -> difference(unknowns, k, slopes[k]));
    }

    @Override
    public Parts parts(int[] amplitudes, int[] wanted) {
      int[] placeOf = grid.placeOf();
      double[] base = new double[placeOf.length];
      return (unknowns, lanes, unused, out) -> {
        for (int lane = 0; lane < lanes; lane++) {
          int own = lane;
          double[] point = Stream.of(unknowns).mapToDouble(values -> values[own]).toArray();
          IntStream.of(amplitudes).forEach(k -> point[k] = 0);
          run(valueSteps, point, Purpose.SCAN);
          read(root, base);
          for (int j = 0; j < wanted.length; j++) {
            double[] column = wanted[j] == BASE ? base : column(point, wanted[j]);
            for (int i = 0; i < column.length; i++) {
              out[j][i * LaneKernels.WIDTH + lane] = column[i];
            }
          }
        }
      };
    }

    /** An amplitude stands outside the ODE, so its derivative needs the states alone. */
    private double[] column(double[] point, int amplitude) {
      double[] column = new double[grid.placeOf().length];
      run(stepsOfSlope[amplitude], point, Purpose.SCAN);
      read(derivatives[amplitude], column);
      return column;
    }

    private void difference(double[] unknowns, int k, double[] slope) {
      Parameter parameter = parameters.get(k);
      double usual = parameter.start() == 0 ? 1 : Math.abs(parameter.start());
      double step = STEP * Math.max(Math.abs(unknowns[k]), STEP * usual);
      double[] ends = {
        Math.max(parameter.min(), unknowns[k] - step), Math.min(parameter.max(), unknowns[k] + step)
      };
      double[][] values = new double[2][grid.placeOf().length];
      double[] moved = unknowns.clone();
      for (int side = 0; side < 2; side++) {
        moved[k] = ends[side];
        predict(moved, values[side]);
        if (!DoubleStream.of(values[side]).allMatch(Double::isFinite)) {
          ends[side] = unknowns[k];
          predict(unknowns, values[side]);
        }
      }
      for (int i = 0; i < values[0].length; i++) {
        slope[i] = (values[1][i] - values[0][i]) / (ends[1] - ends[0]);
      }
    }

    private void read(int node, double[] values) {
      int[] placeOf = grid.placeOf();
      for (int i = 0; i < placeOf.length; i++) {
        values[i] = registers[node][placeOf[i]];
      }
    }

    private void run(int[] steps, double[] unknowns, Purpose purpose) {
      if (capacity < Math.max(1, size)) {
        capacity = Math.max(1, size);
        IntStream.of(allSteps).forEach(i -> registers[i] = new double[capacity]);
      }
      solve(unknowns, purpose);
      for (int i : steps) {
        Node node = nodes[i];
        double[] out = registers[i];
        switch (node.op()) {
          case CONSTANT -> Arrays.fill(out, 0, size, node.value());
          case PARAMETER -> Arrays.fill(out, 0, size, unknowns[(int) node.value()]);
          case COLUMN -> System.arraycopy(grid.columns()[(int) node.value()], 0, out, 0, size);
          case STATE -> requireNonNull(trajectory).read((int) node.value(), out);
          case DECAY, CONVOLVE -> convolve(node, unknowns, out);
          default -> {
            int count = node.pointwise() ? size : 1;
            OpLoops.apply(
                node.op(),
                registers[node.a()],
                registers[node.b()],
                registers[node.c()],
                out,
                count);
            Arrays.fill(out, count, Math.max(count, size), out[0]);
          }
        }
      }
    }

    /** A change in the parameters outside the ODE needs no new solve. */
    private void solve(double[] unknowns, Purpose purpose) {
      if (trajectory != null) {
        double[] own = requireNonNull(dynamics).parametersOf(unknowns);
        if (purpose != solvedFor || !Arrays.equals(own, solvedAt)) {
          solvedAt = new double[0];
          trajectory.solve(unknowns, purpose);
          solvedAt = own;
          solvedFor = purpose;
        }
      }
    }

    private void convolve(Node node, double[] unknowns, double[] out) {
      Convolver convolver = requireNonNull(grid.convolver());
      int first = convolver.first();
      if (node.op() == Op.DECAY) {
        int power = (int) nodes[node.c()].value();
        convolver.decay(registers[node.a()], registers[node.b()][first], power, out);
        return;
      }
      Routine kernel = requireNonNull(kernels.get(node.b()));
      kernel.setParameters(unknowns);
      IntStream.of(kernel.columns())
          .forEach(number -> kernel.setColumn(number, grid.columns()[number][first]));
      int xColumn = columns.indexOf("x");
      double[] value = new double[1];
      DoubleUnaryOperator atLag =
          lag -> {
            kernel.setColumn(xColumn, lag);
            kernel.run(value);
            return value[0];
          };
      convolver.general(registers[node.a()], new KernelIntegrals(atLag, convolver.span()), out);
    }
  }
}
