package io.reflexfit.run.task;

import io.reflexfit.input.Period;
import io.reflexfit.report.Digest;
import io.reflexfit.run.state.Counts;
import io.reflexfit.run.state.IdIndex;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.FitColumns;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.FitRows;
import io.reflexfit.table.RowRecord;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import io.reflexfit.table.Tables;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Writes a segment's rows as a new part. */
final class PartWriter {
  private PartWriter() {}

  static Part write(
      Site site, int position, FitRows rows, Set<Integer> versions, long observationsInRun) {
    TableLayout layout = site.layout();
    FitColumns fits = rows.fits();
    Part part = describe(Part.newName(position), fits, versions, layout);
    TableFormat format = site.recipe().format();
    Folder output = site.output();
    Folder state = site.state();
    // The record comes first: it is the proof that the tables' files of this name are the run's.
    state.keepSealed(part.recordFile(), RowRecord.write(layout, rows));
    boolean wanted = false;
    try {
      Map<String, FileMark> files = new TreeMap<>();
      for (String table : layout.tables()) {
        files.put(
            table, format.write(Tables.of(table, layout, rows), output.child(table), part.name()));
      }
      IdIndex.write(state, part, fits.ids(), groups(site, fits));
      state.write(part.digestFile(), Digest.of(site.shown(), fits, observationsInRun).toBytes());
      wanted = !site.host().abandoned();
      return part.withFiles(files);
    } finally {
      if (!wanted) { // a speculative twin that lost may outlive the job's last sweep
        layout.tables().forEach(table -> output.child(table).delete(format.fileOf(part.name())));
      }
    }
  }

  private static List<String> groups(Site site, FitColumns fits) {
    try (Workbench bench = site.bench(0)) {
      return bench.engine().pooling().stream()
          .flatMap(
              pooling ->
                  IntStream.range(0, fits.size())
                      .mapToObj(fits::observation)
                      .flatMap(one -> Groups.namesOf(pooling, one)))
          .distinct()
          .map(Groups::indexed)
          .toList();
    }
  }

  private static Part describe(
      String name, FitColumns fits, Set<Integer> versions, TableLayout layout) {
    Counts statuses = new Counts();
    Counts flags = new Counts();
    for (int row = 0; row < fits.size(); row++) {
      statuses.add(fits.outcomes().statuses()[row].label());
      if (!fits.flags()[row].isEmpty()) {
        FitColumns.words(fits.flags()[row]).forEach(flags::add);
      }
    }
    Period span =
        new Period(
            Period.timeOf(fits.observation(0)), Period.timeOf(fits.observation(fits.size() - 1)));
    return new Part(
        name, span, statuses.byName(), flags.byName(), versions, Map.of(), layout.fingerprint());
  }
}
