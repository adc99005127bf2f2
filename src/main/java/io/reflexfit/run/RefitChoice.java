package io.reflexfit.run;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Part;
import io.reflexfit.search.Status;
import java.io.Serializable;
import java.util.Set;

/** The rows to refit: those that meet every condition. An empty set is no condition. */
@Internal
public record RefitChoice(Set<Status> statuses, Set<String> ids, Period period)
    implements Serializable {
  public RefitChoice {
    statuses = Set.copyOf(statuses);
    ids = Set.copyOf(ids);
  }

  boolean mayHoldIn(Part part) {
    return !period.intersect(part.span()).vacant()
        && (statuses.isEmpty()
            || statuses.stream().anyMatch(s -> part.statuses().containsKey(s.label())));
  }

  boolean holds(Status status, Observation observation) {
    return (statuses.isEmpty() || statuses.contains(status))
        && (ids.isEmpty() || ids.contains(observation.id()))
        && period.holds(Period.timeOf(observation));
  }
}
