package io.reflexfit.models.formula;

import io.reflexfit.problem.Guide;
import io.reflexfit.starts.scan.Structure;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** Crosses two solutions of a sum by taking each whole term from one of them. */
final class TermTrading implements Guide {
  private final List<int[]> terms;

  TermTrading(Expansion formula) {
    terms = Structure.of(formula.terms()).separateTerms();
  }

  /** The mean of two peaks in different places is no peak of either, but each of them is one. */
  @Override
  public Optional<double[]> crossed(double[] one, double[] other, RandomGenerator random) {
    if (terms.size() < 2) {
      return Optional.empty();
    }
    double[] child = one.clone();
    int kept = random.nextInt(terms.size());
    int traded = (kept + 1 + random.nextInt(terms.size() - 1)) % terms.size();
    for (int t = 0; t < terms.size(); t++) {
      if (t == traded || (t != kept && random.nextBoolean())) {
        for (int k : terms.get(t)) {
          child[k] = other[k];
        }
      }
    }
    return Optional.of(child);
  }
}
