package io.reflexfit.run;

import static java.util.Objects.requireNonNull;

import io.reflexfit.joint.Cohorts;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.PopulationPrior;
import io.reflexfit.joint.Schur;
import io.reflexfit.joint.SharedDescent;
import io.reflexfit.joint.SharedValues;
import io.reflexfit.run.state.IdIndex;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.task.Groups;
import io.reflexfit.run.task.IndexSearch;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Messages;
import io.reflexfit.run.task.Progress;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.search.Pooling;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The pass between the first fits and the final ones, which finds shared values and populations. A
 * small group is solved whole in one task. A large one is solved on a sample, and then in rounds
 * over all its curves. Only its result is committed, so a killed job repeats it.
 */
final class PoolingPass {
  /** The most curves, and points, of one group that a task is sent. */
  private static final int SAMPLE_CURVES = 2000;

  private static final int POPULATION_SAMPLE_CURVES = 5000;
  private static final int SAMPLE_POINTS = 1_000_000;

  /** A large group is solved again once this share of its curves is new. */
  private static final double STALE_SHARE = 0.1;

  /** Rounds end with a step that gains less chi-square than this. It is taken, and not checked. */
  private static final double LAST_GAIN = 0.5;

  private final Tasks tasks;
  private final RunFolder folder;
  private final Manifest run;
  private final Pooling pooling;
  private final JobListener listener;
  private final Consensus known;

  PoolingPass(Tasks tasks, RunFolder folder, Pooling pooling, JobListener listener) {
    this.tasks = tasks;
    this.folder = folder;
    this.run = folder.manifest();
    this.pooling = pooling;
    this.listener = listener;
    byte[] stored = RunFolder.consensusIn(folder.state(), run);
    known =
        stored.length == 0
            ? new Consensus(pooling.sharing().populationKind())
            : Consensus.fromBytes(stored);
  }

  /** Solves the groups that new data have changed, and marks their rows as out of date. */
  Consensus complete() {
    List<Integer> all = IntStream.range(0, run.segments.size()).boxed().toList();
    List<Integer> fresh =
        all.stream().filter(i -> run.corrected || run.segments.get(i).part() == null).toList();
    Map<String, Groups.Census> arrived = census(fresh);
    Set<String> due =
        arrived.keySet().stream()
            .filter(name -> isDue(name, requireNonNull(arrived.get(name))))
            .collect(Collectors.toSet());
    // A new population changes every shared value, and the reverse is too weak to matter.
    boolean everything =
        pooling.steps().size() > 1
            && due.stream()
                .anyMatch(name -> name.startsWith(Groups.nameOf(Pooling.Step.POPULATIONS, "")));
    List<Integer> holders = everything ? all : holding(due, fresh);
    Map<String, Groups.Census> groups =
        new TreeMap<>(holders.equals(fresh) ? arrived : census(holders));
    if (holders.equals(all)) {
      forgetAllBut(groups.keySet());
    }
    groups
        .entrySet()
        .removeIf(
            group ->
                !everything
                    && (!due.contains(group.getKey())
                        || isUnchanged(group.getKey(), group.getValue())));
    for (Pooling.Step step : pooling.steps()) {
      take(step, groups, holders);
    }
    groups.forEach(
        (name, census) ->
            known.bases().put(name, new Consensus.Basis(census.curves(), census.fingerprint(), 0)));
    if (!groups.isEmpty()) {
      holding(groups.keySet(), List.of())
          .forEach(i -> run.segments.set(i, run.segments.get(i).outdated()));
    }
    String ofPopulation = Groups.nameOf(Pooling.Step.POPULATIONS, "");
    run.withoutPopulation =
        known.bases().keySet().stream().filter(name -> name.startsWith(ofPopulation)).count()
            - known.populations().size();
    return known;
  }

  /** Also notes the arrivals of a group that can wait. */
  private boolean isDue(String name, Groups.Census arrivals) {
    Consensus.Basis basis = known.bases().get(name);
    SharedValues family = known.families().get(Groups.keyIn(name));
    if (basis == null
        || run.corrected
        || basis.curves() <= SAMPLE_CURVES
        || (family != null && !family.slots().containsAll(arrivals.slots()))) {
      return true;
    }
    long waiting = basis.arrived() + arrivals.curves();
    known.bases().put(name, new Consensus.Basis(basis.curves(), basis.fingerprint(), waiting));
    return waiting >= STALE_SHARE * (double) basis.curves();
  }

  private boolean isUnchanged(String name, Groups.Census census) {
    Consensus.Basis basis = known.bases().get(name);
    return basis != null && basis.fingerprint() == census.fingerprint();
  }

  private void forgetAllBut(Set<String> names) {
    known.bases().keySet().retainAll(names);
    known
        .families()
        .keySet()
        .removeIf(key -> !names.contains(Groups.nameOf(Pooling.Step.SHARED_VALUES, key)));
    known
        .populations()
        .keySet()
        .removeIf(key -> !names.contains(Groups.nameOf(Pooling.Step.POPULATIONS, key)));
  }

  private Map<String, Groups.Census> census(List<Integer> positions) {
    Map<String, Groups.Census> groups = new HashMap<>();
    tasks.run(
        segments(positions),
        Groups::census,
        (segment, found) ->
            found.forEach((name, census) -> groups.merge(name, census, Groups.Census::plus)));
    return groups;
  }

  /** The positions of these segments, and of those whose parts have curves of these groups. */
  private List<Integer> holding(Set<String> names, List<Integer> also) {
    Set<Integer> positions = new TreeSet<>(also);
    List<Integer> others =
        IntStream.range(0, run.segments.size())
            .filter(i -> !positions.contains(i) && run.segments.get(i).part() != null)
            .boxed()
            .toList();
    positions.addAll(
        IndexSearch.among(
            tasks, run.segments, others, IdIndex.of(names.stream().map(Groups::indexed))));
    return List.copyOf(positions);
  }

