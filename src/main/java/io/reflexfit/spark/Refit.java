package io.reflexfit.spark;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.search.Fit;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;

/** Makes new first fits for chosen rows. They teach the memory nothing: it has seen them once. */
final class Refit {
  /** A segment with its new first fits, and the ids that were asked for and found in it. */
  private record Result(Segment segment, Set<String> idsFound) implements Serializable {}

  private Refit() {}

  /** Updates the run's segments, without a commit, and returns the number of rows chosen. */
  static long choose(Cluster cluster, RunFolder folder, Selection selection, JobListener listener) {
    Manifest run = folder.manifest();
    List<FirstPassTask.Work> work =
        IntStream.range(0, run.segments.size())
            .mapToObj(i -> new FirstPassTask.Work(i, run.segments.get(i)))
            .filter(some -> selection.mayHoldIn(requireNonNull(some.segment().part())))
            .toList();
    Set<String> unmatched = new TreeSet<>(selection.ids());
    if (!work.isEmpty()) {
      Progress progress = new Progress(listener, "Refitting", "parts", work.size(), 0);
      Broadcast<byte[]> population = cluster.broadcast(folder.memory().population().toBytes());
      cluster.run(
          work,
          (site, some) -> refit(site, some.segment(), selection, population.value()),
          (done, result) -> {
            run.segments.set(done.position(), result.segment());
            unmatched.removeAll(result.idsFound());
            progress.add(1);
          });
      population.unpersist(false);
    }
    boolean onlyIds = selection.statuses().isEmpty() && selection.period().equals(Period.ALL);
    if (onlyIds && !unmatched.isEmpty()) {
      throw new InvalidInputException(
          "The run has no row with the id " + FileChanges.some(unmatched.stream()) + ".");
    }
    return run.segments.stream()
        .mapToLong(segment -> segment.refittedPositions().cardinality())
        .sum();
  }

  private static Result refit(Site site, Segment segment, Selection selection, byte[] population) {
    List<Fit> rows = site.parts().read(requireNonNull(segment.part()), false);
    if (rows.stream().noneMatch(row -> selection.holds(row.status(), row.observation()))) {
      return new Result(segment, Set.of());
    }
    List<Entry> entries = segment.read(site.state());
    BitSet chosen = new BitSet();
    Set<String> idsFound = new HashSet<>();
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      if (selection.holds(rows.get(i).status(), entry.observation())) {
        chosen.set(i);
        if (!selection.ids().isEmpty()) {
          idsFound.add(entry.observation().id());
        }
        entries.set(i, entry.withFirst(null));
      }
    }
    List<Entry> fitted =
        FirstPassTask.fit(site, entries, site.recipe().current(), population).entries();
    return new Result(
        segment.withFirstFits(FirstFitFile.write(site.state(), fitted), chosen), idsFound);
  }
}
