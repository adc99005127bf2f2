package io.reflexfit.models.formula;

import io.reflexfit.InvalidInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A formula's operations, each after its operands and known by its index. Equal operations are one
 * node, so whatever a formula and its derivatives have in common is computed once.
 */
final class Graph {
  static final int MAX_NODES = 100_000;

  /**
   * One operation. Unused operands repeat the first.
   *
   * @param value a constant's value, or the number of a parameter or column
   * @param parameters the {@link #bit} of each parameter that it depends on
   * @param pointwise whether it depends on a column
   */
  record Node(Op op, int a, int b, int c, double value, long parameters, boolean pointwise) {
    /** A record's own equality is linked as it is first used, which a small job would feel. */
    List<Object> key() {
      return List.of(op, a, b, c, value, parameters);
    }

    boolean fitted() {
      return parameters != 0;
    }
  }

  private final List<Node> nodes = new ArrayList<>();
  private final Map<List<Object>, Integer> indices = new HashMap<>();

  /** Past 64 parameters some share a bit, which costs only needless work. */
  static long bit(int parameter) {
    return 1L << (parameter % Long.SIZE);
  }

  int size() {
    return nodes.size();
  }

  Node get(int index) {
    return nodes.get(index);
  }

  Node[] nodes() {
    return nodes.toArray(new Node[0]);
  }

  /** These nodes and all that they are made of, in order. */
  int[] neededBy(int... results) {
    BitSet needed = new BitSet();
    for (int result : results) {
      needed.set(result);
    }
    for (int i = needed.length() - 1; i >= 0; i = needed.previousSetBit(i - 1)) {
      if (get(i).op().arity > 0) {
        needed.set(get(i).a());
        needed.set(get(i).b());
        needed.set(get(i).c());
      }
    }
    return needed.stream().toArray();
  }

  int constant(double value) {
    return leaf(Op.CONSTANT, value);
  }

  int leaf(Op op, double value) {
    long parameters = op == Op.PARAMETER ? bit((int) value) : op == Op.STATE ? -1 : 0;
    return intern(new Node(op, 0, 0, 0, value, parameters, op == Op.COLUMN || op == Op.STATE));
  }

  /** Whether these nodes are made with such an operation. */
  boolean holds(Predicate<Op> kind, int... results) {
    return IntStream.of(neededBy(results)).anyMatch(i -> kind.test(get(i).op()));
  }

  /** The numbers of the parameters, columns or states that these nodes are made of. */
  BitSet leaves(Op kind, int... results) {
    BitSet numbers = new BitSet();
    for (int i : neededBy(results)) {
      if (get(i).op() == kind) {
        numbers.set((int) get(i).value());
      }
    }
    return numbers;
  }

  int plus(int a, int b) {
    return of(Op.ADD, a, b);
  }

  int minus(int a, int b) {
    return is(b, 0) ? a : is(a, 0) ? of(Op.NEGATE, b) : of(Op.SUBTRACT, a, b);
  }

  /** A product that leaves out a term whose factor is the constant 0. */
  int times(int a, int b) {
    return is(a, 0) || is(b, 0) ? constant(0) : of(Op.MULTIPLY, a, b);
  }

  boolean is(int index, double value) {
    return get(index).op() == Op.CONSTANT && get(index).value() == value;
  }

  int of(Op op, int a) {
    return of(op, a, a, a);
  }

  int of(Op op, int a, int b) {
    boolean commutes = op == Op.ADD || op == Op.MULTIPLY || op == Op.CHAIN;
    return commutes && b < a ? of(op, b, a, b) : of(op, a, b, a);
  }

  int of(Op op, int a, int b, int c) {
    long parameters = get(a).parameters() | get(b).parameters() | get(c).parameters();
    boolean pointwise =
        op.accumulates() || get(a).pointwise() || get(b).pointwise() || get(c).pointwise();
    if (parameters == 0 && !pointwise) {
      return constant(op.apply(get(a).value(), get(b).value(), get(c).value()));
    }
    int simpler = simplified(op, a, b);
    return simpler >= 0 ? simpler : intern(new Node(op, a, b, c, 0, parameters, pointwise));
  }

  /** A cheaper or more exact node with the same value, infinities and NaN included, or -1. */
  private int simplified(Op op, int a, int b) {
    return switch (op) {
      case ADD -> is(a, 0) ? b : is(b, 0) ? a : Math.max(tail(a, b, true), tail(b, a, true));
      case SUBTRACT -> is(b, 0) ? a : tail(a, b, false);
      case MULTIPLY, CHAIN -> is(a, 1) ? b : is(b, 1) ? a : -1;
      case NEGATE -> get(a).op() == Op.NEGATE ? get(a).a() : -1;
      case POWER -> is(b, 1) ? a : is(b, 2) ? of(Op.MULTIPLY, a, a) : -1;
      default -> -1;
    };
  }

  /** 1 ± erf(u) as erfc(∓u), which keeps its digits in the tail; or -1 for other operands. */
  private int tail(int one, int erf, boolean added) {
    if (!is(one, 1) || get(erf).op() != Op.ERF) {
      return -1;
    }
    return of(Op.ERFC, added ? of(Op.NEGATE, get(erf).a()) : get(erf).a());
  }

  private int intern(Node node) {
    Integer known = indices.putIfAbsent(node.key(), nodes.size());
    if (known != null) {
      return known;
    }
    if (nodes.size() == MAX_NODES) {
      throw new InvalidInputException(
          "The formula and its derivatives need more than " + MAX_NODES + " operations.");
    }
    nodes.add(node);
    return nodes.size() - 1;
  }
}
