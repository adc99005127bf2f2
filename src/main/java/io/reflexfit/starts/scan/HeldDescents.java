package io.reflexfit.starts.scan;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Solution;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Unknowns;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Quick descents in which some unknowns are held still. */
final class HeldDescents {
  private static final int MOST_LAYOUTS = 256;

  private final Descent descent;
  private final Map<BitSet, Unknowns> layouts = new HashMap<>();

  HeldDescents(Descent descent) {
    this.descent = descent;
  }

  /** The objective with some unknowns fixed at their values in {@code start}. */
  Objective holding(Objective whole, BitSet held, double[] start, Penalty more) {
    if (layouts.size() > MOST_LAYOUTS) {
      layouts.clear();
    }
    Unknowns unknowns =
        layouts.computeIfAbsent(Bits.copy(held), key -> fixing(whole.unknowns(), key));
    return new Objective(
        unknowns,
        whole.observation(),
        whole.forward(),
        start,
        whole.penalty().plus(more),
        whole.loss());
  }

  Solution minimize(Objective objective, double[] start) {
    return descent.minimize(objective, start);
  }

  private static Unknowns fixing(Unknowns unknowns, BitSet held) {
    return Unknowns.of(
        IntStream.range(0, unknowns.size())
            .mapToObj(k -> held.get(k) ? unknowns.get(k).fixed() : unknowns.get(k))
            .toList(),
        List.of());
  }
}
