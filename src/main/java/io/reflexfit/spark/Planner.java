package io.reflexfit.spark;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Cuts sorted blocks into epochs and segments. The cuts fall by an observation's rank, so they do
 * not depend on files, blocks or cores.
 */
final class Planner {
  private static final int BATCHES_IN_SEGMENT = 4;
  private static final int TASKS_WANTED = 32;

  private final JobSettings job;
  private final int version;
  private final List<Segment> plan = new ArrayList<>();
  private final Set<Integer> disturbed = new HashSet<>();
  private int epoch;
  private long epochBatches;
  private long leftInEpoch;
  private long segmentSize;
  private long day = Long.MIN_VALUE;

  private Planner(JobSettings job, int version, int lastEpoch, long seen) {
    this.job = job;
    this.version = version;
    this.epoch = lastEpoch;
    this.epochBatches = Math.max(job.firstEpoch(), seen / job.batchSize());
  }

  /**
   * The run's segments with the blocks among them.
   *
   * @param dissolved the positions of the segments whose entries are now in the blocks
   * @param reach the number of observations on each side of a change whose rows it outdates
   */
  static List<Segment> plan(
      Manifest run, Set<Integer> dissolved, List<Block> blocks, JobSettings job, int reach) {
    long seen = run.segments.stream().mapToLong(Segment::count).sum();
    Planner planner = new Planner(job, run.recipe().current(), run.epochs.size(), seen);
    int next = 0;
    for (int i = 0; i < run.segments.size(); i++) {
      Segment old = run.segments.get(i);
      int from = next;
      while (next < blocks.size() && blocks.get(next).last().compareTo(old.first()) <= 0) {
        next++;
      }
      if (dissolved.contains(i)) {
        next = from;
        planner.disturbed.add(planner.plan.size());
      } else {
        planner.cut(blocks.subList(from, next));
        planner.plan.add(old);
      }
    }
    planner.cut(blocks.subList(next, blocks.size()));
    planner.outdateNeighbours(reach);
    return planner.plan;
  }

  private void cut(List<Block> blocks) {
    if (!job.daily()) {
      cutEvenly(blocks);
      return;
    }
    Map<Long, List<Block>> days =
        blocks.stream()
            .collect(
                Collectors.groupingBy(b -> b.first().day(), TreeMap::new, Collectors.toList()));
    days.forEach(
        (today, ofTheDay) -> {
          epoch += today == day ? 0 : 1;
          day = today;
          leftInEpoch = Long.MAX_VALUE;
          segmentSize = job.batchSize();
          cutEvenly(ofTheDay);
        });
  }

  private void cutEvenly(List<Block> blocks) {
    long left = blocks.stream().mapToLong(block -> block.slice().count()).sum();
    int next = 0;
    int used = 0;
    while (left > 0) {
      if (leftInEpoch == 0) {
        beginEpoch(left);
      }
      long size = Math.min(segmentSize, Math.min(left, leftInEpoch));
      List<Slice> slices = new ArrayList<>();
      List<Block> touched = new ArrayList<>();
      for (long wanted = size; wanted > 0; ) {
        Block block = blocks.get(next);
        int taken = (int) Math.min(wanted, block.slice().count() - used);
        slices.add(block.slice().narrowed(used, taken));
        touched.add(block);
        wanted -= taken;
        used += taken;
        if (used == block.slice().count()) {
          next++;
          used = 0;
        }
      }
      add(slices, touched);
      left -= size;
      leftInEpoch -= size;
    }
  }

  /** The keys and sources are those of whole blocks, until the first pass has seen the entries. */
  private void add(List<Slice> slices, List<Block> blocks) {
    Set<Integer> sources = new HashSet<>();
    blocks.forEach(block -> sources.addAll(block.sources()));
    Key first = blocks.get(0).first();
    Key last = blocks.get(blocks.size() - 1).last();
    disturbed.add(plan.size());
    plan.add(
        new Segment(
            slices, first, last, sources, epoch, version, null, null, true, Segment.NONE_REFITTED));
    disturbed.add(plan.size());
  }

  private void beginEpoch(long left) {
    long batches = Math.min(epochBatches, job.largestEpoch());
    epoch++;
    epochBatches = 2 * batches;
    leftInEpoch = batches * job.batchSize();
    long expected = Math.min(batches, left / job.batchSize());
    segmentSize =
        Math.max(1, Math.min(BATCHES_IN_SEGMENT, expected / TASKS_WANTED)) * job.batchSize();
  }

  /** {@code disturbed} holds the borders where something changed: i lies before segment i. */
  private void outdateNeighbours(int reach) {
    for (int border : disturbed) {
      for (int step : new int[] {-1, 1}) {
        long distance = 0;
        for (int i = step < 0 ? border - 1 : border;
            i >= 0 && i < plan.size() && distance < reach;
            i += step) {
          plan.set(i, plan.get(i).outdated());
          distance += plan.get(i).count();
        }
      }
    }
  }
}
