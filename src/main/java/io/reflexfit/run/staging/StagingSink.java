package io.reflexfit.run.staging;

import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.task.Site;
import io.reflexfit.text.ObservationSink;
import java.util.ArrayList;
import java.util.List;

/** Gathers one task's observations, and writes them as sorted blocks whenever enough have come. */
final class StagingSink implements AutoCloseable {
  private final BlockWriter writer;
  private final List<StagedEntry> waiting = new ArrayList<>();
  private final List<Block> blocks = new ArrayList<>();
  private long bytes;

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
    blocks.addAll(writer.write(waiting));
    waiting.clear();
    bytes = 0;
    return blocks;
  }

  @Override
  public void close() {
    writer.close();
  }

  private void add(StagedEntry entry) {
    waiting.add(entry);
    bytes += entry.bytes();
    if (bytes >= BlockWriter.CHUNK_BYTES) {
      finish();
    }
  }
}
