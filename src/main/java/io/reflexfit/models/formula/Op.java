package io.reflexfit.models.formula;

import java.util.List;

/** What a node of a formula's graph does, and what formulas call it. */
enum Op {
  CONSTANT(0),
  PARAMETER(0),
  COLUMN(0),
  /** A state of the ODE, or after those a state's derivative by a parameter. */
  STATE(0),
  /** An input convolved with any kernel. */
  CONVOLVE(2),
  /** An input convolved with x^c exp(-b x). */
  DECAY(3),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  NEGATE(1),
  LESS(2),
  /** Like {@link #LESS}, between two forms of one smooth function: nothing jumps there. */
  SEAM(2),
  AT_MOST(2),
  EQUAL(2),
  AND(2),
  OR(2),
  NOT(1),
  /** A product in the chain rule: 0 if either factor is, even if the other is not finite. */
  CHAIN(2),
  /** The derivative of a power by its base, given the base, the exponent and the power. */
  POWER_SLOPE(3),
  POWER(2, "pow"),
  IF(3, "if", "where"),
  MIN(2, "min"),
  MAX(2, "max"),
  ABS(1, "abs"),
  SIGN(1, "sign"),
  FLOOR(1, "floor"),
  CEIL(1, "ceil"),
  SQRT(1, "sqrt"),
  CBRT(1, "cbrt"),
  HYPOT(2, "hypot"),
  EXP(1, "exp"),
  EXPM1(1, "expm1"),
  LOG(1, "log", "ln"),
  LOG1P(1, "log1p"),
  LOG2(1, "log2"),
  LOG10(1, "log10"),
  SIN(1, "sin"),
  COS(1, "cos"),
  TAN(1, "tan"),
  ASIN(1, "asin", "arcsin"),
  ACOS(1, "acos", "arccos"),
  ATAN(1, "atan", "arctan"),
  ATAN2(2, "atan2", "arctan2"),
  SINH(1, "sinh"),
  COSH(1, "cosh"),
  TANH(1, "tanh"),
  ASINH(1, "asinh"),
  ACOSH(1, "acosh"),
  ATANH(1, "atanh"),
  ERF(1, "erf"),
  ERFC(1, "erfc"),
  /** Like {@link #ATAN2}, as the angle of a complex number: no wave grows from it. */
  ARGUMENT(2),
  GAMMA_SIGN(1),
  // The last operand of each of these is a constant: the order of a derivative,
  ERFCX(2),
  SINC(2),
  LOG_GAMMA(2),
  FADDEEVA_RE(3),
  FADDEEVA_IM(3),
  // or of a Bessel function.
  BESSEL_J(2),
  BESSEL_Y(2),
  SCALED_I(2),
  SCALED_K(2);

  final int arity;
  private final String names;

  Op(int arity, String... names) {
    this.arity = arity;
    this.names = String.join(" ", names);
  }

  /** The names by which a formula calls it as a function. */
  List<String> names() {
    return names.isEmpty() ? List.of() : List.of(names.split(" "));
  }

  /** Whether its value at a point depends on the points before. */
  boolean accumulates() {
    return this == STATE || this == CONVOLVE || this == DECAY;
  }

  /** Whether its value changes in steps. */
  boolean jumps() {
    return switch (this) {
      case LESS, AT_MOST, EQUAL, SIGN, FLOOR, CEIL -> true;
      default -> false;
    };
  }

  /** The result for one point. Operands beyond the arity are ignored. */
  double apply(double a, double b, double c) {
    return switch (this) {
      case CONSTANT, PARAMETER, COLUMN, STATE, CONVOLVE, DECAY ->
          throw new IllegalStateException(this + " is no function of one point");
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case NEGATE -> -a;
      case LESS, SEAM -> truth(a < b, a, b);
      case AT_MOST -> truth(a <= b, a, b);
      case EQUAL -> truth(a == b, a, b);
      case AND -> a == 0 || b == 0 ? 0 : truth(true, a, b);
      case OR -> Math.abs(a) > 0 || Math.abs(b) > 0 ? 1 : truth(false, a, b);
      case NOT -> truth(a == 0, a, a);
      case CHAIN -> chain(a, b);
      case POWER_SLOPE -> powerSlope(a, b, c);
      case POWER -> Math.pow(a, b);
      case IF -> Double.isNaN(a) ? a : a != 0 ? b : c;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case SQRT -> Math.sqrt(a);
      case CBRT -> Math.cbrt(a);
      case HYPOT -> Math.hypot(a, b);
      case EXP -> Math.exp(a);
      case EXPM1 -> Math.expm1(a);
      case LOG -> Math.log(a);
      case LOG1P -> Math.log1p(a);
      case LOG2 -> SpecialFunctions.log2(a);
      case LOG10 -> Math.log10(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case ATAN2, ARGUMENT -> Math.atan2(a, b);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case ASINH -> SpecialFunctions.asinh(a);
      case ACOSH -> SpecialFunctions.acosh(a);
      case ATANH -> SpecialFunctions.atanh(a);
      case ERF -> SpecialFunctions.erf(a);
      case ERFC -> SpecialFunctions.erfc(a);
      case GAMMA_SIGN -> SpecialFunctions.gammaSign(a);
      case ERFCX -> Faddeeva.erfcx(a, (int) b);
      case SINC -> SpecialFunctions.sinc(a, (int) b);
      case LOG_GAMMA -> SpecialFunctions.logGamma(a, (int) b);
      case FADDEEVA_RE -> Faddeeva.part(a, b, (int) c, false);
      case FADDEEVA_IM -> Faddeeva.part(a, b, (int) c, true);
      case BESSEL_J -> Bessel.j((int) b, a);
      case BESSEL_Y -> Bessel.y((int) b, a);
      case SCALED_I -> Bessel.scaledI((int) b, a);
      case SCALED_K -> Bessel.scaledK((int) b, a);
    };
  }

  static double chain(double a, double b) {
    double product = a * b;
    return Double.isNaN(product) && (a == 0 || b == 0) ? 0 : product;
  }

  static double powerSlope(double base, double exponent, double power) {
    double size = Math.abs(power);
    return size >= Double.MIN_NORMAL && size <= Double.MAX_VALUE && exponent != 0
        ? exponent * (power / base)
        : chain(exponent, Math.pow(base, exponent - 1));
  }

  /** A comparison with an undefined value is undefined, so that it cannot hide a failure. */
  private static double truth(boolean holds, double a, double b) {
    return Double.isNaN(a) || Double.isNaN(b) ? Double.NaN : holds ? 1 : 0;
  }
}
