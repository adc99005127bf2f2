package io.reflexfit.run.staging;

import io.reflexfit.run.state.EntryWriter;
import io.reflexfit.run.state.JobSettings;
import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.Slice;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.task.Site;
import io.reflexfit.storage.Buffer;
import io.reflexfit.storage.Checksums;
import io.reflexfit.storage.Folder;
import io.reflexfit.text.InputFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Sorts entries and appends them, as blocks, to one task's staging file. */
final class BlockWriter implements AutoCloseable {
  /** How much of the heap a task fills with entries before it writes them. */
  static final long CHUNK_BYTES = 32 << 20;

  /** Before its numbers are packed, which mostly halves them. */
  private static final int BLOCK_BYTES = 512 << 10;

  static final int BLOCK_ENTRIES = 1000;

  private static final Comparator<StagedEntry> BY_ID =
      (a, b) -> Key.compareIds(a.observation().id(), b.observation().id());

  private final Folder state;
  private final Sorting sorting;
  private final InputFormat format;
  private final JobSettings job;
  private final String file = Folder.unique("staged");
  private final EntryWriter columns = new EntryWriter();
  private final Buffer buffer = new Buffer();
  private @Nullable OutputStream out;
  private long offset;

  /** An entry, with its place in the order. */
  record Keyed(Key key, StagedEntry entry) {}

  BlockWriter(Site site, Sorting sorting) {
    this.state = site.state();
    this.sorting = sorting;
    this.format = site.format();
    this.job = site.job();
  }

  /** Writes the entries to a file of their own. */
  static List<Block> writeAll(Site site, Sorting sorting, List<StagedEntry> entries) {
    try (BlockWriter writer = new BlockWriter(site, sorting)) {
      return writer.write(entries);
    }
  }

  Keyed keyed(StagedEntry entry) {
    return new Keyed(sorting.order().keyOf(entry.observation()), entry);
  }

  List<Block> write(List<StagedEntry> entries) {
    return writeKeyed(entries.stream().map(this::keyed).toList());
  }

  /** Writes the entries in order. No block divides entries that share a key. */
  List<Block> writeKeyed(List<Keyed> entries) {
    List<Keyed> sorted = new ArrayList<>(entries);
    sorted.sort(Comparator.comparing(Keyed::key));
    List<Block> blocks = new ArrayList<>();
    OpenBlock open = null;
    for (int from = 0, to; from < sorted.size(); from = to) {
      Key key = sorted.get(from).key();
      to = from + 1;
      while (to < sorted.size() && sorted.get(to).key().compareTo(key) == 0) {
        to++;
      }
      List<StagedEntry> group =
          to == from + 1
              ? List.of(sorted.get(from).entry())
              : sorted.subList(from, to).stream().map(Keyed::entry).toList();
      if (sorting.order() == Order.IDENTITY) {
        group = sorting.reconciler().settle(group, format);
      }
      if (group.isEmpty()) {
        continue;
      }
      if (open != null && (open.full() || sorting.fences().separate(open.last, key))) {
        blocks.add(open.flush());
        open = null;
      }
      open = open == null ? new OpenBlock(key) : open;
      open.add(key, group);
    }
    if (open != null) {
      blocks.add(open.flush());
    }
    return blocks;
  }

  @Override
  public void close() {
    try {
      if (out != null) {
        out.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private final class OpenBlock {

    private final Set<Integer> sources = new HashSet<>();
    private final Set<Overlap.Case> overlaps = new HashSet<>();
    private int[] places = new int[BLOCK_ENTRIES];
    private boolean plain = true;
    private int lastSource = Integer.MIN_VALUE;
    private final Key first;
    private Key last;
    private int count;
    private long points;
    private boolean named;

    OpenBlock(Key first) {
      this.first = first;
      this.last = first;
    }

    boolean full() {
      return count >= BLOCK_ENTRIES || columns.bytes() >= BLOCK_BYTES;
    }

    void add(Key key, List<StagedEntry> group) {
      List<StagedEntry> byId = group.size() == 1 ? group : group.stream().sorted(BY_ID).toList();
      for (int i = 0; i < byId.size(); i++) {
        add(byId.get(i));
      }
      Overlap.findIn(byId, overlaps);
      last = key;
    }

    private void add(StagedEntry entry) {
      columns.add(entry);
      for (int i = 0; i < entry.origins().size(); i++) {
        int source = entry.origins().get(i).source();
        if (source != lastSource) {
          sources.add(source);
          lastSource = source;
        }
      }
      places = count < places.length ? places : Arrays.copyOf(places, 2 * count);
      places[count] = job.placesFor(entry.observation().size());
      plain &= places[count++] == 1;
      points += entry.observation().size();
      named = named || Order.named(entry.observation());
    }

    Block flush() {
      columns.moveTo(buffer);
      int length = buffer.size();
      try {
        out = out == null ? state.create(file) : out;
        out.write(buffer.array(), 0, length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      Slice slice = new Slice(file, offset, length, Checksums.of(buffer.array(), length), 0, count);
      offset += length;
      buffer.clear();
      return new Block(
          slice,
          first,
          last,
          named,
          sources,
          overlaps,
          Arrays.copyOf(places, plain ? 0 : count),
          points);
    }
  }
}
