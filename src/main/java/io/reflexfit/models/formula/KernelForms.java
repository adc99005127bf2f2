package io.reflexfit.models.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Turns {@code convolve(u, g)} into nodes. A kernel that is a sum of exponentials, each times a
 * whole power of x, becomes recurrences. Any other is integrated numerically.
 */
final class KernelForms {
  static final int HIGHEST_POWER = 4;
  private static final int MOST_TERMS = 32;

  /** The term {@code factor * x^power * exp(-rate * x)}, whose two nodes hold no x. */
  private record Decay(int factor, int power, int rate) {}

  private final Graph graph;
  private final int x;
  private final int zero;

  /** The terms of each node that holds x; none if it is no such sum. */
  private final Map<Integer, List<Decay>> sums = new HashMap<>();

  private KernelForms(Graph graph, int x) {
    this.graph = graph;
    this.x = x;
    zero = graph.constant(0);
  }

  static Value convolve(Functions.Call call) {
    Scope scope = call.scope();
    Graph graph = scope.graph();
    Value kernel = call.arguments().get(1);
    int[] parts = {kernel.re(), call.arithmetic().im(kernel)};
    if (graph.holds(Op::accumulates, parts)) {
      throw call.mention()
          .mistake("the second argument cannot hold a state or a convolution. The first one can.");
    }
    KernelForms forms = new KernelForms(graph, scope.column("x", call.mention()));
    BitSet columns = graph.leaves(Op.COLUMN, parts);
    columns.clear(scope.numberOf("x"));
    scope.kernelColumns().or(columns);
    return call.arithmetic().product(call.first(), kernel, forms::convolved);
  }

  private int convolved(int input, int kernel) {
    if (graph.is(input, 0) || graph.is(kernel, 0)) {
      return zero;
    }
    for (int i : graph.neededBy(kernel)) {
      Graph.Node node = graph.get(i);
      if (i == x) {
        sums.put(i, List.of(new Decay(graph.constant(1), 1, zero)));
      } else if (node.op().arity > 0
          && IntStream.of(node.a(), node.b(), node.c()).anyMatch(sums::containsKey)) {
        List<Decay> terms = expanded(node);
        boolean small =
            terms.size() <= MOST_TERMS
                && terms.stream().allMatch(term -> term.power() <= HIGHEST_POWER);
        sums.put(i, small ? terms : List.of());
      }
    }
    if (terms(kernel).isEmpty()) {
      return graph.of(Op.CONVOLVE, input, kernel);
    }
    int sum = zero;
    for (Decay term : terms(kernel)) {
      int decayed = graph.of(Op.DECAY, input, term.rate(), graph.constant(term.power()));
      sum = graph.plus(sum, graph.times(term.factor(), decayed));
    }
    return sum;
  }

  private List<Decay> terms(int node) {
    return sums.getOrDefault(node, List.of(new Decay(node, 0, zero)));
  }

  private List<Decay> expanded(Graph.Node node) {
    List<Decay> a = terms(node.a());
    List<Decay> b = terms(node.b());
    if (a.isEmpty() || b.isEmpty()) {
      return List.of();
    }
    return switch (node.op()) {
      case ADD -> sum(a, b);
      case SUBTRACT -> sum(a, scaled(b, graph.constant(-1)));
      case NEGATE -> scaled(a, graph.constant(-1));
      case MULTIPLY -> product(a, b);
      case DIVIDE ->
          b.size() == 1 && b.get(0).power() == 0 ? product(a, inverse(b.get(0))) : List.of();
      case EXP -> exp(a);
      case POWER ->
          sums.containsKey(node.a())
              ? power(a, node.b())
              : exp(scaled(b, graph.of(Op.LOG, node.a())));
      default -> List.of();
    };
  }

  private static List<Decay> sum(List<Decay> a, List<Decay> b) {
    return Stream.concat(a.stream(), b.stream()).toList();
  }

  private List<Decay> scaled(List<Decay> terms, int factor) {
    return product(terms, List.of(new Decay(factor, 0, zero)));
  }

  private List<Decay> inverse(Decay term) {
    int factor = graph.of(Op.DIVIDE, graph.constant(1), term.factor());
    return List.of(new Decay(factor, 0, graph.minus(zero, term.rate())));
  }

  private List<Decay> product(List<Decay> left, List<Decay> right) {
    List<Decay> product = new ArrayList<>();
    for (int i = 0; left.size() * right.size() <= MOST_TERMS && i < left.size(); i++) {
      Decay one = left.get(i);
      for (Decay other : right) {
        product.add(
            new Decay(
                graph.times(one.factor(), other.factor()),
                one.power() + other.power(),
                graph.plus(one.rate(), other.rate())));
      }
    }
    return product;
  }

  private List<Decay> power(List<Decay> base, int exponent) {
    int whole =
        IntStream.rangeClosed(1, HIGHEST_POWER)
            .filter(n -> graph.is(exponent, n))
            .findAny()
            .orElse(0);
    List<Decay> result = whole == 0 ? List.of() : base;
    for (int n = 1; n < whole; n++) {
      result = product(result, base);
    }
    return result;
  }

  private List<Decay> exp(List<Decay> exponent) {
    int constant = zero;
    int rate = zero;
    for (Decay term : exponent) {
      if (term.power() > 1 || !graph.is(term.rate(), 0)) {
        return List.of();
      }
      constant = term.power() == 0 ? graph.plus(constant, term.factor()) : constant;
      rate = term.power() == 1 ? graph.minus(rate, term.factor()) : rate;
    }
    return List.of(new Decay(graph.of(Op.EXP, constant), 0, rate));
  }
}
