package io.reflexfit.run.task;

import io.reflexfit.Internal;
import io.reflexfit.memory.Lessons;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Entries;
import io.reflexfit.run.state.EpochLog;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.table.FitRow;
import io.reflexfit.table.FitRows;
import java.io.Serializable;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;

/** Makes the first fits of one segment. Where no later pass is needed, it writes the rows too. */
@Internal
public record FirstPassTask(TaskRunner.Shared population, long observationsInRun)
    implements Tasks.Task<FirstPassTask.Work, FirstPassTask.Result> {
  /** A segment, and its position in the run. */
  @Internal
  public record Work(int position, Segment segment) implements Serializable {}

  /** The segment as it now stands, and what its new fits teach and cost. */
  @Internal
  public record Result(Segment segment, byte[] lessons, EpochLog.Tally tally)
      implements Serializable {}

  @Override
  public Result run(Site site, Work work) {
    Segment planned = work.segment();
    Entries entries = planned.entries(site.state());
    SegmentFitting fitting = new SegmentFitting(site, entries, new BitSet(), planned.version());
    List<StagedEntry> earlier = fitting.earlier().stream().map(entries::get).toList();
    Set<Integer> versions = RowMaker.versions(earlier);
    if (earlier.size() < entries.size()) {
      versions.add(planned.version());
    }
    try (RowMaker maker = new RowMaker(site, population.bytes(), new byte[0])) {
      IntFunction<Observation> asFitted =
          row -> maker.tuner(fitting.firstFits().version(row)).apply(entries.observation(row));
      FitRows rows =
          maker.standAlone(versions) ? new FitRows(site.layout(), entries.size(), asFitted) : null;
      Workbench bench = maker.bench(planned.version());
      bench.engine().expect(observationsInRun);
      Lessons lessons = fitting.fit(bench, population.bytes(), rows);
      Segment segment =
          fitted(planned, entries, fitting.firstFits().write(site.state(), rows == null));
      if (rows != null) {
        Iterator<Integer> positions = fitting.earlier().iterator();
        for (FitRow row : maker.finish(earlier, List.of(), List.of())) {
          rows.set(positions.next(), row.fit(), row.settingsId());
        }
        segment =
            segment.withPart(
                PartWriter.write(site, work.position(), rows, versions, observationsInRun));
      }
      return new Result(
          segment, (planned.version() == 0 ? lessons : Lessons.none()).toBytes(), fitting.tally());
    }
  }

  private static Segment fitted(Segment planned, Entries entries, String firstFits) {

    return new Segment(
        planned.slices(),
        Order.TIME.keyOf(entries.observation(0)),
        Order.TIME.keyOf(entries.observation(entries.size() - 1)),
        new HashSet<>(entries.sources().stream().boxed().toList()),
        planned.epoch(),
        planned.version(),
        firstFits,
        null,
        true,
        Segment.NONE_REFITTED);
  }
}
