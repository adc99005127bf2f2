package io.reflexfit.spark;

import static java.util.Objects.requireNonNull;

import io.reflexfit.joint.Reading;
import io.reflexfit.report.Digest;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Neighbourhood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;

/** Turns a segment's first fits into rows, each under the settings that made its first fit. */
final class Finisher implements AutoCloseable {
  private final Site site;
  private final byte[] population;
  private final Map<Integer, Workbench> benches = new TreeMap<>();

  /** What lies on one side of a segment, in time order: whole entries near it, readings beyond. */
  private record Side(List<Entry> near, List<FirstFitFile.Line> far) {}

  /** The fits that it returns can give their curves until it is closed. */
  Finisher(Site site, byte[] population) {
    this.site = site;
    this.population = population;
  }

  /** The number of neighbours on each side that these entries' rows depend on. */
  int reach(List<Entry> entries) {
    return versions(entries).stream().mapToInt(v -> bench(v).reach()).max().orElse(0);
  }

  /** A fit for each entry, given the segments before and after them. */
  List<Fit> finish(List<Entry> entries, List<Segment> before, List<Segment> after) {
    Set<Integer> versions = versions(entries);
    int margin = versions.stream().mapToInt(v -> bench(v).engine().fitMargin()).max().orElse(0);
    Side earlier = side(before, margin, true);
    Side later = side(after, margin, false);
    Fit[] fits = new Fit[entries.size()];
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
          fits[i] = own == version ? fit : fits[i];
        }
      }
    }
    return Arrays.asList(fits);
  }

  /** Writes the rows and their digest, under a name that no other attempt has. */
  Part write(int position, List<Entry> entries, List<Fit> fits, long observationsInRun) {
    Workbench bench = bench(entries.get(0).fitted().version());
    String name = Folder.unique(String.format(Locale.ROOT, "%s%06d", Part.PREFIX, position));
    List<String> settingsIds =
        entries.stream().map(e -> site.recipe().versions().get(e.fitted().version()).id()).toList();
    TableLayout layout = bench.layout();
    TableFormat format = site.recipe().format();
    Folder output = site.output();
    Map<String, Long> statuses = new TreeMap<>();
    fits.forEach(fit -> statuses.merge(fit.status().label(), 1L, Long::sum));
    Period span = new Period(timeOf(entries, 0), timeOf(entries, entries.size() - 1));
    Part part = new Part(name, span, statuses, versions(entries));
    boolean wanted = false;
    try {
      for (String table : layout.tables()) {
        format.write(Tables.of(table, layout, fits, settingsIds), output.child(table), name);
      }
      Digest digest = Digest.of(bench.engine().schema(), fits, observationsInRun);
      site.state().write(part.digestFile(), digest.toBytes());
      TaskContext task = TaskContext.get();
      wanted = task == null || !task.isInterrupted();
      return part;
    } finally {
      if (!wanted) { // a speculative twin that lost may outlive the job's last sweep
        layout.tables().forEach(table -> output.child(table).delete(format.fileOf(name)));
      }
    }
  }

  @Override
  public void close() {
    benches.values().forEach(Workbench::close);
  }

  private Workbench bench(int version) {
    return benches.computeIfAbsent(version, site::bench);
  }

  private static long timeOf(List<Entry> entries, int index) {
    return Period.timeOf(entries.get(index).observation());
  }

  private static Set<Integer> versions(List<Entry> entries) {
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
      List<Entry> entries, Side earlier, Side later, IntPredicate related) {
    Predicate<Entry> usable = entry -> related.test(entry.fitted().version());
    List<Entry> all =
        Stream.of(earlier.near(), entries, later.near())
            .flatMap(List::stream)
            .filter(usable)
            .toList();
    int from = (int) earlier.near().stream().filter(usable).count();
    return new Neighbourhood(
        all.stream().map(Entry::observation).toList(),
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
