package io.reflexfit.spark;

import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Population;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.FirstPass;
import io.reflexfit.search.Fit;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.spark.broadcast.Broadcast;

/** Makes the first fits of one segment. Where no later pass is needed, it writes the rows too. */
record FirstPassTask(Broadcast<byte[]> population, long observationsInRun)
    implements Cluster.Task<FirstPassTask.Work, FirstPassTask.Result> {
  /** A segment, and its position in the run. */
  record Work(int position, Segment segment) implements Serializable {}

  /** The segment as it now stands, and what its new fits teach and cost. */
  record Result(Segment segment, byte[] lessons, EpochLog.Tally tally) implements Serializable {}

  /** Entries with their first fits, and the lessons and cost of those that are new. */
  record Fitting(List<Entry> entries, Lessons lessons, EpochLog.Tally tally) {}

  @Override
  public Result run(Site site, Work work) {
    Segment planned = work.segment();
    Fitting fitting = fit(site, planned.read(site.state()), planned.version(), population.value());
    List<Entry> entries = fitting.entries();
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
    try (Finisher finisher = new Finisher(site, population.value())) {
      if (finisher.reach(entries) == 0) {
        List<Fit> fits = finisher.finish(entries, List.of(), List.of());
        segment =
            segment.withPart(finisher.write(work.position(), entries, fits, observationsInRun));
      }
    }
    Lessons lessons = planned.version() == 0 ? fitting.lessons() : Lessons.none();
    return new Result(segment, lessons.toBytes(), fitting.tally());
  }

  /** Fits the entries that have no first fit, a batch at a time. */
  static Fitting fit(Site site, List<Entry> entries, int version, byte[] population) {
    List<Observation> waiting =
        entries.stream().filter(entry -> entry.first() == null).map(Entry::observation).toList();
    List<FirstFit> fits = new ArrayList<>();
    Lessons lessons = Lessons.none();
    try (Workbench bench = site.bench(version)) {
      Population starts = site.populationFor(version, bench, population);
      int size = bench.job().batchSize();
      for (int from = 0; from < waiting.size(); from += size) {
        List<Observation> batch = waiting.subList(from, Math.min(waiting.size(), from + size));
        FirstPass pass = bench.engine().first(batch, starts);
        fits.addAll(pass.fits());
        lessons.add(pass.lessons());
      }
    }
    Iterator<FirstFit> next = fits.iterator();
    List<Entry> fitted = new ArrayList<>(entries);
    fitted.replaceAll(
        e -> e.first() == null ? e.withFirst(new Entry.Fitted(version, next.next())) : e);
    return new Fitting(fitted, lessons, EpochLog.Tally.of(fits));
  }
}
