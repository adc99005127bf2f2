package io.reflexfit.run.staging;

import io.reflexfit.run.state.IdIndex;
import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.IndexSearch;
import io.reflexfit.run.task.Tasks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** Merges newly read blocks into a run: settles their ids, sorts them and plans their epochs. */
final class Stager {

  private final Tasks tasks;
  private final Manifest run;
  private final Sorting byIdentity;
  private final Set<Integer> dissolved = new TreeSet<>();

  Stager(Tasks tasks, Manifest run, Sorting byIdentity) {
    this.tasks = tasks;
    this.run = run;
    this.byIdentity = byIdentity;
  }

  /**
   * Replaces the run's segments by a plan that has the blocks' entries too.
   *
   * @return what sources have in common with others
   */
  Set<Overlap.Case> stage(List<Block> read, Workbench bench) {
    run.named = run.named || read.stream().anyMatch(Block::named);
    Set<Integer> touched = sharingIdsWith(read);
    for (int i = 0; i < run.segments.size(); i++) {
      if (!Collections.disjoint(run.segments.get(i).sources(), byIdentity.reconciler().dropped())) {
        touched.add(i);
      }
    }
    List<Block> blocks = new ArrayList<>(read);
    blocks.addAll(dissolve(touched, byIdentity));
    List<Block> ordered = inTimeOrder(Sorter.sort(tasks, blocks, byIdentity));
    run.segments = Planner.plan(run, dissolved, ordered, byIdentity.fences(), bench);
    return ordered.stream().flatMap(block -> block.overlaps().stream()).collect(Collectors.toSet());
  }

  private List<Block> inTimeOrder(List<Block> settled) {
    Sorting byTime = byIdentity.by(Order.TIME);
    List<Block> blocks = new ArrayList<>(settled.stream().filter(block -> !block.named()).toList());
    blocks.addAll(Sorter.reorder(tasks, settled.stream().filter(Block::named).toList(), byTime));
    Set<Integer> overlapped = new TreeSet<>();
    blocks.forEach(block -> byTime.fences().overlapping(block).forEach(overlapped::add));
    blocks.addAll(dissolve(overlapped, byTime));
    return Sorter.sort(tasks, blocks, byTime);
  }

  /** Turns segments back into blocks, whose entries carry their first fits. */
  private List<Block> dissolve(Set<Integer> positions, Sorting sorting) {
    List<Block> blocks = new ArrayList<>();
    tasks.run(
        positions.stream().filter(dissolved::add).map(run.segments::get).toList(),
        (site, segment) -> BlockWriter.writeAll(site, sorting, segment.read(site.state())),
        (segment, written) -> blocks.addAll(written));
    return blocks;
  }

  /** The segments that have an id of the blocks, as their parts' indexes tell. */
  private Set<Integer> sharingIdsWith(List<Block> read) {
    List<Integer> candidates = candidatesFor(read);
    if (candidates.isEmpty()) {
      return new TreeSet<>();
    }
    LongStream.Builder hashes = LongStream.builder();
    tasks.run(
        Tasks.pack(read, Block::bytes, BlockWriter.CHUNK_BYTES),
        (site, some) ->
            IdIndex.of(
                some.stream()
                    .flatMap(block -> block.slice().read(site.state()).stream())
                    .map(entry -> entry.observation().id())),
        (some, found) -> Arrays.stream(found).forEach(hashes));
    return IndexSearch.among(tasks, run.segments, candidates, hashes.build().sorted().toArray());
  }

  /** An id is within its segment's keys, unless it has a time of its own, which may be any. */
  private List<Integer> candidatesFor(List<Block> read) {
    Set<Integer> positions = new TreeSet<>();
    for (List<Block> alike :
        read.stream().collect(Collectors.groupingBy(block -> block.first().timed())).values()) {
      Key first = Collections.min(alike.stream().map(Block::first).toList());
      Key last = Collections.max(alike.stream().map(Block::last).toList());
      for (int i = 0; i < run.segments.size(); i++) {
        Segment segment = run.segments.get(i);
        if (run.named
            || (segment.first().compareTo(last) <= 0 && first.compareTo(segment.last()) <= 0)) {
          positions.add(i);
        }
      }
    }
    return List.copyOf(positions);
  }
}
