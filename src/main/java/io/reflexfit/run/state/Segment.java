package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.problem.Observation;
import io.reflexfit.storage.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A few consecutive batches: the work of one task, and the rows of one part of each table.
 *
 * @param first no entry's key is lower
 * @param last nor higher
 * @param epoch the epoch that makes its first fits
 * @param version the settings that make them
 * @param firstFits their file, once they are made
 * @param part its rows, once they are written
 * @param stale whether the rows must be written again
 * @param refitted a bit set of positions; if it has any, only their rows may change when they are
 */
@Internal
public record Segment(
    List<Slice> slices,
    Key first,
    Key last,
    Set<Integer> sources,
    int epoch,
    int version,
    @Nullable String firstFits,
    @Nullable Part part,
    boolean stale,
    byte[] refitted)
    implements Serializable {
  public static final byte[] NONE_REFITTED = {};

  public int count() {
    return slices.stream().mapToInt(Slice::count).sum();
  }

  public boolean finished() {
    return part != null && !stale;
  }

  /** Whether none of its times is after any of the other's. */
  public boolean precedes(Segment other) {
    return last.time() <= other.first.time();
  }

  public BitSet refittedPositions() {
    return BitSet.valueOf(refitted);
  }

  public Segment withFirstFits(String file, BitSet positions) {
    return new Segment(
        slices, first, last, sources, epoch, version, file, part, true, positions.toByteArray());
  }

  public Segment withPart(Part written) {
    return new Segment(
        slices, first, last, sources, epoch, version, firstFits, written, false, NONE_REFITTED);
  }

  public Segment outdated() {
    return new Segment(
        slices, first, last, sources, epoch, version, firstFits, part, true, NONE_REFITTED);
  }

  public List<StagedEntry> read(Folder state) {
    return read(state, 0, count());
  }

  /** Its observations, without the cost of their first fits. */
  public Stream<Observation> observations(Folder state) {
    return slices.stream()
        .flatMap(slice -> slice.read(state).stream())
        .map(StagedEntry::observation);
  }

  /** Some of the entries, with their first fits where there are any. */
  public List<StagedEntry> read(Folder state, int from, int to) {
    return entries(state, from, to).toList();
  }

  /** All of them, left in their columns. */
  public Entries entries(Folder state) {
    return entries(state, 0, count());
  }

  private Entries entries(Folder state, int from, int to) {
    List<Slice> wanted = new ArrayList<>();
    int start = 0;
    for (Slice slice : slices) {
      int low = Math.max(from, start);
      int high = Math.min(to, start + slice.count());
      if (low < high) {
        wanted.add(slice.narrowed(low - start, high - low));
      }
      start += slice.count();
    }
    Entries entries = Slice.readAll(wanted, state);
    if (firstFits != null && from < to) {
      entries.fittedAs(FirstFits.read(state, firstFits), from);
    }
    return entries;
  }
}
