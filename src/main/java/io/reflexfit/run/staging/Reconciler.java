package io.reflexfit.run.staging;

import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.EntryCodec;
import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.Pieces;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.ListIterator;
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

  List<StagedEntry> settle(List<StagedEntry> group, InputFormat format) {
    if (group.size() == 1 && group.get(0).isAsRead() && !group.get(0).origins().get(0).piece()) {
      return group;
    }
    List<StagedEntry> kept = new ArrayList<>();
    List<StagedEntry.Origin> loose = new ArrayList<>();
    for (StagedEntry entry : group) {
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
    loose.removeIf(origin -> !origin.piece() && Echoes.attach(origin, kept));
    List<StagedEntry> fresh = join(loose, format);
    return kept.isEmpty() && fresh.size() <= 1 ? fresh : withDistinctIds(kept, fresh);
  }

  /** Removes what the overriding origins replace. An id stands for its repeats too. */
  private void override(List<StagedEntry> kept, List<StagedEntry.Origin> loose) {
    Set<String> ids = new HashSet<>();
    loose.stream().filter(this::overrides).forEach(origin -> ids.add(origin.observation().id()));
    Predicate<StagedEntry> isReplaced =
        entry ->
            ids.contains(entry.observation().id())
                || ids.contains(Key.stemOf(entry.observation().id()));
    List<StagedEntry> replaced = kept.stream().filter(isReplaced).toList();
    if (kept.removeIf(isReplaced)) {
      loose.replaceAll(origin -> overrides(origin) ? origin.asSubstitute() : origin);
      replaced.forEach(entry -> bequeathPieces(entry, kept));
    }
  }

  private boolean overrides(StagedEntry.Origin origin) {
    return overriding.contains(origin.source());
  }

  /** Of the observations that some pieces make, one that stays must keep the pieces. */
  private static void bequeathPieces(StagedEntry replaced, List<StagedEntry> kept) {
    if (replaced.origins().stream().noneMatch(StagedEntry.Origin::piece)) {
      return;
    }
    for (int i = 0; i < kept.size(); i++) {
      StagedEntry heir = kept.get(i);
      if (heir.origins().isEmpty()) {
        kept.set(i, new StagedEntry(heir.observation(), replaced.origins(), heir.first()));
        return;
      }
    }
  }

  /** Takes the fitted entries that must change out of {@code kept}; what stays of them is loose. */
  private void release(List<StagedEntry> kept, List<StagedEntry.Origin> loose) {
    boolean readAgain =
        loose.stream().anyMatch(origin -> reread.contains(origin.source()) && !overrides(origin));
    // A substitute outlives its source, because the observation that it replaced is not kept.
    Predicate<StagedEntry.Origin> leaves =
        origin ->
            origin.substitute()
                ? readAgain
                : dropped.contains(origin.source())
                    || (readAgain && yielding.contains(origin.source()));
    Set<String> reopened = new HashSet<>();
    loose.stream()
        .filter(StagedEntry.Origin::piece)
        .forEach(o -> reopened.add(o.observation().id()));
    for (StagedEntry entry : kept) {
      if (entry.origins().stream().anyMatch(leaves) && entry.origins().get(0).piece()) {
        reopened.add(curveOf(entry));
      }
    }
    for (ListIterator<StagedEntry> entries = kept.listIterator(); entries.hasNext(); ) {
      StagedEntry entry = entries.next();
      boolean joined = entry.origins().isEmpty() || entry.origins().get(0).piece();
      List<StagedEntry.Origin> staying = entry.origins().stream().filter(leaves.negate()).toList();
      if (joined ? reopened.contains(curveOf(entry)) : staying.isEmpty()) {
        entries.remove();
        loose.addAll(staying);
      } else if (staying.size() < entry.origins().size()) {
        entries.set(
            entry.withOrigins(staying.stream().map(origin -> origin.asEcho(false)).toList()));
      }
    }
  }

  private static String curveOf(StagedEntry joined) {
    return joined.origins().isEmpty()
        ? Key.stemOf(joined.observation().id())
        : joined.origins().get(0).observation().id();
  }

  private static List<StagedEntry> join(List<StagedEntry.Origin> origins, InputFormat format) {
    List<StagedEntry> entries = new ArrayList<>(1);
    Map<String, List<StagedEntry.Origin>> curves = new TreeMap<>();
    for (StagedEntry.Origin origin : origins) {
      if (origin.piece()) {
        curves.computeIfAbsent(origin.observation().id(), id -> new ArrayList<>(1)).add(origin);
      } else if (!Echoes.attach(origin, entries)) {
        entries.add(StagedEntry.of(origin.asEcho(false)));
      }
    }
    for (List<StagedEntry.Origin> curve : curves.values()) {
      List<StagedEntry.Origin> pieces = Echoes.marked(curve);
      List<Observation> read = new ArrayList<>(pieces.size());
      for (StagedEntry.Origin piece : pieces) {
        if (!piece.echo()) {
          read.add(piece.observation());
        }
      }
      // Where the pieces make several observations, the first keeps them for all.
      List<StagedEntry.Origin> unclaimed = pieces;
      for (Observation whole : Pieces.merge(format, read)) {
        entries.add(new StagedEntry(whole, unclaimed, null));
        unclaimed = List.of();
      }
    }
    return entries;
  }

  private static List<StagedEntry> withDistinctIds(
      List<StagedEntry> kept, List<StagedEntry> fresh) {
    record Ranked(StagedEntry entry, byte[] content) {}
    List<StagedEntry> settled = new ArrayList<>(kept);
    Set<String> taken = new HashSet<>();
    kept.forEach(entry -> taken.add(entry.observation().id()));
    List<StagedEntry> repeats = new ArrayList<>();
    fresh.stream()
        .map(entry -> new Ranked(entry, EntryCodec.content(entry.observation())))
        .sorted(
            Comparator.comparing((Ranked r) -> r.entry().observation().defect().isPresent())
                .thenComparingLong(r -> Period.timeOf(r.entry().observation()))
                .thenComparing(Ranked::content, Arrays::compare))
        .map(Ranked::entry)
        .forEachOrdered(e -> (taken.add(e.observation().id()) ? settled : repeats).add(e));
    int copy = 2;
    for (StagedEntry repeat : repeats) {
      String stem = Key.stemOf(repeat.observation().id());
      while (!taken.add(Key.repeatOf(stem, copy))) {
        copy++;
      }
      settled.add(
          new StagedEntry(
              repeat.observation().withId(Key.repeatOf(stem, copy)), repeat.origins(), null));
    }
    return settled;
  }
}
