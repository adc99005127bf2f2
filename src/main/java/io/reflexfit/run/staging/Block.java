package io.reflexfit.run.staging;

import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Slice;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Set;

/**
 * A short sorted run of staged entries. The driver sees only this description, which is enough to
 * tell that data is already in order, and to cut it into batches without moving it.
 *
 * @param named whether it holds an observation that is {@linkplain Order#named named}
 * @param sources the numbers of the sources that its entries came from
 * @param overlaps what those have in common with others
 * @param places how many of a batch's places each entry takes; empty if each takes one
 * @param points those of all its entries
 */
record Block(
    Slice slice,
    Key first,
    Key last,
    boolean named,
    Set<Integer> sources,
    Set<Overlap.Case> overlaps,
    int[] places,
    long points)
    implements Serializable {
  static final Comparator<Block> BY_FIRST_KEY = Comparator.comparing(Block::first);

  long bytes() {
    return slice.bytes();
  }

  int placesOf(int entry) {
    return places.length == 0 ? 1 : places[entry];
  }

  long allPlaces() {
    return places.length == 0 ? slice.count() : Arrays.stream(places).asLongStream().sum();
  }
}
