package io.reflexfit.models.formula;

import io.reflexfit.models.formula.Graph.Node;
import io.reflexfit.problem.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Multiplies a formula out, as far as to tell which free parameters stand in which terms. */
final class Expansion {
  /** A product with more terms than this is taken as one. */
  private static final int MOST_TERMS = 1024;

  private final List<List<Term>> terms = new ArrayList<>();
  private final List<BitSet> held = new ArrayList<>();

  private final BitSet jumps = new BitSet();

  private final BitSet ofStates;

  private Expansion(BitSet ofStates) {
    this.ofStates = ofStates;
  }

  static Expansion of(Parser.Parsed formula, IntPredicate free) {
    return of(formula, free, new BitSet());
  }

  /** For a formula whose states depend on these free parameters. */
  static Expansion of(Parser.Parsed formula, IntPredicate free, BitSet ofStates) {
    Expansion expansion = new Expansion(ofStates);
    for (int i = 0; i <= formula.root(); i++) {
      expansion.add(formula.graph().get(i), free);
    }
    return expansion;
  }

  List<Term> terms() {
    return terms.get(terms.size() - 1);
  }

  /** The free parameters that stand in a comparison, or inside sign, floor or ceil. */
  BitSet jumps() {
    return jumps;
  }

  private void add(Node node, IntPredicate free) {
    BitSet all = new BitSet();
    if (node.op().arity > 0) {
      all.or(held.get(node.a()));
      all.or(held.get(node.b()));
      all.or(held.get(node.c()));
    } else if (node.op() == Op.PARAMETER && free.test((int) node.value())) {
      all.set((int) node.value());
    } else if (node.op() == Op.STATE) {
      all.or(ofStates);
    }
    held.add(all);
    if (node.op().jumps()) {
      jumps.or(all);
    }
    terms.add(
        switch (node.op()) {
          case PARAMETER -> List.of(new Term(all, new BitSet()));
          case NEGATE -> terms.get(node.a());
          case ADD, SUBTRACT -> sum(node.a(), node.b());
          case MULTIPLY, CONVOLVE ->
              terms.get(node.a()).size() * terms.get(node.b()).size() > MOST_TERMS
                  ? opaque(all)
                  : product(terms.get(node.a()), terms.get(node.b()));
          case DIVIDE, DECAY -> product(terms.get(node.a()), opaque(held.get(node.b())));
          case IF -> product(sum(node.b(), node.c()), opaque(held.get(node.a())));
          default -> opaque(all);
        });
  }

  private static List<Term> opaque(BitSet shape) {
    return List.of(new Term(new BitSet(), shape));
  }

  private List<Term> sum(int a, int b) {
    return distinct(Stream.concat(terms.get(a).stream(), terms.get(b).stream()).toList());
  }

  private static List<Term> distinct(List<Term> some) {
    Set<List<BitSet>> seen = new HashSet<>();
    return some.stream().filter(term -> seen.add(List.of(term.factors(), term.shape()))).toList();
  }

  private static List<Term> product(List<Term> left, List<Term> right) {
    List<Term> product = new ArrayList<>();
    for (Term one : left) {
      for (Term other : right) {
        BitSet shape = one.unknowns();
        shape.and(other.unknowns());
        shape.or(one.shape());
        shape.or(other.shape());
        BitSet factors = one.unknowns();
        factors.or(other.unknowns());
        factors.andNot(shape);
        product.add(new Term(factors, shape));
      }
    }
    return distinct(product);
  }
}
