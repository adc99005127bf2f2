package io.reflexfit.run.task;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.joint.Reading;
import io.reflexfit.run.state.FirstFitFile;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.FitRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Turns a segment's first fits into rows, each under the settings that made its first fit. */
@Internal
public final class RowMaker implements AutoCloseable {
  private final Site site;
  private final byte[] population;
  private final Map<Integer, Workbench> benches = new TreeMap<>();

  /** What lies on one side of a segment, in time order: whole entries near it, readings beyond. */
  private record Side(List<StagedEntry> near, List<FirstFitFile.Line> far) {}

  /** The fits that it returns can give their curves until it is closed. */
  public RowMaker(Site site, byte[] population) {
    this.site = site;
    this.population = population;
  }

  /** The number of neighbours on each side that these entries' rows depend on. */
  int reach(List<StagedEntry> entries) {
    return versions(entries).stream().mapToInt(v -> bench(v).reach()).max().orElse(0);
  }

  /** A row for each entry, given the segments before and after them. */
  public List<FitRow> finish(List<StagedEntry> entries, List<Segment> before, List<Segment> after) {
    Set<Integer> versions = versions(entries);
    int margin = versions.stream().mapToInt(v -> bench(v).engine().fitMargin()).max().orElse(0);
    Side earlier = side(before, margin, true);
    Side later = side(after, margin, false);
    FitRow[] fits = new FitRow[entries.size()];
    for (int version : versions) {
      Workbench bench = bench(version);
      int family = site.recipe().family(version);
      IntPredicate related = other -> site.recipe().family(other) == family;
      Iterator<Fit> finished =
          bench
              .engine()
              .finish(
                  neighbourhood(entries, earlier, later, related),
                  site.populationFor(version, bench, population))
              .iterator();
      for (int i = 0; i < fits.length; i++) {
        int own = entries.get(i).fitted().version();
        if (related.test(own)) {
          Fit fit = finished.next();
          fits[i] =
              own == version ? new FitRow(fit, site.recipe().versions().get(own).id()) : fits[i];
        }
      }
    }
    return Arrays.asList(fits);
  }

  @Override
  public void close() {
    benches.values().forEach(Workbench::close);
  }

  private Workbench bench(int version) {
    return benches.computeIfAbsent(version, site::bench);
  }

  static Set<Integer> versions(List<StagedEntry> entries) {
    Set<Integer> versions = new TreeSet<>();
    entries.forEach(entry -> versions.add(entry.fitted().version()));
    return versions;
  }

  private Side side(List<Segment> segments, int margin, boolean nearAtEnd) {
    Side side = new Side(new ArrayList<>(), new ArrayList<>());
    int total = segments.stream().mapToInt(Segment::count).sum();
    int border = nearAtEnd ? total - margin : margin;
    for (Segment segment : segments) {
      int count = segment.count();
      int split = Math.max(0, Math.min(count, border));
      Folder state = site.state();
      List<FirstFitFile.Line> index =
          new FirstFitFile(state, requireNonNull(segment.firstFits())).index();
      side.near()
          .addAll(nearAtEnd ? segment.read(state, split, count) : segment.read(state, 0, split));
      side.far().addAll(nearAtEnd ? index.subList(0, split) : index.subList(split, count));
      border -= count;
    }
    return side;
  }

  private static Neighbourhood neighbourhood(
      List<StagedEntry> entries, Side earlier, Side later, IntPredicate related) {
    Predicate<StagedEntry> usable = entry -> related.test(entry.fitted().version());
    List<StagedEntry> all =
        Stream.of(earlier.near(), entries, later.near())
            .flatMap(List::stream)
            .filter(usable)
            .toList();
    int from = (int) earlier.near().stream().filter(usable).count();
    return new Neighbourhood(
        all.stream().map(StagedEntry::observation).toList(),
        all.stream().map(entry -> entry.fitted().fit()).toList(),
        from,
        from + (int) entries.stream().filter(usable).count(),
        readings(earlier, related),
        readings(later, related));
  }

  private static List<Reading> readings(Side side, IntPredicate related) {
    return side.far().stream()
        .filter(line -> related.test(line.version()))
        .map(FirstFitFile.Line::reading)
        .toList();
  }
}
