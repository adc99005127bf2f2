package io.reflexfit.models.formula;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.LaneCode;
import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Separable;
import io.reflexfit.problem.SideBySide;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A formula's normal equations in lanes. They begin as passes over arrays, one for each operation.
 * A long job goes over to one compiled loop, which gives the same bits, so the moment changes no
 * answer.
 */
final class LaneSums implements SideBySide {
  /**
   * Only rounds in vectors count. Warming the loop up takes a few tenths of a second, which a short
   * job would not earn back.
   */
  private static final int ROUNDS_BEFORE_COMPILING = 1000;

  /** Until then the loop is far slower, so trials of it get one part in so many of the time. */
  private static final int TIME_FOR_A_TRIAL = 4;

  private static final int WEIGHTS = 0;
  private static final int OFFSETS = 1;
  private static final int FIRST_UNIFORM = 2;

  private final LaneProgram program;
  private final double[][] parts;
  private double[][] inputs = {};
  private LaneCode.@Nullable Loop loop;
  private long rounds;
  private boolean loopIsFaster;
  private long nanosForTrials;
  private long leastNanosOfPasses = Long.MAX_VALUE;

  /** {@code free} lists the unknowns that are not fixed. */
  LaneSums(Parser.Parsed formula, int[] free) {
    int[] wanted = IntStream.concat(IntStream.of(free), IntStream.of(Separable.BASE)).toArray();
    program = new LaneProgram(formula, new int[0], wanted);
    parts = new double[wanted.length][0];
  }

  @Override
  public void sums(double[][] unknowns, Lanes lanes, int rows, LaneKernels kernels, double[] sums) {
    if (!kernels.equals(LaneKernels.PLAIN) && rounds++ == ROUNDS_BEFORE_COMPILING) {
      compile(lanes);
    }
    if (loop == null) {
      byPasses(unknowns, lanes, rows, kernels, sums);
    } else if (loopIsFaster) {
      byLoop(unknowns, lanes, rows, kernels, sums);
    } else if (nanosForTrials > 0) {
      long began = System.nanoTime();
      byLoop(unknowns, lanes, rows, kernels, sums);
      long nanos = System.nanoTime() - began;
      nanosForTrials -= TIME_FOR_A_TRIAL * nanos;
      loopIsFaster = nanos / rows < leastNanosOfPasses;
    } else {
      long began = System.nanoTime();
      byPasses(unknowns, lanes, rows, kernels, sums);
      long nanos = System.nanoTime() - began;
      nanosForTrials += nanos;
      leastNanosOfPasses = Math.min(leastNanosOfPasses, nanos / rows);
    }
  }

  /** Returns whether the formula has a compiled form. */
  boolean compile(Lanes lanes) {
    LaneCode code = new LaneCode();
    int[] values = program.writeTo(code, FIRST_UNIFORM).orElse(null);
    if (values == null) {
      return false;
    }
    int weight = code.row(WEIGHTS);
    int size = values.length;
    Arrays.setAll(values, i -> code.call("mul", values[i], weight));
    values[size - 1] = code.call("sub", values[size - 1], code.row(OFFSETS));
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        code.sumProduct(values[i], values[j], i * size + j);
      }
    }
    inputs =
        Stream.of(
                Stream.of(lanes.weights(), lanes.offsets()),
                program.uniforms().stream(),
                Stream.of(lanes.columns()))
            .flatMap(some -> some)
            .toArray(double[][]::new);
    loop = code.compile().orElse(null);
    return loop != null;
  }

  void byLoop(double[][] unknowns, Lanes lanes, int rows, LaneKernels kernels, double[] sums) {
    program.setUniforms(unknowns);
    inputs[WEIGHTS] = lanes.weights();
    inputs[OFFSETS] = lanes.offsets();
    System.arraycopy(
        lanes.columns(), 0, inputs, inputs.length - lanes.columns().length, lanes.columns().length);
    for (int lane = 0; lane < WIDTH; ) {
      lane += Objects.requireNonNull(loop).run(inputs, rows * WIDTH, sums, lane);
    }
    for (int at = sums.length - WIDTH; at < sums.length; at++) {
      if (Double.isNaN(sums[at])) {
        // Only the passes can raise a negative number to a power.
        byPasses(unknowns, lanes, rows, kernels, sums);
        return;
      }
    }
  }

  void byPasses(double[][] unknowns, Lanes lanes, int rows, LaneKernels kernels, double[] sums) {
    int count = rows * WIDTH;
    int size = parts.length;
    if (parts[0].length < count) {
      Arrays.setAll(parts, j -> new double[lanes.weights().length]);
    }
    program.sideBySide(unknowns, lanes.columns(), rows, kernels, parts);
    for (double[] part : parts) {
      OpLoops.apply(Op.MULTIPLY, part, lanes.weights(), part, part, count);
    }
    double[] residuals = parts[size - 1];
    OpLoops.apply(Op.SUBTRACT, residuals, lanes.offsets(), residuals, residuals, count);
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        kernels.dot(parts[i], parts[j], count, sums, (i * size + j) * WIDTH);
      }
    }
  }
}
