package io.reflexfit.spark;

import io.reflexfit.problem.Observation;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.Pieces;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * Settles the entries that share an identity: joins pieces, applies corrections and gives repeats
 * distinct ids. The result depends on their content alone, and settling it again changes nothing.
 *
 * @param dropped sources that were corrected, whose observations leave
 * @param overriding sources whose observations replace any with the same id
 * @param reread the new readings of the dropped sources
 * @param yielding earlier corrections, which give way to such a reading of the same id
 */
record Reconciler(
    Set<Integer> dropped, Set<Integer> overriding, Set<Integer> reread, Set<Integer> yielding)
    implements Serializable {
  static final Reconciler ADDING = new Reconciler(Set.of(), Set.of(), Set.of(), Set.of());

  List<Entry> settle(List<Entry> group, InputFormat format) {
    List<Entry> kept = new ArrayList<>();
    List<Entry.Origin> loose = new ArrayList<>();
    for (Entry entry : group) {
      if (entry.first() == null) {
        loose.addAll(entry.origins());
      } else {
        kept.add(entry);
      }
    }
    if (!kept.isEmpty()) {
      override(kept, loose);
      release(kept, loose);
    }
    List<Entry> fresh = join(loose, format);
    return kept.isEmpty() && fresh.size() <= 1 ? fresh : withDistinctIds(kept, fresh);
  }

  /** Removes what the overriding origins replace. An id stands for its repeats too. */
  private void override(List<Entry> kept, List<Entry.Origin> loose) {
    Set<String> ids = new HashSet<>();
    loose.stream().filter(this::overrides).forEach(origin -> ids.add(origin.observation().id()));
    Predicate<Entry> isReplaced =
        entry ->
            ids.contains(entry.observation().id())
                || ids.contains(Key.stemOf(entry.observation().id()));
    List<Entry> replaced = kept.stream().filter(isReplaced).toList();
    if (kept.removeIf(isReplaced)) {
      loose.replaceAll(origin -> overrides(origin) ? origin.asSubstitute() : origin);
      replaced.forEach(entry -> bequeathPieces(entry, kept));
    }
  }

  private boolean overrides(Entry.Origin origin) {
    return overriding.contains(origin.source());
  }

  /** Of the observations that some pieces make, one that stays must keep the pieces. */
  private static void bequeathPieces(Entry replaced, List<Entry> kept) {
    if (replaced.origins().stream().noneMatch(Entry.Origin::piece)) {
      return;
    }
    for (int i = 0; i < kept.size(); i++) {
      Entry heir = kept.get(i);
      if (heir.origins().isEmpty()) {
        kept.set(i, new Entry(heir.observation(), replaced.origins(), heir.first()));
        return;
      }
    }
  }

  /** Takes the fitted entries that must change out of {@code kept}; what stays of them is loose. */
  private void release(List<Entry> kept, List<Entry.Origin> loose) {
    boolean readAgain =
        loose.stream().anyMatch(origin -> reread.contains(origin.source()) && !overrides(origin));
    // A substitute outlives its source, because the observation that it replaced is not kept.
    Predicate<Entry.Origin> leaves =
        origin ->
            origin.substitute()
                ? readAgain
                : dropped.contains(origin.source())
                    || (readAgain && yielding.contains(origin.source()));
    Set<String> reopened = new HashSet<>();
    loose.stream().filter(Entry.Origin::piece).forEach(o -> reopened.add(o.observation().id()));
    for (Entry entry : kept) {
      if (entry.origins().stream().anyMatch(leaves) && entry.origins().get(0).piece()) {
        reopened.add(curveOf(entry));
      }
    }
    for (Iterator<Entry> entries = kept.iterator(); entries.hasNext(); ) {
      Entry entry = entries.next();
      boolean joined = entry.origins().isEmpty() || entry.origins().get(0).piece();
      if (entry.origins().stream().anyMatch(leaves)
          || (joined && reopened.contains(curveOf(entry)))) {
        entries.remove();
        entry.origins().stream().filter(leaves.negate()).forEach(loose::add);
      }
    }
  }

  private static String curveOf(Entry joined) {
    return joined.origins().isEmpty()
        ? Key.stemOf(joined.observation().id())
        : joined.origins().get(0).observation().id();
  }

  private static List<Entry> join(List<Entry.Origin> origins, InputFormat format) {
    List<Entry> entries = new ArrayList<>(1);
    Map<String, List<Entry.Origin>> curves = new TreeMap<>();
    for (Entry.Origin origin : origins) {
      if (origin.piece()) {
        curves.computeIfAbsent(origin.observation().id(), id -> new ArrayList<>(1)).add(origin);
      } else {
        entries.add(Entry.of(origin));
      }
    }
    for (List<Entry.Origin> pieces : curves.values()) {
      List<Observation> read = new ArrayList<>(pieces.size());
      pieces.forEach(piece -> read.add(piece.observation()));
      // Where the pieces make several observations, the first keeps them for all.
      List<Entry.Origin> unclaimed = pieces;
      for (Observation whole : Pieces.merge(format, read)) {
        entries.add(new Entry(whole, unclaimed, null));
        unclaimed = List.of();
      }
    }
    return entries;
  }

  private static List<Entry> withDistinctIds(List<Entry> kept, List<Entry> fresh) {
    record Ranked(Entry entry, byte[] content) {}
    List<Entry> settled = new ArrayList<>(kept);
    Set<String> taken = new HashSet<>();
    kept.forEach(entry -> taken.add(entry.observation().id()));
    List<Entry> repeats = new ArrayList<>();
    fresh.stream()
        .map(entry -> new Ranked(entry, EntryCodec.content(entry.observation())))
        .sorted(
            Comparator.comparing((Ranked r) -> r.entry().observation().defect().isPresent())
                .thenComparingLong(r -> Period.timeOf(r.entry().observation()))
                .thenComparing(Ranked::content, Arrays::compare))
        .map(Ranked::entry)
        .forEachOrdered(e -> (taken.add(e.observation().id()) ? settled : repeats).add(e));
    int copy = 2;
    for (Entry repeat : repeats) {
      String stem = Key.stemOf(repeat.observation().id());
      while (!taken.add(Key.repeatOf(stem, copy))) {
        copy++;
      }
      settled.add(
          new Entry(repeat.observation().withId(Key.repeatOf(stem, copy)), repeat.origins(), null));
    }
    return settled;
  }
}
