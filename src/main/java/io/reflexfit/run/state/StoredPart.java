package io.reflexfit.run.state;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.FirstReleaseTables;
import io.reflexfit.table.FitRow;
import io.reflexfit.table.RowRecord;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A part's files as they are now, which people may have changed or removed. */
@Internal
public final class StoredPart {
  private final Folder output;
  private final Configuration hadoop;
  private final TableFormat format;
  private final TableLayout layout;
  private final Part part;
  private @Nullable FirstReleaseTables imported;

  public StoredPart(
      Folder output, Configuration hadoop, TableFormat format, TableLayout layout, Part part) {
    this.output = output;
    this.hadoop = hadoop;
    this.format = format;
    this.layout = layout;
    this.part = part;
  }

  /** Its rows, less any that are lost. Their observations have an id, a time and labels only. */
  public List<FitRow> rows() {
    if (!part.recorded()) {
      return imported().rows();
    }
    return state()
        .readSealed(part.recordFile())
        .map(in -> RowRecord.read(in, layout))
        .orElse(List.of());
  }

  public Map<String, FitRow> rowsById() {
    Map<String, FitRow> byId = new HashMap<>();
    rows().forEach(row -> byId.put(row.fit().id(), row));
    return byId;
  }

  /** The part with its files' present marks, if all are there, unchanged and of this layout. */
  public Optional<Part> verified() {
    Map<String, FileMark> marks = new TreeMap<>();
    part.files().keySet().forEach(table -> mark(table).ifPresent(mark -> marks.put(table, mark)));
    boolean whole =
        part.columns() == layout.fingerprint()
            && marks.size() == layout.tables().size()
            && part.stateFiles().stream().allMatch(name -> state().child(name).exists());
    return whole ? Optional.of(part.withFiles(marks)) : Optional.empty();
  }

  /**
   * Copies each file that is not as it was written to where nothing deletes it.
   *
   * @param ids those of its rows, by which a format 1 part is judged
   * @return a warning for each file that was changed or is missing
   */
  public List<String> rescueEdits(List<String> ids) {
    List<String> warnings = new ArrayList<>();
    for (String table : part.recorded() ? part.files().keySet() : layout.tables()) {
      String name = format.fileOf(part.name());
      Folder file = output.child(table).child(name);
      if (!file.exists()) {
        warnings.add("'" + file.shown() + "' was missing, so its rows are written again.");
      } else if (part.recorded() ? mark(table).isEmpty() : !imported().holdOnly(ids)) {
        warnings.add(
            "'%s' had been changed, so its rows are written again. The changed file is kept in '%s'."
                .formatted(file.shown(), RunFolder.setAside(output, table, name).shown()));
      }
    }
    return warnings;
  }

  private Optional<FileMark> mark(String table) {
    return output
        .child(table)
        .recognise(format.fileOf(part.name()), requireNonNull(part.files().get(table)));
  }

  private FirstReleaseTables imported() {
    if (imported == null) {
      imported = new FirstReleaseTables(output, hadoop, format, layout, part.name());
    }
    return imported;
  }

  private Folder state() {
    return output.child(RunFolder.STATE);
  }
}
