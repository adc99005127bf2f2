package io.reflexfit.starts.scan;

import io.reflexfit.Internal;
import io.reflexfit.problem.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A prediction as a base plus amplitudes times columns. The amplitudes have a closed form, and the
 * other unknowns, the shapes, fall into blocks that can be scanned one at a time.
 */
@Internal
public final class Structure {
  private static final int MOST_CHOICES = 8;

  /** What one more axis multiplies a grid's size by, for comparing two choices of amplitudes. */
  private static final double GROWTH = 4;

  /** The shapes of one peak or one tone, and the amplitudes whose columns hold just those. */
  record Block(BitSet shapes, BitSet amplitudes) {}

  private final BitSet amplitudes;
  private final BitSet shapes = new BitSet();
  private final BitSet inBase = new BitSet();
  private final Map<Integer, BitSet> columns = new TreeMap<>();
  private final List<Block> blocks = new ArrayList<>();
  private final int[] amplitudeList;
  private final int[][] amplitudePlaces;

  private Structure(List<Term> terms, BitSet amplitudes) {
    this.amplitudes = amplitudes;
    Map<BitSet, BitSet> byShapes = new LinkedHashMap<>();
    for (Term term : terms) {
      BitSet own = Bits.minus(term.unknowns(), amplitudes);
      int amplitude = Bits.both(term.factors(), amplitudes).nextSetBit(0);
      shapes.or(own);
      if (amplitude >= 0) {
        columns.putIfAbsent(amplitude, new BitSet());
        column(amplitude).or(own);
      } else {
        inBase.or(own);
        byShapes.putIfAbsent(own, new BitSet());
      }
    }
    for (int amplitude : columns.keySet()) {
      byShapes.putIfAbsent(column(amplitude), new BitSet());
      Objects.requireNonNull(byShapes.get(column(amplitude))).set(amplitude);
    }
    for (Map.Entry<BitSet, BitSet> entry : byShapes.entrySet()) {
      if (!entry.getKey().isEmpty()) {
        blocks.add(new Block(entry.getKey(), entry.getValue()));
      }
    }
    amplitudeList = Bits.list(amplitudes);
    amplitudePlaces =
        blocks.stream()
            .map(
                block ->
                    block.amplitudes().stream()
                        .map(k -> amplitudes.get(0, k).cardinality())
                        .toArray())
            .toArray(int[][]::new);
  }

  /** Of factors that share a term only one is an amplitude: that which leaves the least to scan. */
  public static Structure of(List<Term> terms) {
    BitSet factors = new BitSet();
    BitSet shaping = new BitSet();
    for (Term term : terms) {
      factors.or(term.factors());
      shaping.or(term.shape());
    }
    factors.andNot(shaping);
    BitSet contested = new BitSet();
    for (Term term : terms) {
      BitSet own = Bits.both(term.factors(), factors);
      if (own.cardinality() > 1) {
        contested.or(own);
      }
    }
    Structure best = new Structure(terms, compatible(terms, factors, contested.nextSetBit(0)));
    int[] firsts = Bits.list(contested);
    for (int i = 1; i < Math.min(MOST_CHOICES, firsts.length); i++) {
      Structure other = new Structure(terms, compatible(terms, factors, firsts[i]));
      best = other.labour() < best.labour() ? other : best;
    }
    return best;
  }

  private static BitSet compatible(List<Term> terms, BitSet factors, int first) {
    BitSet chosen = new BitSet();
    BitSet left = Bits.copy(factors);
    for (int k = first >= 0 ? first : left.nextSetBit(0); k >= 0; k = left.nextSetBit(0)) {
      chosen.set(k);
      for (Term term : terms) {
        if (term.factors().get(k)) {
          left.andNot(term.factors());
        }
      }
    }
    return chosen;
  }

  /** Roughly how many points the grids of all the blocks have. */
  double labour() {
    return blocks.stream().mapToDouble(b -> Math.pow(GROWTH, b.shapes().cardinality())).sum();
  }

  /** The unknowns of each term that shares none with another. */
  public List<int[]> separateTerms() {
    List<int[]> separate = new ArrayList<>();
    for (Block block : blocks) {
      if (!own(block).isEmpty()) {
        separate.add(Bits.list(Bits.either(own(block), block.amplitudes())));
      }
    }
    return separate;
  }

  BitSet amplitudes() {
    return amplitudes;
  }

  int[] amplitudeList() {
    return amplitudeList;
  }

  /** Where a block's amplitudes stand in that list. */
  int[] amplitudePlaces(int block) {
    return amplitudePlaces[block];
  }

  BitSet shapes() {
    return shapes;
  }

  /** The shapes that the base depends on. */
  BitSet inBase() {
    return inBase;
  }

  List<Block> blocks() {
    return blocks;
  }

  /** The shapes that an amplitude's column depends on. */
  BitSet column(int amplitude) {
    return Objects.requireNonNull(columns.get(amplitude));
  }

  /** The amplitudes whose columns depend on any of these shapes. */
  BitSet movedBy(BitSet some) {
    BitSet moved = new BitSet();
    for (int amplitude : columns.keySet()) {
      moved.set(amplitude, column(amplitude).intersects(some));
    }
    return moved;
  }

  /** The shapes of a block that stand in no other. */
  BitSet own(Block block) {
    BitSet own = Bits.copy(block.shapes());
    for (Block other : blocks) {
      if (!other.shapes().equals(block.shapes())
          || !other.amplitudes().equals(block.amplitudes())) {
        own.andNot(other.shapes());
      }
    }
    return own;
  }
}
