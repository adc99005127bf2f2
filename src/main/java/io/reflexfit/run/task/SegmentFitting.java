package io.reflexfit.run.task;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Population;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Counts;
import io.reflexfit.run.state.Entries;
import io.reflexfit.run.state.EpochLog;
import io.reflexfit.run.state.FirstFits;
import io.reflexfit.run.state.JobSettings;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.Fit;
import io.reflexfit.search.FitSink;
import io.reflexfit.table.FitRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fits those of a segment's entries that have no first fit, straight into its columns. */
@Internal
public final class SegmentFitting {
  private final Site site;
  private final Entries entries;
  private final int version;
  private final int[] waiting;
  private final List<Integer> earlier = new ArrayList<>();
  private final FirstFits firstFits;
  private final Counts origins = new Counts();
  private long evaluations;
  private long starts;

  /**
   * The new fits will be made with the settings of this version.
   *
   * @param again the positions of those that are fitted anew even so
   */
  public SegmentFitting(Site site, Entries entries, BitSet again, int version) {
    this.site = site;
    this.entries = entries;
    this.version = version;
    firstFits = new FirstFits(entries.size());
    int[] unfitted = new int[entries.size()];
    for (int i = 0; i < unfitted.length; i++) {
      StagedEntry.Fitted first = again.get(i) ? null : entries.first(i);
      if (first == null) {
        unfitted[i - earlier.size()] = i;
      } else {
        earlier.add(i);
        firstFits.set(i, first.version(), first.fit());
      }
    }
    waiting = Arrays.copyOf(unfitted, unfitted.length - earlier.size());
  }

  /** The positions of the entries that had a first fit already. */
  List<Integer> earlier() {
    return earlier;
  }

  /**
   * Fits a batch of one instrument at a time, and returns what they teach.
   *
   * @param bench that of its version
   * @param rows where the final fits go, for an engine that stands alone; null for none
   */
  public Lessons fit(Workbench bench, byte[] population, @Nullable FitRows rows) {
    Lessons lessons = Lessons.none();
    Population images = site.populationFor(version, bench, population);
    JobSettings job = bench.job();
    UnaryOperator<Observation> tuner = site.tuner(version, bench);
    for (int[] series : site.instruments().split(waiting, entries::observation)) {
      for (int from = 0, to; from < series.length; from = to) {
        to = endOfBatch(series, from, job);
        int[] positions = Arrays.copyOfRange(series, from, to);
        lessons.add(
            bench.engine().fit(batch(positions, tuner), images, new Inlet(positions, rows)));
      }
    }
    return lessons;
  }

  public FirstFits firstFits() {
    return firstFits;
  }

  /** The cost of the new fits. */
  EpochLog.Tally tally() {
    return new EpochLog.Tally(waiting.length, evaluations, starts, origins.byName());
  }

  private int endOfBatch(int[] series, int from, JobSettings job) {
    int to = from;
    for (int filled = 0; to < series.length && filled < job.batchSize(); to++) {
      filled += job.placesFor(entries.points(series[to]));
    }
    return to;
  }

  /** The observations are objects only while their batch is fitted. */
  private List<Observation> batch(int[] positions, UnaryOperator<Observation> tuner) {
    List<Observation> batch = new ArrayList<>(positions.length);
    for (int position : positions) {
      batch.add(tuner.apply(entries.observation(position)));
    }
    return batch;
  }

  private final class Inlet implements FitSink {
    private final int[] positions;
    private final @Nullable FitRows rows;
    private final String settingsId = site.recipe().versions().get(version).id();

    Inlet(int[] positions, @Nullable FitRows rows) {
      this.positions = positions;
      this.rows = rows;
    }

    @Override
    public void first(int index, FirstFit fit) {
      firstFits.set(positions[index], version, fit);
      evaluations += fit.outcome().evaluations();
      starts += fit.outcome().starts();
      origins.add(fit.outcome().startOrigin());
    }

    @Override
    public boolean takesRows() {
      return rows != null;
    }

    @Override
    public void row(int index, Fit fit) {
      requireNonNull(rows).set(positions[index], fit, settingsId);
    }
  }
}
