package io.reflexfit.run.staging;

import io.reflexfit.run.state.JobSettings;
import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Slice;
import io.reflexfit.run.state.Workbench;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Cuts sorted blocks into epochs and segments. The cuts fall by an observation's rank, so they do
 * not depend on files, blocks or cores.
 */
final class Planner {

  /** By time, and those without one last, as they were added. */
  private static final Comparator<Slot> IN_TIME =
      Comparator.comparing(
          slot -> slot.segment().first().timed() ? slot.segment().first() : null,
          Comparator.nullsLast(Comparator.<Key>naturalOrder()));

  private final JobSettings job;
  private final boolean light;
  private final int version;
  private final List<Slot> plan = new ArrayList<>();
  private final List<Cut> cuts = new ArrayList<>();

  /** A new segment's entries, the blocks that they lie in, and the task that they make. */
  private record Cut(List<Slice> slices, List<Block> blocks, Schedule.Task task) {}

  private enum Fate {
    KEPT,
    ADDED,
    DISSOLVED
  }

  private record Slot(Segment segment, Fate fate) {}

  private Planner(Workbench bench, Manifest run) {
    job = bench.job();
    light = bench.engine().standsAlone() && bench.engine().hasLanes();
    this.version = run.recipe().current();
  }

  /**
   * The run's segments with the blocks among them.
   *
   * @param dissolved the positions of the segments whose entries are now in the blocks
   */
  static List<Segment> plan(
      Manifest run, Set<Integer> dissolved, List<Block> blocks, Fences fences, Workbench bench) {
    Planner planner = new Planner(bench, run);
    int[] keptAmongFirst = new int[run.segments.size() + 1];
    for (int i = 0; i < run.segments.size(); i++) {
      boolean kept = !dissolved.contains(i);
      planner.plan.add(new Slot(run.segments.get(i), kept ? Fate.KEPT : Fate.DISSOLVED));
      keptAmongFirst[i + 1] = keptAmongFirst[i] + (kept ? 1 : 0);
    }
    // No new segment may reach across a fenced one that stays, or from timed entries to untimed.
    Function<Block, Integer> gap =
        block ->
            block.first().timed()
                ? keptAmongFirst[fences.begunBy(block.first())]
                : Integer.MAX_VALUE;
    blocks.stream()
        .collect(Collectors.groupingBy(gap, TreeMap::new, Collectors.toList()))
        .values()
        .forEach(planner::cut);
    int[] epochs = planner.epochs(run);
    for (int i = 0; i < epochs.length; i++) {
      planner.add(planner.cuts.get(i), run.epochs.size() + 1 + epochs[i]);
    }
    planner.plan.sort(IN_TIME);
    planner.outdateNeighbours(bench.reach() * run.instruments.interleaving());
    return planner.plan.stream()
        .filter(slot -> slot.fate() != Fate.DISSOLVED)
        .map(Slot::segment)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private void cut(List<Block> blocks) {
    if (!job.daily()) {
      cutEvenly(blocks);
      return;
    }
    blocks.stream()
        .collect(Collectors.groupingBy(b -> b.first().day(), TreeMap::new, Collectors.toList()))
        .values()
        .forEach(this::cutEvenly);
  }

  /** The epoch of each cut, from 0. */
  private int[] epochs(Manifest run) {
    if (!job.daily()) {
      return Schedule.epochs(
          job, cuts.stream().map(Cut::task).toList(), run.observations() / job.batchSize());
    }
    long[] days = cuts.stream().mapToLong(cut -> cut.blocks().get(0).first().day()).toArray();
    int[] epochs = new int[days.length];
    for (int i = 1; i < days.length; i++) {
      epochs[i] = epochs[i - 1] + (days[i] == days[i - 1] ? 0 : 1);
    }
    return epochs;
  }

  /** Sizes count a batch's places, of which a long observation takes several. */
  private void cutEvenly(List<Block> blocks) {
    long left = blocks.stream().mapToLong(Block::allPlaces).sum();
    int next = 0;
    int used = 0;
    for (Schedule.Task task : tasksFor(blocks, left)) {
      long wanted = Math.min(left, (long) task.batches() * job.batchSize());
      if (wanted == 0) {
        break; // long observations have overfilled the earlier tasks
      }
      long size = 0;
      List<Slice> slices = new ArrayList<>();
      List<Block> touched = new ArrayList<>();
      while (size < wanted) {
        Block block = blocks.get(next);
        int from = used;
        while (size < wanted && used < block.slice().count()) {
          size += block.placesOf(used++);
        }
        slices.add(block.slice().narrowed(from, used - from));
        touched.add(block);
        if (used == block.slice().count()) {
          next++;
          used = 0;
        }
      }
      cuts.add(new Cut(slices, touched, task));
      left -= size;
    }
  }

  private List<Schedule.Task> tasksFor(List<Block> blocks, long places) {
    double points = (double) blocks.stream().mapToLong(Block::points).sum() / (double) places;
    int most = light ? Schedule.mostLightBatches(job, points) : Schedule.USUAL_BATCHES_IN_A_TASK;
    return Schedule.tasks(
        job, (places + job.batchSize() - 1) / job.batchSize(), job.daily() ? 1 : most);
  }

  /** The keys and sources are those of whole blocks, until the first pass has seen the entries. */
  private void add(Cut cut, int epoch) {
    List<Block> blocks = cut.blocks();
    Set<Integer> sources = new HashSet<>();
    blocks.forEach(block -> sources.addAll(block.sources()));
    Key first = blocks.get(0).first();
    Key last = blocks.get(blocks.size() - 1).last();
    Segment segment =
        new Segment(
            cut.slices(),
            first,
            last,
            sources,
            epoch,
            version,
            null,
            null,
            true,
            Segment.NONE_REFITTED);
    plan.add(new Slot(segment, Fate.ADDED));
  }

  /** Marks the rows within {@code reach} observations of a change as out of date. */
  private void outdateNeighbours(int reach) {
    for (int step : new int[] {1, -1}) {
      long distance = reach;
      for (int i = step > 0 ? 0 : plan.size() - 1; i >= 0 && i < plan.size(); i += step) {
        Slot slot = plan.get(i);
        if (slot.fate() == Fate.KEPT && distance < reach) {
          plan.set(i, new Slot(slot.segment().outdated(), Fate.KEPT));
        }
        distance = slot.fate() == Fate.KEPT ? distance + slot.segment().count() : 0;
      }
    }
  }
}
