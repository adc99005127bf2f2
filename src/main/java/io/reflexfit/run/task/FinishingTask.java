package io.reflexfit.run.task;

import io.reflexfit.Internal;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.StoredPart;
import io.reflexfit.search.Schema;
import io.reflexfit.table.FitRow;
import io.reflexfit.table.FitRows;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Gives one segment a current part. The same steps finish new fits, replace refitted rows, and mend
 * a part that is damaged, lacks a column or is of format 1: they differ in the rows that they keep.
 */
@Internal
public record FinishingTask(
    TaskRunner.Shared population, TaskRunner.Shared consensus, long observationsInRun)
    implements Tasks.Task<FinishingTask.Work, FinishingTask.Result> {
  /** A segment, its position in the run, and enough of the segments on each side. */
  @Internal
  public record Work(int position, Segment segment, List<Segment> before, List<Segment> after)
      implements Serializable {
    /** The sides end where the segments are not in the order of time. */
    public static Work at(List<Segment> segments, int position, int reach) {
      int from = position;
      for (long seen = 0;
          from > 0 && seen < reach && segments.get(from - 1).precedes(segments.get(from)); ) {
        seen += segments.get(--from).count();
      }
      int to = position + 1;
      for (long seen = 0;
          to < segments.size()
              && seen < reach
              && segments.get(to - 1).precedes(segments.get(to)); ) {
        seen += segments.get(to++).count();
      }
      return new Work(
          position,
          segments.get(position),
          List.copyOf(segments.subList(from, position)),
          List.copyOf(segments.subList(position + 1, to)));
    }
  }

  /** The part, and what was wrong with the one before. */
  @Internal
  public record Result(Part part, List<String> warnings) implements Serializable {}

  @Override
  public Result run(Site site, Work work) {
    Segment segment = work.segment();
    Optional<StoredPart> old = Optional.ofNullable(segment.part()).map(site::stored);
    Optional<Part> sound = old.filter(unused -> segment.finished()).flatMap(StoredPart::verified);
    if (sound.isPresent()) {
      return new Result(sound.get(), List.of());
    }
    List<StagedEntry> entries = segment.read(site.state());
    List<String> ids = entries.stream().map(entry -> entry.observation().id()).toList();
    List<String> warnings = old.map(part -> part.rescueEdits(ids)).orElse(List.of());
    BitSet refitted = segment.refittedPositions();
    Map<String, FitRow> kept =
        old.filter(unused -> segment.finished() || !refitted.isEmpty())
            .map(StoredPart::rowsById)
            .orElse(Map.of());
    try (RowMaker maker = new RowMaker(site, population.bytes(), consensus.bytes())) {
      List<FitRow> rows = maker.finish(entries, work.before(), work.after());
      Schema schema = site.layout().schema();
      for (int i = 0; i < rows.size(); i++) {
        FitRow stored = refitted.get(i) ? null : kept.get(ids.get(i));
        rows.set(i, stored == null ? rows.get(i) : stored.withCurveOf(rows.get(i).fit(), schema));
      }
      return new Result(
          PartWriter.write(
              site,
              work.position(),
              FitRows.of(site.layout(), rows),
              RowMaker.versions(entries),
              observationsInRun),
          warnings);
    }
  }
}
