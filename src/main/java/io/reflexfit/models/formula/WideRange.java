package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;

/**
 * Evaluates a graph at one point, with a power of two beside each value, so that nothing overflows
 * on the way to a result of ordinary size, as in {@code exp(a) * erfc(b)} or {@code log(1 +
 * exp(a))}. It is slow, and serves only the points at which plain doubles failed.
 */
final class WideRange {
  private static final double LN_2 = Math.log(2);

  /** Beyond this, an exponential needs the wide range, and dwarfs its reciprocal. */
  private static final double LARGE = 300;

  /** Numbers up to this size can be multiplied as they are. */
  private static final double ROOMY = 1e100;

  /** A power of two past which a double is 0 or infinite. */
  private static final int OUT_OF_RANGE = 2200;

  private final Node[] nodes;
  private final int[] steps;
  private final double[] mantissas;
  private final double[] powers;

  /** Evaluates these nodes, which must include all their operands, in order. */
  WideRange(Node[] nodes, int[] steps) {
    this.nodes = nodes;
    this.steps = steps;
    mantissas = new double[nodes.length];
    powers = new double[nodes.length];
  }

  /** Whether an operation can carry an ordinary number out of a double's range. */
  static boolean grows(Op op) {
    return switch (op) {
      case EXP, EXPM1, SINH, COSH, POWER, ERFC -> true;
      default -> false;
    };
  }

  /** Whether a value of such an operation is at the end of a double's range, or past it. */
  static boolean isExtreme(Op op, double value) {
    return op == Op.ERFC ? value == 0 : Math.abs(value) > ROOMY;
  }

  void evaluate(double[] unknowns, double[][] columns, int point) {
    for (int i : steps) {
      Node node = nodes[i];
      switch (node.op()) {
        case CONSTANT -> set(i, node.value(), 0);
        case PARAMETER -> set(i, unknowns[(int) node.value()], 0);
        case COLUMN -> set(i, columns[(int) node.value()][point], 0);
        default -> apply(i, node.op(), node.a(), node.b(), node.c());
      }
    }
  }

  /** The value of a node, as a plain double. */
  double get(int i) {
    return scaled(mantissas[i], powers[i]);
  }

  private void apply(int i, Op op, int a, int b, int c) {
    double x = get(a);
    switch (op) {
      case ADD, SUBTRACT, HYPOT, MIN, MAX -> {
        double power = commonPower(a, b);
        set(
            i,
            op.apply(
                scaled(mantissas[a], powers[a] - power),
                scaled(mantissas[b], powers[b] - power),
                0),
            power);
      }
      case MULTIPLY, CHAIN ->
          set(i, op.apply(mantissas[a], mantissas[b], 0), powers[a] + powers[b]);
      case DIVIDE -> set(i, mantissas[a] / mantissas[b], powers[a] - powers[b]);
      case NEGATE, ABS -> set(i, op.apply(mantissas[a], 0, 0), powers[a]);
      case IF -> set(i, op.apply(x, mantissas[b], mantissas[c]), powers[x != 0 ? b : c]);
      case LOG -> set(i, log(a), 0);
      case LOG2 -> set(i, log(a) / LN_2, 0);
      case LOG10 -> set(i, log(a) / Math.log(10), 0);
      case LOG1P -> set(i, Double.isInfinite(x) ? log(a) : Math.log1p(x), 0);
      case SQRT -> power(i, a, 0.5);
      case POWER -> power(i, a, get(b));
      case POWER_SLOPE -> {
        if (mantissas[a] == 0) {
          set(i, op.apply(x, get(b), get(c)), 0);
        } else {
          set(i, get(b) * mantissas[c] / mantissas[a], powers[c] - powers[a]);
        }
      }
      default -> function(i, op, x, get(b));
    }
  }

  private void function(int i, Op op, double x, double y) {
    if ((op == Op.EXP && Math.abs(x) > LARGE) || (op == Op.EXPM1 && x > LARGE)) {
      exponential(i, 1, x);
    } else if ((op == Op.SINH || op == Op.COSH) && Math.abs(x) > LARGE) {
      exponential(i, op == Op.SINH ? Math.copySign(0.5, x) : 0.5, Math.abs(x));
    } else if (op == Op.ERFC && x > 0 && x * x > LARGE) {
      exponential(i, SpecialFunctions.scaledErfc(x), -x * x);
    } else {
      set(i, op.apply(x, y, 0), 0);
    }
  }

  private void power(int i, int base, double exponent) {
    double size = exponent * (Math.log(Math.abs(mantissas[base])) + powers[base] * LN_2);
    if (Double.isFinite(size) && (Math.abs(size) > LARGE || Math.abs(powers[base]) > LARGE)) {
      exponential(i, Math.pow(Math.signum(mantissas[base]), exponent), size);
    } else {
      set(i, Math.pow(get(base), exponent), 0);
    }
  }

  private void exponential(int i, double factor, double exponent) {
    double power = Double.isFinite(exponent) ? Math.rint(exponent / LN_2) : 0;
    set(i, factor * Math.exp(Math.fma(power, -LN_2, exponent)), power);
  }

  private double log(int i) {
    return Math.abs(powers[i]) > LARGE
        ? Math.log(mantissas[i]) + powers[i] * LN_2
        : Math.log(get(i));
  }

  private double commonPower(int a, int b) {
    return mantissas[a] == 0
        ? powers[b]
        : mantissas[b] == 0 ? powers[a] : Math.max(powers[a], powers[b]);
  }

  private void set(int i, double mantissa, double power) {
    if (power == 0 && Math.abs(mantissa) < ROOMY && Math.abs(mantissa) > 1 / ROOMY) {
      mantissas[i] = mantissa;
      powers[i] = 0;
      return;
    }
    boolean ordinary = mantissa != 0 && Double.isFinite(mantissa);
    int excess = ordinary ? Math.getExponent(mantissa) : 0;
    mantissas[i] = Math.scalb(mantissa, -excess);
    powers[i] = ordinary ? power + excess : 0;
  }

  private static double scaled(double mantissa, double power) {
    return power == 0
        ? mantissa
        : Math.scalb(mantissa, (int) Math.max(-OUT_OF_RANGE, Math.min(OUT_OF_RANGE, power)));
  }
}
