package io.reflexfit.run.staging;

import io.reflexfit.run.state.EntryColumns;
import io.reflexfit.run.state.EntryWriter;
import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.task.Site;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.storage.Buffer;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Puts blocks in order. Only those whose keys overlap are shuffled; the rest stay on disk. */
final class Sorter {
  /** Staged numbers may take twice their bytes in the heap, and sorting them as much again. */
  private static final long TASK_BYTES = BlockWriter.CHUNK_BYTES / 4;

  private Sorter() {}

  /** Blocks with the same entries, in order, none of which overlaps another. */
  static List<Block> sort(Tasks tasks, List<Block> blocks, Sorting sorting) {
    List<Block> sorted = new ArrayList<>();
    List<Block> tangled = new ArrayList<>();
    List<Key> bounds = new ArrayList<>();
    List<Long> sizes = new ArrayList<>();
    for (List<Block> knot : overlapping(blocks)) {
      if (knot.size() == 1) {
        sorted.addAll(knot);
        continue;
      }
      tangled.addAll(knot);
      for (List<Block> range : Tasks.pack(knot, Block::bytes, TASK_BYTES)) {
        bounds.add(range.get(0).first());
        sizes.add(range.stream().mapToLong(Block::bytes).sum());
      }
    }
    if (!tangled.isEmpty()) {
      sorted.addAll(shuffle(tasks, tangled, bounds, sizes, sorting));
    }
    sorted.sort(Block.BY_FIRST_KEY);
    return sorted;
  }

  /** Writes the blocks' entries anew, in another order. The results may overlap. */
  static List<Block> reorder(Tasks tasks, List<Block> blocks, Sorting sorting) {
    List<Block> written = new ArrayList<>();
    tasks.run(
        Tasks.pack(blocks, Block::bytes, TASK_BYTES),
        (site, some) -> {
          List<StagedEntry> entries = new ArrayList<>();
          some.forEach(block -> entries.addAll(block.slice().read(site.state())));
          return BlockWriter.writeAll(site, sorting, entries);
        },
        (some, result) -> written.addAll(result));
    return written;
  }

  private static List<List<Block>> overlapping(List<Block> blocks) {
    List<List<Block>> knots = new ArrayList<>();
    Key reach = null;
    for (Block block : blocks.stream().sorted(Block.BY_FIRST_KEY).toList()) {
      if (reach == null || block.first().compareTo(reach) > 0) {
        knots.add(new ArrayList<>());
        reach = block.last();
      }
      knots.get(knots.size() - 1).add(block);
      reach = block.last().compareTo(reach) > 0 ? block.last() : reach;
    }
    return knots;
  }

  /** Sends the entries from each bound up to the next to one task, a few large values at a time. */
  private static List<Block> shuffle(
      Tasks tasks, List<Block> blocks, List<Key> bounds, List<Long> sizes, Sorting sorting) {
    List<List<Integer>> receivers =
        Tasks.pack(IntStream.range(0, bounds.size()).boxed().toList(), sizes::get, TASK_BYTES);
    int[] receiverOf = new int[bounds.size()];
    for (int receiver = 0; receiver < receivers.size(); receiver++) {
      for (int range : receivers.get(receiver)) {
        receiverOf[range] = receiver;
      }
    }
    List<Block> written = new ArrayList<>();
    tasks
        .runner()
        .<List<Block>, List<Block>>exchange(
            Tasks.pack(blocks, Block::bytes, TASK_BYTES),
            tasks.step((site, some) -> parcels(site, some, bounds, receiverOf, sorting.order())),
            receivers.size(),
            tasks.step((site, received) -> unpack(site, received, sorting)),
            written::addAll);
    return written;
  }

  private static List<TaskRunner.Parcel> parcels(
      Site site, List<Block> blocks, List<Key> bounds, int[] receiverOf, Order order) {
    Map<Integer, List<StagedEntry>> byRange = new HashMap<>();
    for (Block block : blocks) {
      for (StagedEntry entry : block.slice().read(site.state())) {
        int range = Fences.countBelow(bounds, order.keyOf(entry.observation()), true) - 1;
        byRange.computeIfAbsent(range, r -> new ArrayList<>()).add(entry);
      }
    }
    List<TaskRunner.Parcel> parcels = new ArrayList<>();
    byRange.forEach(
        (range, entries) -> {
          Buffer out = new Buffer();
          out.putInt(range);
          EntryWriter.write(entries, out);
          parcels.add(new TaskRunner.Parcel(receiverOf[range], out.toBytes()));
        });
    return parcels;
  }

  private static List<Block> unpack(Site site, Iterator<byte[]> parcels, Sorting sorting) {
    Map<Integer, List<StagedEntry>> byRange = new TreeMap<>();
    while (parcels.hasNext()) {
      ByteBuffer in = Buffer.reading(parcels.next());
      byRange
          .computeIfAbsent(in.getInt(), r -> new ArrayList<>())
          .addAll(EntryColumns.read(in).entries());
    }
    List<Block> blocks = new ArrayList<>();
    try (BlockWriter writer = new BlockWriter(site, sorting)) {
      byRange.values().forEach(entries -> blocks.addAll(writer.write(entries)));
    }
    return blocks;
  }
}
