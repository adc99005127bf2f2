package io.reflexfit.run;

import io.reflexfit.Internal;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.search.Status;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How a run stands when a job ends.
 *
 * @param fitted the observations that this job fitted or refitted
 * @param statuses the number of rows with each status, over the whole run
 * @param flags and with each flag
 * @param warnings unreadable files, doubts about how files were read, and the like
 */
@Internal
public record RunSummary(
    long observations,
    long fitted,
    Map<Status, Long> statuses,
    Map<String, Long> flags,
    List<String> warnings) {
  static RunSummary of(Manifest run, long fitted) {
    return new RunSummary(run.observations(), fitted, statusesOf(run), flagsOf(run), run.notes());
  }

  static Map<String, Long> flagsOf(Manifest run) {
    Map<String, Long> counts = new TreeMap<>();
    run.published.forEach(
        part -> part.flags().forEach((flag, count) -> counts.merge(flag, count, Long::sum)));
    return counts;
  }

  static Map<Status, Long> statusesOf(Manifest run) {
    Map<Status, Long> counts = new EnumMap<>(Status.class);
    for (Status status : Status.values()) {
      counts.put(
          status,
          run.published.stream()
              .mapToLong(part -> part.statuses().getOrDefault(status.label(), 0L))
              .sum());
    }
    return counts;
  }
}
