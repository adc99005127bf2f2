package io.reflexfit.run.staging;

import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.task.Site;
import io.reflexfit.text.ObservationSink;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers one task's observations, and writes them as sorted blocks whenever enough have come.
 * Those that come in order need no sorting, so a few are enough.
 */
final class StagingSink implements AutoCloseable {
  private static final long BYTES_IN_ORDER = 4 << 20;

  private final BlockWriter writer;
  private final List<BlockWriter.Keyed> waiting = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private long bytes;
  private boolean inOrder = true;

  /** Takes what one source holds of the wanted periods and the run lacks. */
  class Inlet implements ObservationSink {
    private final Source source;
    private final List<Period> wanted;
    private Period span = Period.NONE;

    Inlet(Source source, List<Period> wanted) {
      this.source = source;
      this.wanted = wanted;
    }

    @Override
    public final void whole(Observation observation) {
      offer(observation, false);
    }

    @Override
    public final void piece(Observation observation) {
      offer(observation, true);
    }

    /** The times of all that it was offered. */
    Period span() {
      return span;
    }

    void seen(Observation observation, boolean before, boolean taken) {}

    private void offer(Observation observation, boolean piece) {
      long time = Period.timeOf(observation);
      span = span.holds(time) ? span : span.spanning(new Period(time, time));
      boolean before = Period.anyHolds(source.covered(), time);
      boolean taken = !before && Period.anyHolds(wanted, time);
      seen(observation, before, taken);
      if (taken) {
        add(StagedEntry.of(new StagedEntry.Origin(source.number(), piece, observation)));
      }
    }
  }

  StagingSink(Site site, Sorting sorting) {
    this.writer = new BlockWriter(site, sorting);
  }

  List<Block> finish() {
    blocks.addAll(writer.writeKeyed(waiting));
    waiting.clear();
    bytes = 0;
    return blocks;
  }

  @Override
  public void close() {
    writer.close();
  }

  private void add(StagedEntry entry) {
    BlockWriter.Keyed next = writer.keyed(entry);
    int order = waiting.isEmpty() ? 1 : next.key().compareTo(waiting.get(waiting.size() - 1).key());
    inOrder &= order >= 0;
    if (inOrder
        && order > 0
        && (waiting.size() >= BlockWriter.BLOCK_ENTRIES || bytes >= BYTES_IN_ORDER)) {
      finish();
    }
    waiting.add(next);
    bytes += entry.bytes();
    if (bytes >= BlockWriter.CHUNK_BYTES) {
      finish();
    }
  }
}
