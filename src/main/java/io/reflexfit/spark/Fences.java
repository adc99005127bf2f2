package io.reflexfit.spark;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a block must end: at the edges of the segments that a run already has, so that new data
 * disturbs only the segments it falls in, and at midnight if epochs are days.
 *
 * @param firsts the first key of each segment, in order
 * @param lasts the last key of each
 */
record Fences(List<Key> firsts, List<Key> lasts, boolean daily) implements Serializable {
  static Fences around(List<Segment> segments, boolean daily) {
    return new Fences(
        segments.stream().map(Segment::first).toList(),
        segments.stream().map(Segment::last).toList(),
        daily);
  }

  boolean separate(Key a, Key b) {
    // Untimed keys sort last, so a block with both kinds would overlap all that is later.
    return a.timed() != b.timed()
        || (daily && a.day() != b.day())
        || (!firsts.isEmpty() && (endedBefore(a) != endedBefore(b) || begunBy(a) != begunBy(b)));
  }

  /** The positions of the segments whose keys overlap the block's. */
  IntStream overlapping(Block block) {
    return IntStream.range(endedBefore(block.first()), begunBy(block.last()));
  }

  private int endedBefore(Key key) {
    return countBelow(lasts, key, false);
  }

  private int begunBy(Key key) {
    return countBelow(firsts, key, true);
  }

  static int countBelow(List<Key> sorted, Key key, boolean orEqual) {
    int low = 0;
    int high = sorted.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      int order = sorted.get(middle).compareTo(key);
      if (order < 0 || (orEqual && order == 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
