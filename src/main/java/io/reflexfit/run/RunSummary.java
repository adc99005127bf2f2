package io.reflexfit.run;

import io.reflexfit.Internal;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.search.Status;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * How a run stands when a job ends.
 *
 * @param fitted the observations that this job fitted or refitted
 * @param statuses the number of rows with each status, over the whole run
 * @param warnings unreadable files, doubts about how files were read, and the like
 */
@Internal
public record RunSummary(
    long observations, long fitted, Map<Status, Long> statuses, List<String> warnings) {
  static RunSummary of(Manifest run, long fitted) {
    return new RunSummary(run.observations(), fitted, statusesOf(run), run.notes());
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
