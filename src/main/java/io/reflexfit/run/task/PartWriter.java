package io.reflexfit.run.task;

import io.reflexfit.input.Period;
import io.reflexfit.report.Digest;
import io.reflexfit.run.state.Counts;
import io.reflexfit.run.state.IdIndex;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.StagedEntry;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Fit;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.FitRow;
import io.reflexfit.table.RowRecord;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import io.reflexfit.table.Tables;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Writes a segment's rows as a new part. */
final class PartWriter {
  private PartWriter() {}

  static Part write(
      Site site,
      int position,
      List<StagedEntry> entries,
      List<FitRow> rows,
      long observationsInRun) {
    TableLayout layout = site.layout();
    List<Fit> fits = rows.stream().map(FitRow::fit).toList();
    Part part = describe(Part.newName(position), entries, fits, layout);
    TableFormat format = site.recipe().format();
    Folder output = site.output();
    Folder state = site.state();
    // The record comes first: it is the proof that the tables' files of this name are the run's.
    state.writeSealed(part.recordFile(), RowRecord.write(layout, rows));
    boolean wanted = false;
    try {
      Map<String, FileMark> files = new TreeMap<>();
      for (String table : layout.tables()) {
        files.put(
            table, format.write(Tables.of(table, layout, rows), output.child(table), part.name()));
      }
      IdIndex.write(
          state, part, Stream.concat(fits.stream().map(Fit::id), groups(site, entries).stream()));
      state.write(part.digestFile(), Digest.of(site.shown(), fits, observationsInRun).toBytes());
      wanted = !site.host().abandoned();
      return part.withFiles(files);
    } finally {
      if (!wanted) { // a speculative twin that lost may outlive the job's last sweep
        layout.tables().forEach(table -> output.child(table).delete(format.fileOf(part.name())));
      }
    }
  }

  private static List<String> groups(Site site, List<StagedEntry> entries) {
    try (Workbench bench = site.bench(0)) {
      return bench.engine().pooling().stream()
          .flatMap(
              pooling ->
                  entries.stream().flatMap(entry -> Groups.namesOf(pooling, entry.observation())))
          .distinct()
          .map(Groups::indexed)
          .toList();
    }
  }

  private static Part describe(
      String name, List<StagedEntry> entries, List<Fit> fits, TableLayout layout) {
    Counts statuses = new Counts();
    Counts flags = new Counts();
    for (Fit fit : fits) {
      statuses.add(fit.status().label());
      for (int i = 0; i < fit.flags().size(); i++) {
        flags.add(fit.flags().get(i));
      }
    }
    Period span =
        new Period(
            Period.timeOf(entries.get(0).observation()),
            Period.timeOf(entries.get(entries.size() - 1).observation()));
    return new Part(
        name,
        span,
        statuses.byName(),
        flags.byName(),
        RowMaker.versions(entries),
        Map.of(),
        layout.fingerprint());
  }
}
