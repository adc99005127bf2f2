package io.reflexfit.run.staging;

import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Workbench;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where a block must end: at the edges of the segments that new data must be merged with, so that
 * it disturbs only those it falls in, and at midnight if epochs are days.
 *
 * @param firsts the first key of each such segment, in order. They are the run's first segments
 * @param lasts the last key of each
 */
record Fences(List<Key> firsts, List<Key> lasts, boolean daily) implements Serializable {
  /**
   * Only rows that depend on their neighbours in time need new data among them. Any other is added
   * as segments of its own, whatever its times and ids.
   */
  static Fences around(List<Segment> segments, Workbench bench) {
    List<Segment> timed = segments.stream().takeWhile(segment -> segment.first().timed()).toList();
    boolean inOrder =
        IntStream.range(1, timed.size())
            .allMatch(i -> timed.get(i - 1).last().compareTo(timed.get(i).first()) <= 0);
    List<Segment> fenced = bench.reach() > 0 && inOrder ? timed : List.of();
    return new Fences(
        fenced.stream().map(Segment::first).toList(),
        fenced.stream().map(Segment::last).toList(),
        bench.job().daily());
  }

  boolean separate(Key a, Key b) {
    // Untimed keys sort last, so a block with both kinds would overlap all that is later.
    return a.timed() != b.timed()
        || (daily && a.day() != b.day())
        || (!firsts.isEmpty() && (endedBefore(a) != endedBefore(b) || begunBy(a) != begunBy(b)));
  }

  /** The positions of the segments whose keys overlap the block's. */
  IntStream overlapping(Block block) {
    return block.first().timed()
        ? IntStream.range(endedBefore(block.first()), begunBy(block.last()))
        : IntStream.empty();
  }

  private int endedBefore(Key key) {
    return countBelow(lasts, key, false);
  }

  int begunBy(Key key) {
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
