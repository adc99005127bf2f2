package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Adds a formula's exact derivatives to its graph.
 *
 * <p>They are carried forward from each parameter, so that an inner derivative of 0 is known before
 * it meets an infinite outer one. That makes the derivative of {@code (x/k)^h} at x = 0 come out 0.
 */
final class Derivatives {
  private final Graph graph;
  private final int zero;
  private final int one;

  Derivatives(Graph graph) {
    this.graph = graph;
    zero = graph.constant(0);
    one = graph.constant(1);
  }

  /** The node that is the derivative of {@code root} by a parameter. */
  int of(int root, int parameter) {
    return by(Op.PARAMETER, parameter, root)[0];
  }

  /** The derivative of each root by one parameter, column or state, while the others stay. */
  int[] by(Op kind, int number, int... roots) {
    return along(leaf -> leaf.op() == kind && leaf.value() == number ? one : zero, roots);
  }

  /** The derivative of each root, given the node that is the derivative of each leaf. */
  int[] along(ToIntFunction<Node> seed, int... roots) {
    int[] derivative = new int[graph.size()];
    for (int i : graph.neededBy(roots)) {
      Node node = graph.get(i);
      if (node.op().arity == 0) {
        derivative[i] = seed.applyAsInt(node);
      } else {
        int da = derivative[node.a()];
        int db = derivative[node.b()];
        int dc = derivative[node.c()];
        derivative[i] = da == zero && db == zero && dc == zero ? zero : rule(i, da, db, dc);
      }
    }
    return IntStream.of(roots).map(root -> derivative[root]).toArray();
  }

  private int rule(int self, int da, int db, int dc) {
    Node node = graph.get(self);
    int a = node.a();
    int b = node.b();
    return switch (node.op()) {
      case ADD -> plus(da, db);
      case SUBTRACT -> minus(da, db);
      case NEGATE -> minus(zero, da);
      case MULTIPLY, CHAIN -> plus(chain(b, da), chain(a, db));
      case DIVIDE -> minus(chain(over(one, b), da), chain(over(self, b), db));
      case POWER ->
          plus(
              chain(graph.of(Op.POWER_SLOPE, a, b, self), da),
              chain(chain(self, graph.of(Op.LOG, a)), db));
      case IF -> db == dc ? db : graph.of(Op.IF, a, db, dc);
      case MIN -> graph.of(Op.IF, graph.of(Op.AT_MOST, a, b), da, db);
      case MAX -> graph.of(Op.IF, graph.of(Op.AT_MOST, b, a), da, db);
      case HYPOT -> chain(over(one, self), plus(chain(a, da), chain(b, db)));
      case ATAN2, ARGUMENT ->
          chain(over(one, plus(square(a), square(b))), minus(chain(b, da), chain(a, db)));
      case POWER_SLOPE -> {
        int lower = minus(b, one);
        int power = graph.of(Op.POWER, a, lower);
        yield plus(
            chain(chain(b, graph.of(Op.POWER_SLOPE, a, lower, power)), da),
            chain(plus(power, chain(self, graph.of(Op.LOG, a))), db));
      }
      case CONVOLVE ->
          plus(
              da == zero ? zero : graph.of(Op.CONVOLVE, da, b),
              db == zero ? zero : graph.of(Op.CONVOLVE, a, db));
      case DECAY ->
          minus(
              da == zero ? zero : graph.of(Op.DECAY, da, b, node.c()),
              chain(higher(node.op(), node), db));
      case FADDEEVA_RE ->
          minus(chain(higher(Op.FADDEEVA_RE, node), da), chain(higher(Op.FADDEEVA_IM, node), db));
      case FADDEEVA_IM ->
          plus(chain(higher(Op.FADDEEVA_IM, node), da), chain(higher(Op.FADDEEVA_RE, node), db));
      case ERFCX, SINC, LOG_GAMMA -> chain(graph.of(node.op(), a, plus(b, one)), da);
      case BESSEL_J, BESSEL_Y, SCALED_I, SCALED_K -> chain(besselSlope(node, self), da);
      default -> chain(slope(node.op(), a, self), da);
    };
  }

  /** An operation on a node's two arguments, one order higher than the node. */
  private int higher(Op op, Node node) {
    return graph.of(op, node.a(), node.b(), plus(node.c(), one));
  }

  private int besselSlope(Node node, int self) {
    int half = graph.constant(0.5);
    int below = chain(half, graph.of(node.op(), node.a(), minus(node.b(), one)));
    int above = chain(half, graph.of(node.op(), node.a(), plus(node.b(), one)));
    return switch (node.op()) {
      case SCALED_I -> minus(plus(below, above), chain(graph.of(Op.SIGN, node.a()), self));
      case SCALED_K -> minus(self, plus(below, above));
      default -> minus(below, above);
    };
  }

  /** The derivative of a function of one argument u, whose value is {@code self}. */
  private int slope(Op op, int u, int self) {
    return switch (op) {
      case LESS, SEAM, AT_MOST, EQUAL, AND, OR, NOT, SIGN, GAMMA_SIGN, FLOOR, CEIL -> zero;
      case ABS -> graph.of(Op.SIGN, u);
      case SQRT -> over(graph.constant(0.5), self);
      case CBRT -> over(graph.constant(1.0 / 3), square(self));
      case EXP -> self;
      case EXPM1 -> graph.of(Op.EXP, u);
      case LOG -> over(one, u);
      case LOG1P -> over(one, plus(one, u));
      case LOG2 -> over(graph.constant(1 / Math.log(2)), u);
      case LOG10 -> over(graph.constant(1 / Math.log(10)), u);
      case SIN -> graph.of(Op.COS, u);
      case COS -> minus(zero, graph.of(Op.SIN, u));
      case TAN -> plus(one, square(self));
      case ASIN -> over(one, graph.of(Op.SQRT, oneLessSquare(u)));
      case ACOS -> over(graph.constant(-1), graph.of(Op.SQRT, oneLessSquare(u)));
      case ATAN -> over(one, plus(one, square(u)));
      case SINH -> graph.of(Op.COSH, u);
      case COSH -> graph.of(Op.SINH, u);
      case TANH -> over(one, square(graph.of(Op.COSH, u)));
      case ASINH -> over(one, graph.of(Op.HYPOT, one, u));
      case ACOSH -> over(one, graph.of(Op.SQRT, minus(zero, oneLessSquare(u))));
      case ATANH -> over(one, oneLessSquare(u));
      case ERF -> bell(SpecialFunctions.TWO_OVER_ROOT_PI, u);
      case ERFC -> bell(-SpecialFunctions.TWO_OVER_ROOT_PI, u);
      default -> throw new IllegalStateException(op + " has no slope");
    };
  }

  private int bell(double height, int u) {
    return chain(graph.constant(height), graph.of(Op.EXP, minus(zero, square(u))));
  }

  private int oneLessSquare(int u) {
    return graph.of(Op.MULTIPLY, minus(one, u), plus(one, u));
  }

  private int chain(int a, int b) {
    return graph.is(a, 0) || graph.is(b, 0) ? zero : graph.of(Op.CHAIN, a, b);
  }

  private int plus(int a, int b) {
    return graph.of(Op.ADD, a, b);
  }

  private int minus(int a, int b) {
    return b == zero ? a : a == zero ? graph.of(Op.NEGATE, b) : graph.of(Op.SUBTRACT, a, b);
  }

  private int over(int a, int b) {
    return graph.of(Op.DIVIDE, a, b);
  }

  private int square(int u) {
    return graph.of(Op.MULTIPLY, u, u);
  }
}
