package io.reflexfit.models.formula;

import java.util.List;
import java.util.Optional;
import java.util.function.IntBinaryOperator;

/**
 * Operations on real and complex values. A complex one becomes real operations on its two parts.
 */
final class Arithmetic {
  /** Whole powers up to this are multiplied out, which is exact at 0 and on the axes. */
  private static final int LARGEST_PRODUCT = 8;

  private final Graph graph;

  Arithmetic(Graph graph) {
    this.graph = graph;
  }

  /** Empty if an operand is complex, and the operation has no meaning for it. */
  Optional<Value> apply(Op op, List<Value> operands) {
    Value a = operands.get(0);
    Value b = operands.get(Math.min(1, operands.size() - 1));
    if (operands.stream().noneMatch(Value::isComplex)) {
      return Optional.of(
          Value.real(
              switch (op.arity) {
                case 1 -> graph.of(op, a.re());
                case 2 -> graph.of(op, a.re(), b.re());
                default -> graph.of(op, a.re(), b.re(), operands.get(2).re());
              }));
    }
    return Optional.ofNullable(
        switch (op) {
          case ADD -> new Value(graph.plus(a.re(), b.re()), graph.plus(im(a), im(b)));
          case SUBTRACT -> new Value(graph.minus(a.re(), b.re()), graph.minus(im(a), im(b)));
          case NEGATE -> new Value(negated(a.re()), negated(a.im()));
          case MULTIPLY -> product(a, b, graph::times);
          case DIVIDE -> quotient(a, b);
          case POWER -> power(a, b);
          case SQRT -> polar(graph.of(Op.SQRT, modulus(a)), turned(a, graph.constant(0.5)));
          case ABS -> Value.real(modulus(a));
          case EXP -> exp(a);
          case LOG -> log(a);
          case LOG10 -> quotient(log(a), Value.real(graph.constant(Math.log(10))));
          case SINH -> hyperbolic(Op.SINH, Op.COSH, a);
          case COSH -> hyperbolic(Op.COSH, Op.SINH, a);
          case TANH -> tanh(a);
          case SIN -> overI(hyperbolic(Op.SINH, Op.COSH, timesI(a)));
          case COS -> hyperbolic(Op.COSH, Op.SINH, timesI(a));
          case TAN -> overI(tanh(timesI(a)));
          case IF -> a.isComplex() ? null : chosen(a.re(), b, operands.get(2));
          default -> null;
        });
  }

  int im(Value value) {
    return value.isComplex() ? value.im() : graph.constant(0);
  }

  Value conjugate(Value z) {
    return z.isComplex() ? new Value(z.re(), negated(z.im())) : z;
  }

  int argument(Value z) {
    return graph.of(Op.ARGUMENT, im(z), z.re());
  }

  /** A product of two values, for any real product that is linear in both factors. */
  Value product(Value a, Value b, IntBinaryOperator times) {
    int re = times.applyAsInt(a.re(), b.re());
    if (!a.isComplex() && !b.isComplex()) {
      return Value.real(re);
    }
    return new Value(
        graph.minus(re, times.applyAsInt(im(a), im(b))),
        graph.plus(times.applyAsInt(a.re(), im(b)), times.applyAsInt(im(a), b.re())));
  }

  private Value quotient(Value a, Value b) {
    if (graph.is(im(b), 0)) {
      return new Value(over(a.re(), b.re()), over(im(a), b.re()));
    }
    if (graph.is(b.re(), 0)) {
      return quotient(overI(a), Value.real(b.im()));
    }
    int squares = graph.plus(graph.times(b.re(), b.re()), graph.times(b.im(), b.im()));
    return product(a, quotient(conjugate(b), Value.real(squares)), graph::times);
  }

  private Value power(Value base, Value exponent) {
    if (exponent.isComplex()) {
      return exp(product(exponent, log(base), graph::times));
    }
    for (int n = 1; n <= LARGEST_PRODUCT; n++) {
      if (graph.is(exponent.re(), n) || graph.is(exponent.re(), -n)) {
        Value result = base;
        for (int k = 1; k < n; k++) {
          result = product(result, base, graph::times);
        }
        return graph.is(exponent.re(), n)
            ? result
            : quotient(Value.real(graph.constant(1)), result);
      }
    }
    return polar(graph.of(Op.POWER, modulus(base), exponent.re()), turned(base, exponent.re()));
  }

  /** The unit number at a multiple of z's angle. That of an imaginary z is the same at every x. */
  private Value turned(Value z, int multiple) {
    if (!graph.is(z.re(), 0)) {
      return unit(graph.times(multiple, argument(z)));
    }
    Value quarter = unit(graph.times(multiple, graph.constant(Math.PI / 2)));
    int side = graph.of(Op.SEAM, z.im(), graph.constant(0));
    return new Value(quarter.re(), graph.of(Op.IF, side, negated(quarter.im()), quarter.im()));
  }

  private Value exp(Value z) {
    return polar(graph.of(Op.EXP, z.re()), unit(im(z)));
  }

  private Value log(Value z) {
    return new Value(graph.of(Op.LOG, modulus(z)), argument(z));
  }

  private Value hyperbolic(Op function, Op partner, Value z) {
    Value turn = unit(z.im());
    return new Value(
        graph.times(graph.of(function, z.re()), turn.re()),
        graph.times(graph.of(partner, z.re()), turn.im()));
  }

  /** In a form that does not overflow, as the diffusion in a thick layer would make it. */
  private Value tanh(Value z) {
    int twice = graph.times(graph.constant(2), z.re());
    Value ripple =
        polar(
            over(graph.constant(1), graph.of(Op.COSH, twice)),
            unit(graph.times(graph.constant(2), z.im())));
    return quotient(
        new Value(graph.of(Op.TANH, twice), ripple.im()),
        Value.real(graph.plus(graph.constant(1), ripple.re())));
  }

  private Value chosen(int condition, Value then, Value otherwise) {
    return new Value(
        graph.of(Op.IF, condition, then.re(), otherwise.re()),
        graph.of(Op.IF, condition, im(then), im(otherwise)));
  }

  private Value unit(int angle) {
    return new Value(graph.of(Op.COS, angle), graph.of(Op.SIN, angle));
  }

  private Value polar(int length, Value unit) {
    return new Value(graph.times(length, unit.re()), graph.times(length, unit.im()));
  }

  private int modulus(Value z) {
    return graph.is(z.re(), 0) ? graph.of(Op.ABS, im(z)) : graph.of(Op.HYPOT, z.re(), im(z));
  }

  private Value timesI(Value z) {
    return new Value(negated(im(z)), z.re());
  }

  private Value overI(Value z) {
    return new Value(im(z), negated(z.re()));
  }

  private int negated(int a) {
    return graph.minus(graph.constant(0), a);
  }

  private int over(int a, int b) {
    return graph.is(a, 0) ? a : graph.of(Op.DIVIDE, a, b);
  }
}
