package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Penalty;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The unknowns that must not pass each other. */
final class RisingOrder {
  /** A tie is a penalty this much stiffer than the data. */
  private static final double STIFFNESS = 1e5;

  /** Each pair holds the lower unknown, then the higher. */
  private final List<int[]> pairs = new ArrayList<>();

  private final List<int[]> lists;

  RisingOrder(List<int[]> lists) {
    this.lists = lists;
    for (int[] list : lists) {
      for (int i = 0; i < list.length; i++) {
        for (int j = i + 1; j < list.length; j++) {
          pairs.add(new int[] {list[i], list[j]});
        }
      }
    }
  }

  int faults(double[] unknowns) {
    int faults = 0;
    for (int[] pair : pairs) {
      faults += unknowns[pair[0]] > unknowns[pair[1]] ? 1 : 0;
    }
    return faults;
  }

  /** Tests the order of these unknowns among themselves. */
  Predicate<double[]> among(BitSet some) {
    RisingOrder part =
        new RisingOrder(
            pairs.stream().filter(pair -> some.get(pair[0]) && some.get(pair[1])).toList());
    return unknowns -> part.faults(unknowns) == 0;
  }

  /** The better of a descent from the sorted values, and one along the edge of what is allowed. */
  Landing enforced(Projection projection, double[] unknowns) {
    Landscape landscape = projection.landscape();
    double[] sorted = unknowns.clone();
    for (int[] list : lists) {
      double[] values = IntStream.of(list).mapToDouble(k -> sorted[k]).sorted().toArray();
      for (int i = 0; i < list.length; i++) {
        sorted[list[i]] =
            landscape.free().get(list[i]) ? landscape.clamp(list[i], values[i]) : sorted[list[i]];
      }
    }
    BitSet amplitudes = projection.structure().amplitudes();
    Landing inside =
        landscape.descend(projection.solve(sorted, amplitudes, landscape.data()), new BitSet());
    Landing edge = tied(landscape, amplitudes, unknowns);
    return faults(inside.unknowns()) == 0 && !(edge.cost() < inside.cost()) ? inside : edge;
  }

  /** Ties each pair that is out of order, and descends, until none is. */
  private Landing tied(Landscape landscape, BitSet amplitudes, double[] from) {
    List<int[]> tied = new ArrayList<>();
    Penalty ties = Penalty.none();
    double[] unknowns = from;
    for (int round = 0; round < pairs.size() && faults(unknowns) > 0; round++) {
      double[][] effects = landscape.effects(unknowns, landscape.free(), amplitudes);
      for (int[] pair : pairs) {
        if (unknowns[pair[0]] > unknowns[pair[1]]) {
          double[] difference = new double[unknowns.length];
          difference[pair[0]] = 1;
          difference[pair[1]] = -1;
          double effect =
              IntStream.of(pair)
                  .filter(landscape.free()::get)
                  .mapToDouble(k -> Math.sqrt(Sums.squares(effects[k])))
                  .sum();
          double least =
              Math.sqrt(Sums.squares(landscape.data()))
                  / (Math.abs(unknowns[pair[0]]) + Math.abs(unknowns[pair[1]]));
          double weight = STIFFNESS * Math.max(effect, least);
          ties =
              ties.plus(
                  Penalty.linear(
                      difference, 0, weight > 0 && Double.isFinite(weight) ? 1 / weight : 1));
          tied.add(pair);
        }
      }
      unknowns = joined(landscape, tied, unknowns);
      // The second descent takes up what the first one's rough tolerance left.
      unknowns = landscape.descend(unknowns, new BitSet(), ties).unknowns();
      unknowns =
          joined(landscape, tied, landscape.descend(unknowns, new BitSet(), ties).unknowns());
    }
    return new Landing(
        unknowns, faults(unknowns) == 0 ? landscape.cost(unknowns) : Double.POSITIVE_INFINITY);
  }

  /**
   * Gives each group of tied unknowns exactly one value, which all their bounds allow if any is.
   */
  private static double[] joined(Landscape landscape, List<int[]> tied, double[] from) {
    double[] unknowns = from.clone();
    for (int[] seed : tied) {
      BitSet group = Bits.of(seed);
      for (int pass = 0; pass < tied.size(); pass++) {
        tied.stream().map(Bits::of).filter(group::intersects).forEach(group::or);
      }
      double value = group.stream().mapToDouble(k -> from[k]).average().orElseThrow();
      for (int k : Bits.list(group)) {
        value = landscape.clamp(k, value);
      }
      BitSet fixed = Bits.minus(group, landscape.free());
      value = fixed.isEmpty() ? value : from[fixed.nextSetBit(0)];
      for (int k : Bits.list(Bits.minus(group, fixed))) {
        unknowns[k] = landscape.clamp(k, value);
      }
    }
    return unknowns;
  }
}
