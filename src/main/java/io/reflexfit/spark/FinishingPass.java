package io.reflexfit.spark;

import static java.util.Objects.requireNonNull;

import io.reflexfit.search.Fit;
import io.reflexfit.search.Schema;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;

/** The pass after the last epoch, in which each segment sees its neighbours and becomes rows. */
final class FinishingPass {
  /** A segment, its position in the run, and enough of the segments on each side. */
  record Work(int position, Segment segment, List<Segment> before, List<Segment> after)
      implements Serializable {
    static Work at(List<Segment> segments, int position, int reach) {
      int from = position;
      for (long seen = 0; from > 0 && seen < reach; ) {
        seen += segments.get(--from).count();
      }
      int to = position + 1;
      for (long seen = 0; to < segments.size() && seen < reach; ) {
        seen += segments.get(to++).count();
      }
      return new Work(
          position,
          segments.get(position),
          List.copyOf(segments.subList(from, position)),
          List.copyOf(segments.subList(position + 1, to)));
    }
  }

  private FinishingPass() {}

  static void complete(Cluster cluster, RunFolder folder, JobListener listener) {
    Manifest run = folder.manifest();
    if (run.segments.stream().allMatch(Segment::finished)) {
      return;
    }
    int reach = reach(run.recipe());
    List<Work> work =
        IntStream.range(0, run.segments.size())
            .filter(i -> !run.segments.get(i).finished())
            .mapToObj(i -> Work.at(run.segments, i, reach))
            .toList();
    long total = work.stream().mapToLong(some -> some.segment().count()).sum();
    Progress progress = new Progress(listener, "Finishing", "observations", total, 0);
    Broadcast<byte[]> population = cluster.broadcast(folder.memory().population().toBytes());
    long observations = run.observations();
    cluster.run(
        work,
        (site, some) -> finish(site, some, population.value(), observations),
        (done, part) -> {
          run.segments.set(done.position(), done.segment().withPart(part));
          if (folder.commitIsDue()) {
            folder.commit();
          }
          progress.add(done.segment().count());
        });
    population.unpersist(false);
  }

  /** The most neighbours on a side that any of the run's settings ask for. */
  static int reach(Recipe recipe) {
    int reach = 0;
    for (Recipe.Version version : recipe.versions()) {
      try (Workbench bench = Workbench.borrow(version.settings())) {
        reach = Math.max(reach, bench.reach());
      }
    }
    return reach;
  }

  /** The stored row, able to give its curve from a new fit of the same observation. */
  static Fit withCurveOf(Fit stored, Fit fresh, Schema schema) {
    return new Fit(
        fresh.observation(),
        schema,
        stored.outcome(),
        stored.numbers(),
        stored.profiles(),
        fresh::curve);
  }

  private static Part finish(Site site, Work work, byte[] population, long observationsInRun) {
    Segment segment = work.segment();
    List<Entry> entries = segment.read(site.state());
    try (Finisher finisher = new Finisher(site, population)) {
      List<Fit> fits = finisher.finish(entries, work.before(), work.after());
      BitSet refitted = segment.refittedPositions();
      if (!refitted.isEmpty()) {
        PartReader reader = site.parts();
        List<Fit> stored = reader.read(requireNonNull(segment.part()), true);
        for (int i = 0; i < fits.size(); i++) {
          if (!refitted.get(i)) {
            fits.set(i, withCurveOf(stored.get(i), fits.get(i), reader.schema()));
          }
        }
      }
      return finisher.write(work.position(), entries, fits, observationsInRun);
    }
  }
}
