package io.reflexfit.run.task;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.run.state.IdIndex;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.Segment;
import io.reflexfit.storage.Folder;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Finds the segments that may hold some ids, from their parts' indexes alone. */
@Internal
public final class IndexSearch {
  private static final int TASKS_A_CORE = 4;

  private record Candidate(int position, Part part) implements Serializable {}

  private IndexSearch() {}

  /** Those of the positions whose part has one of these sorted hashes. Each must have a part. */
  public static Set<Integer> among(
      Tasks tasks, List<Segment> segments, List<Integer> positions, long[] hashes) {
    Set<Integer> found = new TreeSet<>();
    if (positions.isEmpty() || hashes.length == 0) {
      return found;
    }
    List<Candidate> candidates =
        positions.stream()
            .map(i -> new Candidate(i, requireNonNull(segments.get(i).part())))
            .toList();
    try (TaskRunner.Shared wanted = tasks.runner().share(Messages.encode(hashes))) {
      tasks.run(
          Tasks.pack(
              candidates, c -> 1, 1 + candidates.size() / (TASKS_A_CORE * tasks.runner().cores())),
          (site, some) -> {
            long[] sorted = Messages.decodeOnce(wanted.bytes());
            Folder state = site.state();
            return some.stream()
                .filter(candidate -> IdIndex.mayHold(state, candidate.part(), sorted))
                .map(Candidate::position)
                .toList();
          },
          (some, holding) -> found.addAll(holding));
    }
    return found;
  }
}
