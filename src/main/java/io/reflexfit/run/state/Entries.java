package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The entries of consecutive slices, which stay in their blocks' columns. It serves one thread. */
@Internal
public final class Entries {
  private final List<Stretch> stretches = new ArrayList<>();
  private @Nullable FirstFits firstFits;
  private int firstFitsFrom;
  private int size;
  private int current;

  /** The entries from {@code start} to {@code end} are the block's rows from {@code skip} on. */
  private record Stretch(EntryColumns block, int skip, int start, int end) {
    int row(int position) {
      return position - start + skip;
    }
  }

  Entries() {}

  void add(EntryColumns block, int skip, int count) {
    stretches.add(new Stretch(block, skip, size, size + count));
    size += count;
  }

  /** Gives them these fits from an index on, in place of any that they were staged with. */
  void fittedAs(FirstFits fits, int from) {
    firstFits = fits;
    firstFitsFrom = from;
  }

  public int size() {
    return size;
  }

  /** It is made anew for each call. */
  public Observation observation(int position) {
    Stretch own = stretchOf(position);
    return own.block.observation(own.row(position));
  }

  public int points(int position) {
    Stretch own = stretchOf(position);
    return own.block.points(own.row(position));
  }

  /** Null for an entry that has not been fitted. */
  public StagedEntry.@Nullable Fitted first(int position) {
    if (firstFits != null) {
      return firstFits.get(firstFitsFrom + position);
    }
    Stretch own = stretchOf(position);
    return own.block.first(own.row(position));
  }

  public StagedEntry get(int position) {
    Stretch own = stretchOf(position);
    StagedEntry entry = own.block.entry(own.row(position));
    return firstFits == null ? entry : entry.withFirst(first(position));
  }

  public List<StagedEntry> toList() {
    List<StagedEntry> all = new ArrayList<>(size);
    for (int position = 0; position < size; position++) {
      all.add(get(position));
    }
    return all;
  }

  /** The numbers of the sources that they came from. */
  public BitSet sources() {
    BitSet sources = new BitSet();
    stretches.forEach(own -> own.block.addSources(own.skip, own.row(own.end), sources));
    return sources;
  }

  /** They are mostly asked for in order, so the search begins where the last one ended. */
  private Stretch stretchOf(int position) {
    Stretch own = stretches.get(current);
    while (position < own.start || position >= own.end) {
      current += position < own.start ? -1 : 1;
      own = stretches.get(current);
    }
    return own;
  }
}
