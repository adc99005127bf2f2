package io.reflexfit.models.formula;

/** {@link Op#apply} over arrays, with a loop of its own for each operation that is common. */
final class OpLoops {
  private OpLoops() {}

  static void apply(Op op, double[] a, double[] b, double[] c, double[] out, int count) {
    switch (op) {
      case ADD -> add(a, b, out, count);
      case SUBTRACT -> subtract(a, b, out, count);
      case MULTIPLY -> multiply(a, b, out, count);
      case DIVIDE -> divide(a, b, out, count);
      case NEGATE -> negate(a, out, count);
      case CHAIN -> chain(a, b, out, count);
      case EXP -> exp(a, out, count);
      case LOG -> log(a, out, count);
      case POWER -> power(a, b, out, count);
      case POWER_SLOPE -> powerSlope(a, b, c, out, count);
      default -> plain(op, a, b, c, out, count);
    }
  }

  static void plain(Op op, double[] a, double[] b, double[] c, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = op.apply(a[i], b[i], c[i]);
    }
  }

  private static void add(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] + b[i];
    }
  }

  private static void subtract(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] - b[i];
    }
  }

  private static void multiply(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] * b[i];
    }
  }

  private static void divide(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = a[i] / b[i];
    }
  }

  private static void negate(double[] a, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = -a[i];
    }
  }

  private static void chain(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Op.chain(a[i], b[i]);
    }
  }

  private static void exp(double[] a, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Math.exp(a[i]);
    }
  }

  private static void log(double[] a, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Math.log(a[i]);
    }
  }

  private static void power(double[] a, double[] b, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Math.pow(a[i], b[i]);
    }
  }

  private static void powerSlope(double[] a, double[] b, double[] c, double[] out, int count) {
    for (int i = 0; i < count; i++) {
      out[i] = Op.powerSlope(a[i], b[i], c[i]);
    }
  }
}
