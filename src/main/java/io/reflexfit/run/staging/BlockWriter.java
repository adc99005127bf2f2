package io.reflexfit.run.staging;

import io.reflexfit.run.state.EntryCodec;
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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sorts entries and appends them, as blocks, to one task's staging file. */
final class BlockWriter implements AutoCloseable {
  /** How much of the heap a task fills with entries before it writes them. */
  static final long CHUNK_BYTES = 32 << 20;

  private static final int BLOCK_BYTES = 256 << 10;
  static final int BLOCK_ENTRIES = 1000;

  private final Folder state;
  private final Sorting sorting;
  private final InputFormat format;
  private final JobSettings job;
  private final String file = Folder.unique("staged");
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

  /** Writes the entries in order. No block divides entries that share a key. */
  List<Block> write(List<StagedEntry> entries) {
    List<Keyed> sorted = new ArrayList<>(entries.stream().map(this::keyed).toList());
    sorted.sort(Comparator.comparing(Keyed::key));
    return writeSorted(sorted);
  }

  List<Block> writeSorted(List<Keyed> sorted) {
    List<Block> blocks = new ArrayList<>();
    OpenBlock open = null;
    for (int from = 0, to; from < sorted.size(); from = to) {
      Key key = sorted.get(from).key();
      List<StagedEntry> group = new ArrayList<>(1);
      to = from;
      do {
        group.add(sorted.get(to++).entry());
      } while (to < sorted.size() && sorted.get(to).key().compareTo(key) == 0);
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
    private final EntryCodec codec = new EntryCodec();
    private final Set<Integer> sources = new HashSet<>();
    private final Set<Overlap.Case> overlaps = new HashSet<>();
    private final IntStream.Builder places = IntStream.builder();
    private final Key first;
    private Key last;
    private int count;
    private boolean named;

    OpenBlock(Key first) {
      this.first = first;
      this.last = first;
    }

    boolean full() {
      return count >= BLOCK_ENTRIES || buffer.size() >= BLOCK_BYTES;
    }

    void add(Key key, List<StagedEntry> group) {
      group.sort((a, b) -> Key.compareIds(a.observation().id(), b.observation().id()));
      for (StagedEntry entry : group) {
        codec.write(entry, buffer);
        for (StagedEntry.Origin origin : entry.origins()) {
          sources.add(origin.source());
        }
        places.add(job.placesFor(entry.observation()));
        named = named || Order.named(entry.observation());
      }
      Overlap.findIn(group, overlaps);
      count += group.size();
      last = key;
    }

    Block flush() {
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
      int[] taken = places.build().toArray();
      boolean plain = Arrays.stream(taken).allMatch(one -> one == 1);
      return new Block(slice, first, last, named, sources, overlaps, plain ? new int[0] : taken);
    }
  }
}
