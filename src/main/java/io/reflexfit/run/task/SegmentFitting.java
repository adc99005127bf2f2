package io.reflexfit.run.task;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Population;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Counts;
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
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fits those of a segment's entries that have no first fit, straight into its columns. */
@Internal
public final class SegmentFitting {
  private final Site site;
  private final List<StagedEntry> entries;
  private final int version;
  private final List<Integer> waiting = new ArrayList<>();
  private final List<Integer> earlier = new ArrayList<>();
  private final FirstFits firstFits;
  private final Counts origins = new Counts();
  private long evaluations;
  private long starts;

  /** The new fits will be made with the settings of this version. */
  public SegmentFitting(Site site, List<StagedEntry> entries, int version) {
    this.site = site;
    this.entries = entries;
    this.version = version;
    firstFits = new FirstFits(entries.size());
    for (int i = 0; i < entries.size(); i++) {
      StagedEntry.Fitted first = entries.get(i).first();
      (first == null ? waiting : earlier).add(i);
      if (first != null) {
        firstFits.set(i, first.version(), first.fit());
      }
    }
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
    for (List<Integer> series : site.instruments().split(waiting, this::observation).values()) {
      for (List<Integer> positions :
          Tasks.pack(series, i -> job.placesFor(observation(i)), job.batchSize())) {
        List<Observation> batch = new ArrayList<>(positions.size());
        for (int position : positions) {
          batch.add(tuner.apply(observation(position)));
        }
        lessons.add(bench.engine().fit(batch, images, new Inlet(positions, rows)));
      }
    }
    return lessons;
  }

  public FirstFits firstFits() {
    return firstFits;
  }

  /** The cost of the new fits. */
  EpochLog.Tally tally() {
    return new EpochLog.Tally(waiting.size(), evaluations, starts, origins.byName());
  }

  private Observation observation(int position) {
    return entries.get(position).observation();
  }

  private final class Inlet implements FitSink {
    private final List<Integer> positions;
    private final @Nullable FitRows rows;
    private final String settingsId = site.recipe().versions().get(version).id();

    Inlet(List<Integer> positions, @Nullable FitRows rows) {
      this.positions = positions;
      this.rows = rows;
    }

    @Override
    public void first(int index, FirstFit fit) {
      firstFits.set(positions.get(index), version, fit);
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
      requireNonNull(rows).set(positions.get(index), fit, settingsId);
    }
  }
}