  private void take(Pooling.Step step, Map<String, Groups.Census> groups, List<Integer> holders) {
    Map<String, PopulationPrior> saved =
        step == Pooling.Step.POPULATIONS ? known.populationsIn(folder.memory().priors()) : Map.of();
    int most = step == Pooling.Step.POPULATIONS ? POPULATION_SAMPLE_CURVES : SAMPLE_CURVES;
    Map<String, Groups.Summons> summoned = new TreeMap<>();
    double load = 0;
    for (Map.Entry<String, Groups.Census> group : groups.entrySet()) {
      String key = Groups.keyIn(group.getKey());
      Groups.Census census = group.getValue();
      PopulationPrior old = saved.get(key);
      if (!group.getKey().equals(Groups.nameOf(step, key))) {
        continue;
      }
      if (old != null && pooling.prefers(old, census.curves())) {
        known.populations().put(key, old);
        continue;
      }
      // In tasks' worth. Even of very long curves, a sample has a few dozen.
      double size =
          Math.max(
              (double) census.curves() / most,
              Math.min((double) census.points() / SAMPLE_POINTS, census.curves() / 48.0));
      summoned.put(
          key,
          new Groups.Summons(
              (int) load, Math.min(1, 1 / size), census.slots().stream().sorted().toList()));
      load += Math.min(1, 4 * size);
    }
    if (!summoned.isEmpty()) {
      solveInTasks(step, summoned, (int) load + 1, holders);
    }
    if (step == Pooling.Step.SHARED_VALUES) {
      refine(
          summoned.keySet().stream()
              .filter(key -> requireNonNull(summoned.get(key)).share() < 1)
              .toList(),
          holders);
    }
  }

  private void solveInTasks(
      Pooling.Step step,
      Map<String, Groups.Summons> summoned,
      int receivers,
      List<Integer> holders) {
    Cohorts cohorts = pooling.groupsOf(step);
    Progress progress =
        new Progress(
            listener,
            step == Pooling.Step.POPULATIONS ? "Learning populations" : "Sharing parameters",
            "tasks",
            receivers);
    try (TaskRunner.Shared plan = tasks.runner().share(Messages.encode(summoned));
        TaskRunner.Shared before = tasks.runner().share(known.toBytes())) {
      if (step == Pooling.Step.POPULATIONS) {
        known.populations().keySet().removeAll(summoned.keySet());
      }
      tasks
          .runner()
          .<Segment, byte[]>exchange(
              segments(holders),
              tasks.step(
                  (site, segment) ->
                      Groups.send(site, segment, cohorts, Messages.decodeOnce(plan.bytes()))),
              receivers,
              tasks.step(
                  (site, parcels) ->
                      Groups.solve(
                          site, parcels, step, Messages.decodeOnce(plan.bytes()), before.bytes())),
              bytes -> {
                Consensus found = Consensus.fromBytes(bytes);
                known.families().putAll(found.families());
                known.populations().putAll(found.populations());
                progress.add(1);
              });
    }
  }

  /** Takes the families that were only sampled to the minimum of all their curves. */
  private void refine(List<String> sampled, List<Integer> holders) {
    Map<String, SharedDescent> open = new TreeMap<>();
    sampled.forEach(
        key ->
            open.put(key, pooling.descent(requireNonNull(known.families().get(key)), LAST_GAIN)));
    for (int round = 1; !open.isEmpty(); round++) {
      Map<String, SharedValues> trials = new TreeMap<>();
      open.forEach((key, descent) -> trials.put(key, descent.trial()));
      Map<String, Schur> sums = sums(trials, holders, round);
      open.forEach(
          (key, descent) -> {
            descent.tell(sums.getOrDefault(key, new Schur()));
            if (descent.done()) {
              boolean rivalled =
                  requireNonNull(known.families().get(key)).trouble()
                      == SharedValues.Trouble.AMBIGUOUS;
              known
                  .families()
                  .put(
                      key,
                      rivalled
                          ? descent.result().with(SharedValues.Trouble.AMBIGUOUS)
                          : descent.result());
            }
          });
      open.values().removeIf(SharedDescent::done);
    }
  }

  /** The segments' sums are added in their order, whichever task ends first. */
  private Map<String, Schur> sums(
      Map<String, SharedValues> trials, List<Integer> holders, int round) {
    record Ranked(int rank, Segment segment) implements Serializable {}
    Map<String, Schur> total = new TreeMap<>();
    Map<Integer, Map<String, Schur>> early = new HashMap<>();
    int[] added = {0};
    Progress progress =
        new Progress(listener, "Sharing parameters, round " + round, "parts", holders.size());
    Consensus priors = new Consensus("");
    priors.populations().putAll(known.populations());
    try (TaskRunner.Shared values = tasks.runner().share(Messages.encode(trials));
        TaskRunner.Shared populations = tasks.runner().share(priors.toBytes())) {
      tasks.run(
          IntStream.range(0, holders.size())
              .mapToObj(i -> new Ranked(i, run.segments.get(holders.get(i))))
              .toList(),
          (site, work) ->
              Groups.sums(
                  site, work.segment(), Messages.decodeOnce(values.bytes()), populations.bytes()),
          (work, sums) -> {
            early.put(work.rank(), sums);
            for (; early.containsKey(added[0]); added[0]++) {
              early
                  .remove(added[0])
                  .forEach(
                      (key, some) -> total.computeIfAbsent(key, unused -> new Schur()).add(some));
            }
            progress.add(1);
          });
    }
    return total;
  }

  private List<Segment> segments(List<Integer> positions) {
    return positions.stream().map(run.segments::get).toList();
  }
}
