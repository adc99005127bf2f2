package io.reflexfit.starts.scan;

import io.reflexfit.problem.Structured;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a batch knows, and goes on to learn, of how its model is built.
 *
 * @param declared null for a model that had to be probed
 * @param refuted the moves that were seen to change the curve
 * @param notes what to tell of the moves that always keep the curve but change its meaning
 */
record Anatomy(
    Structure structure,
    @Nullable Structured declared,
    Phases phases,
    List<Swaps.Swap> swaps,
    RisingOrder order,
    Set<List<Integer>> refuted,
    Map<List<Integer>, String> notes,
    Grids grids) {
  static Anatomy of(Structure structure, @Nullable Structured declared, Facet.Mileage mileage) {
    boolean waves = declared == null || declared.oscillates();
    return new Anatomy(
        structure,
        declared,
        new Phases(structure, waves),
        Swaps.of(structure),
        new RisingOrder(declared == null ? List.of() : declared.ordered()),
        new HashSet<>(),
        new HashMap<>(),
        new Grids(mileage, waves));
  }

  /** Whether the model may have valleys that only a joint grid finds. */
  boolean mayOscillate() {
    return declared == null || declared.oscillates();
  }

  BitSet jumps() {
    return declared == null ? new BitSet() : declared.jumps();
  }
}
