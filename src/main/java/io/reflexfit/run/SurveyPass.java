package io.reflexfit.run;

import io.reflexfit.joint.Logbook;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Slice;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.Site;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.search.InstrumentSurvey;
import io.reflexfit.storage.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Writes the run's logbook before the first fits. It counts from the next commit. */
final class SurveyPass {
  /** The work of one task: these segments, but for the first {@code skip} observations. */
  private record Chapter(int number, List<Segment> segments, int skip, int version)
      implements Serializable {}

  private SurveyPass() {}

  /** Surveys the wanted segments under one version of the settings, if its model needs that. */
  static void complete(Tasks tasks, Manifest run, int version, Predicate<Segment> wanted) {
    try (Workbench bench = Workbench.borrow(run.recipe().versions().get(version).settings())) {
      if (bench.engine().survey().isEmpty()) {
        return;
      }
    }
    List<Chapter> chapters = chapters(run.segments, version, wanted);
    // The first goes alone, so that the rest need only check what it found.
    int first = Math.min(1, chapters.size());
    for (List<Chapter> wave :
        List.of(chapters.subList(0, first), chapters.subList(first, chapters.size()))) {
      SortedMap<Integer, List<Logbook.Entry>> found = new TreeMap<>();
      tasks.run(
          List.copyOf(wave),
          SurveyPass::survey,
          (chapter, entries) -> found.put(chapter.number(), entries));
      found.values().forEach(entries -> run.logbook = run.logbook.with(entries));
    }
  }

  private static List<Chapter> chapters(List<Segment> all, int version, Predicate<Segment> wanted) {
    List<Segment> due = all.stream().filter(wanted).toList();
    long count = due.stream().mapToLong(Segment::count).sum();
    if (count > 0 && count < InstrumentSurvey.FEW) {
      List<Segment> padded = new ArrayList<>(due);
      for (int i = all.indexOf(due.get(0)); i > 0 && count < InstrumentSurvey.FEW; i--) {
        padded.add(0, all.get(i - 1));
        count += all.get(i - 1).count();
      }
      return List.of(
          new Chapter(0, padded, (int) Math.max(0, count - InstrumentSurvey.FEW), version));
    }
    // Of even sizes, so that the last is not too small to tell anything.
    long number = Math.max(1, (count + InstrumentSurvey.CHAPTER - 1) / InstrumentSurvey.CHAPTER);
    List<Chapter> chapters = new ArrayList<>();
    for (List<Segment> group : Tasks.pack(due, Segment::count, (count + number - 1) / number)) {
      chapters.add(new Chapter(chapters.size(), group, 0, version));
    }
    return chapters;
  }

  private static List<Logbook.Entry> survey(Site site, Chapter chapter) {
    Folder state = site.state();
    try (Workbench bench = site.bench(chapter.version())) {
      return bench
          .engine()
          .survey()
          .orElseThrow()
          .of(
              chapter.segments().stream()
                  .flatMap(segment -> segment.observations(state))
                  .skip(chapter.skip()),
              index -> observation(state, chapter.segments(), chapter.skip() + index),
              site.logbook(),
              chapter.version(),
              site.instruments());
    }
  }

  private static Observation observation(Folder state, List<Segment> segments, int index) {
    int left = index;
    for (Slice slice : segments.stream().flatMap(segment -> segment.slices().stream()).toList()) {
      if (left < slice.count()) {
        return slice.narrowed(left, 1).read(state).get(0).observation();
      }
      left -= slice.count();
    }
    throw new IndexOutOfBoundsException(index);
  }
}
