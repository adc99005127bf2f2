package io.reflexfit.run.state;

import io.reflexfit.Internal;
import io.reflexfit.input.Period;
import io.reflexfit.storage.FileMark;
import io.reflexfit.storage.Folder;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The rows of one segment, under one name: the run's record of them, the hashes of their ids, a
 * digest for the report, and a file in each table.
 *
 * @param statuses how many of its fits have each status
 * @param flags and each kind of flag
 * @param versions the settings that made its rows
 * @param files the mark of each table's file. Format 1 has none, nor the record and the hashes
 * @param columns the fingerprint of the layout that those files have
 */
@Internal
public record Part(
    String name,
    Period span,
    Map<String, Long> statuses,
    Map<String, Long> flags,
    Set<Integer> versions,
    Map<String, FileMark> files,
    long columns)
    implements Serializable {
  static final Pattern NAME = Pattern.compile("part-\\d{6,}-\\p{XDigit}{16}");

  public Part {
    flags = Objects.requireNonNullElse(flags, Map.of());
    files = Objects.requireNonNullElse(files, Map.of());
  }

  /** A name that no other attempt has. */
  public static String newName(int position) {
    return Folder.unique(String.format(Locale.ROOT, "part-%06d", position));
  }

  public boolean recorded() {
    return !files.isEmpty();
  }

  public Part withFiles(Map<String, FileMark> marks) {
    return new Part(name, span, statuses, flags, versions, marks, columns);
  }

  public String recordFile() {
    return name + ".rows";
  }

  public String idsFile() {
    return name + ".ids";
  }

  public String digestFile() {
    return name + ".digest";
  }

  public List<String> stateFiles() {
    return List.of(recordFile(), idsFile(), digestFile());
  }
}
