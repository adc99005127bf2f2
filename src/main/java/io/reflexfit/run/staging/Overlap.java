package io.reflexfit.run.staging;

import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.StagedEntry;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What a source has in common with another, which its reader should be told. */
enum Overlap {
  POINTS("it has observations that another input has too, point for point. They count once."),
  IDS(
      "it has ids that another input uses for other curves, so some end in #repeat2 and so on."
          + " To name each by its file, set input.files-apart = true.");

  final String doubt;

  Overlap(String doubt) {
    this.doubt = doubt;
  }

  /** An overlap of the source with this number. */
  record Case(int source, Overlap kind) implements Serializable {}

  /** Adds those among settled entries that share a key. */
  static void findIn(List<StagedEntry> group, Set<Case> found) {
    if (group.size() == 1 && group.get(0).isAsRead()) {
      return;
    }
    Observation first = group.get(0).observation();
    // A time that recurs is not the sample of another file.
    boolean repeated = group.size() > 1 && (first.time().isEmpty() || Order.named(first));
    Set<Integer> owners = repeated ? new HashSet<>() : Set.of();
    for (StagedEntry entry : group) {
      for (StagedEntry.Origin origin : entry.origins()) {
        if (origin.echo()) {
          found.add(new Case(origin.source(), POINTS));
        } else if (repeated && !origin.piece() && !origin.substitute()) {
          owners.add(origin.source());
        }
      }
    }
    if (owners.size() > 1) {
      owners.forEach(source -> found.add(new Case(source, IDS)));
    }
  }
}
