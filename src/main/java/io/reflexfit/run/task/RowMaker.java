package io.reflexfit.run.task;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.joint.Reading;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.FirstFits;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.FitRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a segment's first fits into rows, each under the settings that made its first fit. */
@Internal
public final class RowMaker implements AutoCloseable {
  private final Site site;
  private final byte[] population;
  private final byte[] consensus;
  private final Map<Integer, Workbench> benches = new TreeMap<>();

  /** What an instrument has on one side of a segment: whole entries near it, readings beyond. */
  private record Side(List<StagedEntry> near, List<Far> far) {}

  private record Far(int version, Reading reading) {}

  /** The fits that it returns can give their curves until it is closed. */
  public RowMaker(Site site, byte[] population, byte[] consensus) {
    this.site = site;
    this.population = population;
    this.consensus = consensus;
  }

  /** Whether rows that are made with these settings depend on no others. */
  boolean standAlone(Set<Integer> versions) {
    return versions.stream().allMatch(version -> bench(version).engine().standsAlone());
  }

  /** A row for each entry, given the segments before and after them. */
  public List<FitRow> finish(List<StagedEntry> entries, List<Segment> before, List<Segment> after) {
    int margin =
        versions(entries).stream().mapToInt(v -> bench(v).engine().fitMargin()).max().orElse(0);
    Map<String, List<Integer>> series =
        site.instruments()
            .split(
                IntStream.range(0, entries.size()).boxed().toList(),
                i -> entries.get(i).observation());
    Function<String, Side> earlier = sides(before, margin, true);
    Function<String, Side> later = sides(after, margin, false);
    FitRow[] rows = new FitRow[entries.size()];
    series.forEach(
        (instrument, positions) -> {
          List<StagedEntry> own = positions.stream().map(entries::get).toList();
          for (int version : versions(own)) {
            int family = site.recipe().family(version);
            IntPredicate related = other -> site.recipe().family(other) == family;
            Iterator<Fit> finished =
                finish(
                        version,
                        neighbourhood(
                            own,
                            earlier.apply(instrument),
                            later.apply(instrument),
                            related,
                            version))
                    .iterator();
            for (int i : positions) {
              int made = entries.get(i).fitted().version();
              if (related.test(made)) {
                Fit fit = finished.next();
                rows[i] =
                    made == version
                        ? new FitRow(fit, site.recipe().versions().get(made).id())
                        : rows[i];
              }
            }
          }
        });
    return Arrays.asList(rows);
  }

  @Override
  public void close() {
    benches.values().forEach(Workbench::close);
  }

  static Set<Integer> versions(List<StagedEntry> entries) {
    Set<Integer> versions = new TreeSet<>();
    int last = -1;
    for (StagedEntry entry : entries) {
      if (entry.fitted().version() != last) {
        last = entry.fitted().version();
        versions.add(last);
      }
    }
    return versions;
  }

  private List<Fit> finish(int version, Neighbourhood around) {
    Workbench bench = bench(version);
    return bench
        .engine()
        .pooling()
        .map(pooling -> pooling.finish(around, bench.consensus(consensus)))
        .orElseGet(
            () -> bench.engine().finish(around, site.populationFor(version, bench, population)));
  }

  /** The engine that makes the rows of these settings. */
  Workbench bench(int version) {
    return benches.computeIfAbsent(version, site::bench);
  }

  UnaryOperator<Observation> tuner(int version) {
    return site.tuner(version, bench(version));
  }

  /** Each instrument's side, in time order. It is gathered from the nearest entry outward. */
  private Function<String, Side> sides(List<Segment> segments, int margin, boolean backward) {
    Map<String, Side> sides = new HashMap<>();
    Function<String, Side> of =
        key -> sides.computeIfAbsent(key, unused -> new Side(new ArrayList<>(), new ArrayList<>()));
    Folder state = site.state();
    for (int s = 0; s < segments.size(); s++) {
      Segment segment = segments.get(backward ? segments.size() - 1 - s : s);
      int count = segment.count();
      FirstFits fits = FirstFits.read(state, requireNonNull(segment.firstFits()));
      // Only an entry says which instrument it is of. With one instrument, the far ones are not
      // read.
      int read =
          site.instruments().labels().isEmpty()
              ? Math.min(count, margin - of.apply("").near().size())
              : count;
      List<StagedEntry> entries =
          backward ? segment.read(state, count - read, count) : segment.read(state, 0, read);
      for (int i = 0; i < count; i++) {
        StagedEntry entry = i < read ? entries.get(backward ? read - 1 - i : i) : null;
        Side side = of.apply(entry == null ? "" : site.instruments().keyOf(entry.observation()));
        if (entry != null && side.near().size() < margin) {
          side.near().add(entry);
        } else {
          int at = backward ? count - 1 - i : i;
          side.far().add(new Far(fits.version(at), fits.reading(at)));
        }
      }
    }
    for (Side side : backward ? sides.values() : List.<Side>of()) {
      Collections.reverse(side.near());
      Collections.reverse(side.far());
    }
    return of;
  }

  private Neighbourhood neighbourhood(
      List<StagedEntry> entries, Side earlier, Side later, IntPredicate related, int version) {
    Predicate<StagedEntry> usable = entry -> related.test(entry.fitted().version());
    List<StagedEntry> all =
        Stream.of(earlier.near(), entries, later.near())
            .flatMap(List::stream)
            .filter(usable)
            .toList();
    int from = (int) earlier.near().stream().filter(usable).count();
    return new Neighbourhood(
        all.stream().map(StagedEntry::observation).map(tuner(version)).toList(),
        all.stream().map(entry -> entry.fitted().fit()).toList(),
        from,
        from + (int) entries.stream().filter(usable).count(),
        readings(earlier, related),
        readings(later, related));
  }

  private static List<Reading> readings(Side side, IntPredicate related) {
    return side.far().stream()
        .filter(line -> related.test(line.version()))
        .map(Far::reading)
        .toList();
  }
}
