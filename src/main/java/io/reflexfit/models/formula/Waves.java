package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The periodic functions in a formula whose angles depend on both parameters and data. */
final class Waves {
  private static final double STEADY = 1e-9;

  private final Parser.Parsed formula;
  private final int[] angles;
  private final int xColumn;

  Waves(Parser.Parsed formula, long freeBits) {
    this.formula = formula;
    xColumn = List.copyOf(formula.columns().keySet()).indexOf("x");
    int[] found = new int[formula.root() + 1];
    // A complex number's angle stays within one turn, however far x goes.
    boolean[] grows = new boolean[found.length];
    int count = 0;
    for (int i = 0; i <= formula.root(); i++) {
      Node node = formula.graph().get(i);
      boolean periodic =
          switch (node.op()) {
            case SIN, COS, TAN, FLOOR, CEIL, SINC, BESSEL_J, BESSEL_Y -> true;
            default -> false;
          };
      grows[i] =
          (node.op().arity == 0 || node.op().accumulates())
              ? node.pointwise()
              : node.op() != Op.ARGUMENT && (grows[node.a()] || grows[node.b()] || grows[node.c()]);
      if (periodic && grows[i] && (node.parameters() & freeBits) != 0) {
        found[count++] = node.a();
      }
    }
    angles = Arrays.copyOf(found, count);
  }

  boolean any() {
    return angles.length > 0;
  }

  /** The slope of each angle that is a straight line in x. */
  double[] numbers(double[] unknowns) {
    double[] at0 = values(unknowns, 0);
    double[] at1 = values(unknowns, 1);
    double[] at2 = values(unknowns, 2);
    return IntStream.of(angles)
        .filter(
            i ->
                Math.abs(at2[i] - 2 * at1[i] + at0[i])
                    <= STEADY * (Math.abs(at0[i]) + Math.abs(at2[i])))
        .mapToDouble(i -> at1[i] - at0[i])
        .toArray();
  }

  private double[] values(double[] unknowns, double x) {
    double[] values = new double[formula.root() + 1];
    for (int i = 0; i < values.length; i++) {
      Node node = formula.graph().get(i);
      values[i] =
          switch (node.op()) {
            case CONSTANT -> node.value();
            case PARAMETER -> unknowns[(int) node.value()];
            case COLUMN -> node.value() == xColumn ? x : Double.NaN;
            case STATE, CONVOLVE, DECAY -> Double.NaN;
            default -> node.op().apply(values[node.a()], values[node.b()], values[node.c()]);
          };
    }
    return values;
  }
}
