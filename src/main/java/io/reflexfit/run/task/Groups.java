package io.reflexfit.run.task;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.input.Fingerprint;
import io.reflexfit.joint.Cohorts;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.Schur;
import io.reflexfit.joint.SharedValues;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.EntryColumns;
import io.reflexfit.run.state.EntryWriter;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Pooling;
import io.reflexfit.storage.Buffer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What tasks do for the groups of curves that share parameters or a population. */
@Internal
public final class Groups {
  private Groups() {}

  /**
   * What a group has in some segments. Sums, so the order of adding has no effect.
   *
   * @param slots the shared values that it needs
   */
  @Internal
  public record Census(long curves, long points, long fingerprint, Set<SharedValues.Slot> slots)
      implements Serializable {
    public Census plus(Census other) {
      Set<SharedValues.Slot> both = slots;
      if (!slots.containsAll(other.slots)) {
        both = new TreeSet<>(slots);
        both.addAll(other.slots);
        SharedValues.requireFew(both.size());
      }
      return new Census(
          curves + other.curves, points + other.points, fingerprint + other.fingerprint, both);
    }
  }

  /** The task that a group's curves are sent to, and the share of them that is. */
  @Internal
  public record Summons(int receiver, double share, List<SharedValues.Slot> slots)
      implements Serializable {}

  /** A name for a group that no group of the other step has. */
  public static String nameOf(Pooling.Step step, String key) {
    return (step == Pooling.Step.SHARED_VALUES ? "s" : "p") + key;
  }

  public static String keyIn(String name) {
    return name.substring(1);
  }

  /** As a part's index of ids lists the group. No id from a file of text looks so. */
  public static String indexed(String name) {
    return "\0" + name;
  }

  /** The names of an observation's groups. */
  static Stream<String> namesOf(Pooling pooling, Observation observation) {
    return pooling.steps().stream()
        .distinct()
        .map(step -> nameOf(step, pooling.groupsOf(step).keyOf(observation)));
  }

  /** A segment's groups, by name. */
  public static Map<String, Census> census(Site site, Segment segment) {
    Map<String, Census> groups = new HashMap<>();
    try (Workbench bench = site.bench(0)) {
      Pooling pooling = bench.engine().pooling().orElseThrow();
      List<Pooling.Step> steps = pooling.steps().stream().distinct().toList();
      segment
          .observations(site.state())
          .filter(observation -> observation.defect().isEmpty())
          .forEach(
              observation -> {
                for (Pooling.Step step : steps) {
                  Set<SharedValues.Slot> slots =
                      step == Pooling.Step.SHARED_VALUES
                          ? Set.copyOf(pooling.sharing().slotsOf(observation))
                          : Set.of();
                  groups.merge(
                      nameOf(step, pooling.groupsOf(step).keyOf(observation)),
                      new Census(1, observation.size(), Fingerprint.of(observation), slots),
                      Census::plus);
                }
              });
    }
    return groups;
  }

  /** The segment's curves that are summoned, for their receivers. */
  public static List<TaskRunner.Parcel> send(
      Site site, Segment segment, Cohorts groups, Map<String, Summons> summoned) {
    Map<Integer, List<StagedEntry>> byReceiver = new TreeMap<>();
    for (StagedEntry entry : segment.read(site.state())) {
      Summons summons = summoned.get(groups.keyOf(entry.observation()));
      if (summons != null && Cohorts.lot(entry.observation()) < summons.share()) {
        byReceiver
            .computeIfAbsent(summons.receiver(), unused -> new ArrayList<>())
            .add(entry.withOrigins(List.of()));
      }
    }
    List<TaskRunner.Parcel> parcels = new ArrayList<>();
    byReceiver.forEach(
        (receiver, entries) -> {
          Buffer out = new Buffer();
          EntryWriter.write(entries, out);
          parcels.add(new TaskRunner.Parcel(receiver, out.toBytes()));
        });
    return parcels;
  }

  /** Takes the step for each group that was received, and returns what it found, as bytes. */
  public static byte[] solve(
      Site site,
      Iterator<byte[]> parcels,
      Pooling.Step step,
      Map<String, Summons> summoned,
      byte[] consensus) {
    List<StagedEntry> entries = new ArrayList<>();
    parcels.forEachRemaining(
        parcel -> entries.addAll(EntryColumns.read(Buffer.reading(parcel)).entries()));
    try (Workbench bench = site.bench(0)) {
      Pooling pooling = bench.engine().pooling().orElseThrow();
      Consensus known = bench.consensus(consensus);
      Consensus found = new Consensus("");
      entrants(entries, pooling.groupsOf(step))
          .forEach(
              (key, curves) -> {
                if (step == Pooling.Step.SHARED_VALUES) {
                  found
                      .families()
                      .put(
                          key,
                          pooling.solve(curves, requireNonNull(summoned.get(key)).slots(), known));
                } else {
                  pooling
                      .learn(curves, known)
                      .ifPresent(prior -> found.populations().put(key, prior));
                }
              });
      return found.toBytes();
    }
  }

  /** What a segment's curves say at the trial values of their families. */
  public static Map<String, Schur> sums(
      Site site, Segment segment, Map<String, SharedValues> trials, byte[] consensus) {
    Map<String, Schur> sums = new TreeMap<>();
    try (Workbench bench = site.bench(0)) {
      Pooling pooling = bench.engine().pooling().orElseThrow();
      entrants(segment.read(site.state()), pooling.sharing().families())
          .forEach(
              (key, curves) -> {
                SharedValues trial = trials.get(key);
                if (trial != null) {
                  sums.put(key, pooling.sums(curves, trial, bench.consensus(consensus)));
                }
              });
    }
    return sums;
  }

  private static Map<String, List<Pooling.Entrant>> entrants(
      List<StagedEntry> entries, Cohorts groups) {
    return groups.split(
        entries.stream()
            .map(entry -> new Pooling.Entrant(entry.observation(), entry.fitted().fit()))
            .toList(),
        Pooling.Entrant::observation);
  }
}
