package io.reflexfit.run.task;

import io.reflexfit.Internal;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Population;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.EpochLog;
import io.reflexfit.run.state.FirstFitFile;
import io.reflexfit.run.state.JobSettings;
import io.reflexfit.run.state.Order;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.FirstPass;
import io.reflexfit.table.FitRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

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

  /** Entries with their first fits, and the lessons and cost of those that are new. */
  @Internal
  public record Fitting(List<StagedEntry> entries, Lessons lessons, EpochLog.Tally tally) {}

  @Override
  public Result run(Site site, Work work) {
    Segment planned = work.segment();
    Fitting fitting =
        fit(
            site,
            planned.read(site.state()),
            planned.version(),
            population.bytes(),
            observationsInRun);
    List<StagedEntry> entries = fitting.entries();
    Set<Integer> sources = new HashSet<>();
    entries.forEach(entry -> entry.origins().forEach(origin -> sources.add(origin.source())));
    Segment segment =
        new Segment(
            planned.slices(),
            Order.TIME.keyOf(entries.get(0).observation()),
            Order.TIME.keyOf(entries.get(entries.size() - 1).observation()),
            sources,
            planned.epoch(),
            planned.version(),
            FirstFitFile.write(site.state(), entries),
            null,
            true,
            Segment.NONE_REFITTED);
    try (RowMaker maker = new RowMaker(site, population.bytes(), new byte[0])) {
      if (maker.standAlone(entries)) {
        List<FitRow> rows = maker.finish(entries, List.of(), List.of());
        segment =
            segment.withPart(
                PartWriter.write(site, work.position(), entries, rows, observationsInRun));
      }
    }
    Lessons lessons = planned.version() == 0 ? fitting.lessons() : Lessons.none();
    return new Result(segment, lessons.toBytes(), fitting.tally());
  }

  /** Fits the entries that have no first fit, a batch of one instrument at a time. */
  public static Fitting fit(
      Site site,
      List<StagedEntry> entries,
      int version,
      byte[] population,
      long observationsInJob) {
    List<Integer> waiting =
        IntStream.range(0, entries.size())
            .filter(i -> entries.get(i).first() == null)
            .boxed()
            .toList();
    Function<Integer, Observation> observation = i -> entries.get(i).observation();
    List<StagedEntry> fitted = new ArrayList<>(entries);
    List<FirstFit> fits = new ArrayList<>();
    Lessons lessons = Lessons.none();
    try (Workbench bench = site.bench(version)) {
      bench.engine().expect(observationsInJob);
      Population starts = site.populationFor(version, bench, population);
      JobSettings job = bench.job();
      UnaryOperator<Observation> tuner = site.tuner(version, bench);
      for (List<Integer> series : site.instruments().split(waiting, observation).values()) {
        for (List<Integer> batch :
            Tasks.pack(series, i -> job.placesFor(observation.apply(i)), job.batchSize())) {
          FirstPass pass =
              bench.engine().first(batch.stream().map(observation).map(tuner).toList(), starts);
          Iterator<FirstFit> next = pass.fits().iterator();
          batch.forEach(
              i ->
                  fitted.set(
                      i, entries.get(i).withFirst(new StagedEntry.Fitted(version, next.next()))));
          fits.addAll(pass.fits());
          lessons.add(pass.lessons());
        }
      }
    }
    return new Fitting(fitted, lessons, EpochLog.Tally.of(fits));
  }
}
