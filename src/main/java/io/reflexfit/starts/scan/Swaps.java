package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The ways in which a model's shapes might trade places, and which way round is the better name.
 */
final class Swaps {
  private static final int MOST_PERMUTED = 4;
  private static final int MOST_IN_A_BLOCK = 8;

  /**
   * Each shape in {@code left} trades its value with that in {@code right}.
   *
   * @param amplitudes pairs that go along with them, one after the other
   * @param withinTerm whether both sides stand in one term
   */
  record Swap(int[] left, int[] right, int[] amplitudes, boolean withinTerm, List<Integer> move) {
    double[] applied(double[] unknowns) {
      double[] swapped = unknowns.clone();
      for (int r = 0; r < left.length; r++) {
        swapped[left[r]] = unknowns[right[r]];
        swapped[right[r]] = unknowns[left[r]];
      }
      for (int r = 0; r < amplitudes.length; r++) {
        swapped[amplitudes[r]] = unknowns[amplitudes[r ^ 1]];
      }
      return swapped;
    }

    BitSet moved() {
      return Bits.either(Bits.of(left), Bits.of(right));
    }
  }

  private Swaps() {}

  static List<Swap> of(Structure structure) {
    List<Swap> swaps = new ArrayList<>();
    List<Structure.Block> blocks = structure.blocks();
    Set<BitSet> paired = new HashSet<>();
    for (int i = 0; i < blocks.size(); i++) {
      for (int j = i + 1; j < blocks.size(); j++) {
        addTerms(structure, blocks.get(i), blocks.get(j), swaps);
      }
      int[] shapes = Bits.list(blocks.get(i).shapes());
      for (int a = 0; shapes.length <= MOST_IN_A_BLOCK && a < shapes.length; a++) {
        for (int b = a + 1; b < shapes.length; b++) {
          if (paired.add(Bits.of(shapes[a], shapes[b]))) {
            add(new int[] {shapes[a]}, new int[] {shapes[b]}, new int[0], true, swaps);
          }
        }
      }
    }
    return swaps;
  }

  private static void addTerms(
      Structure structure, Structure.Block one, Structure.Block other, List<Swap> swaps) {
    int[] left = Bits.list(structure.own(one));
    int[] right = Bits.list(structure.own(other));
    int[] these = Bits.list(one.amplitudes());
    int[] those = Bits.list(other.amplitudes());
    if (left.length > 0 && left.length == right.length) {
      int[] amplitudes = new int[these.length == those.length ? 2 * these.length : 0];
      for (int r = 0; r < amplitudes.length; r++) {
        amplitudes[r] = (r % 2 == 0 ? these : those)[r / 2];
      }
      addPermuted(left, right, left.length > MOST_PERMUTED ? left.length : 0, amplitudes, swaps);
    }
  }

  /** Nothing says which shape of one term answers to which of the other, so all ways are listed. */
  private static void addPermuted(
      int[] left, int[] right, int from, int[] amplitudes, List<Swap> swaps) {
    if (from == right.length) {
      add(left, right, amplitudes, false, swaps);
    }
    for (int r = from; r < right.length; r++) {
      int[] permuted = right.clone();
      permuted[from] = right[r];
      permuted[r] = right[from];
      addPermuted(left, permuted, from + 1, amplitudes, swaps);
    }
  }

  private static void add(
      int[] left, int[] right, int[] amplitudes, boolean withinTerm, List<Swap> swaps) {
    swaps.add(new Swap(left, right, amplitudes, withinTerm, List.of(Naming.SWAP, swaps.size())));
  }

  /**
   * Whether the swapped values stand more nearly in the order of their starts. Where the shapes
   * disagree, each counts by its effect on the curve. Equal starts leave it to the amplitudes', and
   * then to rising order.
   */
  static boolean improves(Swap swap, Projection projection, double[] unknowns) {
    double[] start = projection.landscape().start();
    int[] left = swap.left();
    int[] right = swap.right();
    boolean agrees = false;
    boolean disagrees = false;
    for (int r = 0; r < left.length; r++) {
      double vote = vote(left[r], right[r], start, unknowns);
      agrees |= vote > 0;
      disagrees |= vote < 0;
    }
    boolean equalStarts = !agrees && !disagrees;
    if (equalStarts && swap.amplitudes().length > 0) {
      double vote = vote(swap.amplitudes()[0], swap.amplitudes()[1], start, unknowns);
      agrees = vote > 0;
      disagrees = vote < 0;
    }
    if (agrees != disagrees) {
      return disagrees;
    }
    if (left.length == 1) {
      return unknowns[left[0]] > unknowns[right[0]] == left[0] < right[0]
          && unknowns[left[0]] != unknowns[right[0]];
    }
    double[][] effects =
        projection.landscape().effects(unknowns, swap.moved(), projection.structure().amplitudes());
    double sum = 0;
    for (int r = 0; r < left.length; r++) {
      double apart = unknowns[left[r]] - unknowns[right[r]];
      double wanted =
          equalStarts ? Math.copySign(apart, left[0] - right[0]) : start[left[r]] - start[right[r]];
      sum +=
          projection.phases().holds(left[r])
              ? 0
              : wanted * apart * (Sums.squares(effects[left[r]]) + Sums.squares(effects[right[r]]));
    }
    return sum < 0;
  }

  private static double vote(int one, int other, double[] start, double[] unknowns) {
    return Math.signum(start[one] - start[other]) * Math.signum(unknowns[one] - unknowns[other]);
  }
}
