package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * Compares a run's folder with its manifest. It deletes a table's file only with proof that the run
 * wrote it: a manifest listed it, or the state folder has its record, which is written first.
 */
@Internal
public final class Housekeeping {
  private static final Pattern OWN_STATE =
      Pattern.compile(
          "(staged|first|memory|digest|consensus)-\\p{XDigit}{16}|("
              + Part.NAME
              + ")\\.(rows|ids|digest)");

  private final Folder output;
  private final Folder state;
  private final Manifest run;

  public Housekeeping(Folder output, Manifest run) {
    this.output = output;
    this.state = output.child(RunFolder.STATE);
    this.run = run;
  }

  /** Tells, from listings alone, the parts that are complete, untouched and of the run's layout. */
  public Predicate<Part> untouched() {
    Set<String> records = state.listing().keySet();
    long columns = run.layout().fingerprint();
    Map<String, Map<String, FileStatus>> tables = new HashMap<>();
    run.layout().tables().forEach(table -> tables.put(table, output.child(table).listing()));
    return part ->
        part.columns() == columns
            && records.containsAll(part.stateFiles())
            && tables.entrySet().stream()
                .allMatch(
                    table ->
                        matches(
                            table.getValue().get(fileOf(part)), part.files().get(table.getKey())));
  }

  /** A warning for each table whose folder has files that other programs would take for rows. */
  public List<String> strangers() {
    List<String> warnings = new ArrayList<>();
    for (String table : run.layout().tables()) {
      unlisted(table).stream()
          .filter(
              name ->
                  name.endsWith("." + run.recipe().format().label()) && !name.matches("(?s)[._].*"))
          .findFirst()
          .ifPresent(
              name ->
                  warnings.add(
                      "'%s' is not one of the run's files. A program that reads the whole folder will get its rows too."
                          .formatted(output.child(table).child(name).shown())));
    }
    return warnings;
  }

  /** A killed job of format 1 left no proof of the files that it was writing, so they are moved. */
  public void setAsideUnfinishedParts() {
    for (String table : run.layout().tables()) {
      for (String name : unlisted(table)) {
        if (name.matches(Part.NAME + "\\." + run.recipe().format().label())) {
          RunFolder.setAside(output, table, name);
          output.child(table).delete(name);
        }
      }
    }
  }

  void sweep(List<Part> retired) {
    Set<String> kept = run.stateFiles();
    List<Matcher> stale =
        state.names().stream()
            .filter(name -> !kept.contains(name))
            .map(OWN_STATE::matcher)
            .filter(Matcher::matches)
            .toList();
    Set<String> ours = new HashSet<>();
    Stream.concat(
            retired.stream().map(Part::name),
            stale.stream().map(name -> name.group(2)).filter(Objects::nonNull))
        .forEach(
            part ->
                Stream.of(TableFormat.values()).forEach(format -> ours.add(format.fileOf(part))));
    for (String table : TableLayout.ALL_TABLES) {
      unlisted(table).stream().filter(ours::contains).forEach(output.child(table)::delete);
      output.child(table).deleteIfEmpty();
    }
    if (run.consensusFile == null
        && stale.stream().anyMatch(name -> "consensus".equals(name.group(1)))) {
      output.delete(RunFolder.JOINT);
    }
    stale.forEach(name -> state.delete(name.group()));
  }

  private List<String> unlisted(String table) {
    Set<String> listed = run.parts().stream().map(this::fileOf).collect(Collectors.toSet());
    return output.child(table).names().stream().filter(name -> !listed.contains(name)).toList();
  }

  private String fileOf(Part part) {
    return run.recipe().format().fileOf(part.name());
  }

  private static boolean matches(@Nullable FileStatus file, @Nullable FileMark mark) {
    return file != null && mark != null && mark.fits(file);
  }
}
