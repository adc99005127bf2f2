package io.reflexfit.report;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Entries keyed by milliseconds, at most one in each bin: of those with the lowest rank, the first.
 *
 * <p>A bin is a day times a power of two. Bins nest, so the order of merging does not matter; and
 * in a long run every entry has the same time of day, so the daily cycle does not become speckle.
 */
record Timeline(int level, List<Keepsake> entries) {
  static final Timeline EMPTY = new Timeline(0, List.of());

  /** The level at which a bin is one day. */
  static final int DAILY = 20;

  /** This and the other, in the finest bins that leave at most {@code most}, which is 2 or more. */
  Timeline merge(Timeline other, int most) {
    int coarser = Math.max(level, other.level);
    List<Keepsake> kept = thinned(Keepsake.sorted(entries, other.entries), coarser);
    while (kept.size() > most) {
      kept = thinned(kept, ++coarser);
    }
    return new Timeline(coarser, kept);
  }

  private static List<Keepsake> thinned(List<Keepsake> sorted, int level) {
    List<Keepsake> kept = new ArrayList<>();
    for (Keepsake entry : sorted) {
      int last = kept.size() - 1;
      if (last < 0 || bin(kept.get(last), level) != bin(entry, level)) {
        kept.add(entry);
      } else if (entry.rank() < kept.get(last).rank()) {
        kept.set(last, entry);
      }
    }
    return kept;
  }

  private static long bin(Keepsake entry, int level) {
    // A day's 86,400,000 ms are 84,375 times 1,024.
    return Math.floorDiv(entry.key() << (DAILY - 10), 84_375) >> level;
  }

  void write(Packer out) {
    Keepsake.write(entries, out.count(level));
  }

  static Timeline read(ByteBuffer in) {
    return new Timeline(in.getInt(), Keepsake.read(in));
  }
}
