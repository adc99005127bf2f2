package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import io.reflexfit.numeric.Sums;
import java.util.Arrays;

/** Finds the values in a program's registers that an overflow on the way has spoilt. */
final class Overflows {
  private static final double SMALL_SQUARES = 1e200;

  private final Node[] nodes;
  private final double[][] registers;

  /** The nodes that can leave a double's range. */
  private final int[] growing;

  /** Whether one of those leaves it downwards, which its size does not show. */
  private final boolean canVanish;

  /** The results, and the divisors whose overflow would turn a ratio of two giants into 0. */
  private final int[] watched;

  /** For a program that keeps these steps' values in registers, which hold one value or many. */
  Overflows(Node[] nodes, int[] steps, int[] results, double[][] registers) {
    this.nodes = nodes;
    this.registers = registers;
    boolean[] giant = new boolean[nodes.length];
    int[] grow = new int[steps.length];
    int[] watch = Arrays.copyOf(results, results.length + steps.length);
    boolean anyErfc = false;
    int grown = 0;
    int count = results.length;
    for (int i : steps) {
      Node node = nodes[i];
      boolean grows = WideRange.grows(node.op());
      giant[i] =
          grows || (node.op().arity > 0 && (giant[node.a()] || giant[node.b()] || giant[node.c()]));
      anyErfc |= node.op() == Op.ERFC;
      if (grows) {
        grow[grown++] = i;
      }
      if (node.op() == Op.DIVIDE && giant[node.a()] && giant[node.b()]) {
        watch[count++] = node.b();
      }
    }
    growing = Arrays.copyOf(grow, grown);
    canVanish = anyErfc;
    watched = Arrays.copyOf(watch, grown == 0 ? 0 : count);
    Arrays.sort(watched);
  }

  /** Whether a node's register must be up to date for the answers to hold. */
  boolean reads(int node) {
    return Arrays.binarySearch(growing, node) >= 0 || Arrays.binarySearch(watched, node) >= 0;
  }

  /** Whether any of the first values may be spoilt. It is quick. */
  boolean possible(int count) {
    return (canVanish || anyOverflows(growing, count, SMALL_SQUARES))
        && anyOverflows(watched, count, Double.MAX_VALUE);
  }

  private boolean anyOverflows(int[] some, int count, double most) {
    for (int i : some) {
      double[] values = registers[i];
      int length = Math.min(count, values.length);
      if (!(Sums.dot(values, values, length) <= most)) {
        return true;
      }
    }
    return false;
  }

  boolean spoilt(int at) {
    boolean failed = false;
    for (int i : watched) {
      failed |= !Double.isFinite(value(i, at));
    }
    for (int j = 0; failed && j < growing.length; j++) {
      if (WideRange.isExtreme(nodes[growing[j]].op(), value(growing[j], at))) {
        return true;
      }
    }
    return false;
  }

  private double value(int i, int at) {
    return registers[i][registers[i].length == 1 ? 0 : at];
  }
}
