package io.reflexfit.run;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.run.staging.FileChanges;
import io.reflexfit.run.state.Entries;
import io.reflexfit.run.state.IdIndex;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.FirstPassTask;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Progress;
import io.reflexfit.run.task.SegmentFitting;
import io.reflexfit.run.task.Site;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.search.Status;
import io.reflexfit.table.FitRow;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Makes new first fits for chosen rows. They teach the memory nothing: it has seen them once. */
final class Refit {
  /** A segment with its new first fits, and the ids that were asked for and found in it. */
  private record Result(Segment segment, Set<String> idsFound) implements Serializable {}

  private Refit() {}

  /** Updates the run's segments, without a commit, and returns the number of rows chosen. */
  static long choose(Tasks tasks, RunFolder folder, RefitChoice selection, JobListener listener) {
    Manifest run = folder.manifest();
    List<FirstPassTask.Work> work =
        IntStream.range(0, run.segments.size())
            .mapToObj(i -> new FirstPassTask.Work(i, run.segments.get(i)))
            .filter(some -> selection.mayHoldIn(requireNonNull(some.segment().part())))
            .toList();
    Set<String> unmatched = new TreeSet<>(selection.ids());
    if (!work.isEmpty()) {
      Progress progress = new Progress(listener, "Refitting", "parts", work.size());
      try (TaskRunner.Shared population =
          tasks.runner().share(folder.memory().population().toBytes())) {
        tasks.run(
            work,
            (site, some) -> refit(site, some.segment(), selection, population.bytes()),
            (done, result) -> {
              run.segments.set(done.position(), result.segment());
              unmatched.removeAll(result.idsFound());
              progress.add(1);
            });
      }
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

  private static Result refit(
      Site site, Segment segment, RefitChoice selection, byte[] population) {
    Part part = requireNonNull(segment.part());
    if (!selection.ids().isEmpty()
        && !IdIndex.mayHold(site.state(), part, IdIndex.of(selection.ids().stream()))) {
      return new Result(segment, Set.of());
    }
    Map<String, FitRow> rows = site.stored(part).rowsById();
    Entries entries = segment.entries(site.state());
    BitSet chosen = new BitSet();
    Set<String> idsFound = new HashSet<>();
    for (int i = 0; i < entries.size(); i++) {
      StagedEntry entry = entries.get(i);
      FitRow row = rows.get(entry.observation().id());
      Status status = row == null ? entry.fitted().fit().status() : row.fit().status();
      if (selection.holds(status, entry.observation())) {
        chosen.set(i);
        if (!selection.ids().isEmpty()) {
          idsFound.add(entry.observation().id());
        }
      }
    }
    if (chosen.isEmpty()) {
      return new Result(segment, Set.of());
    }
    int version = site.recipe().current();
    SegmentFitting fitting = new SegmentFitting(site, entries, chosen, version);
    try (Workbench bench = site.bench(version)) {
      fitting.fit(bench, population, null);
    }
    return new Result(
        segment.withFirstFits(fitting.firstFits().write(site.state(), true), chosen), idsFound);
  }
}
