package io.reflexfit.text;

import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import io.reflexfit.text.dialect.Row;
import io.reflexfit.text.time.TimeReader;
import io.reflexfit.text.time.Times;
import java.text.Normalizer;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads each row's id, time and labels. A run of rows that share them gets one object. */
final class Identities {
  private final Roles roles;
  private final TimeReader times;
  private final String sourceId;
  private final int[] columns;
  private final boolean keyed;
  private final String[] lastCells;
  private @Nullable Identity last;

  Identities(Roles roles, TimeReader times, String source) {
    this.roles = roles;
    this.times = times;
    // The whole path: folders repeat names, and any shorter form would depend on the other files.
    sourceId = source;
    keyed = roles.hasKey();
    columns =
        Stream.of(roles.id, roles.time, roles.labels.values())
            .flatMap(role -> role.stream())
            .mapToInt(i -> i)
            .distinct()
            .toArray();
    lastCells = new String[columns.length];
  }

  Identity of(Row row) throws BadCell {
    if (last != null && isUnchanged(row)) {
      return last;
    }
    Instant time = time(row);
    last = new Identity(idInFile(row, time), time, labels(row));
    for (int i = 0; i < columns.length; i++) {
      lastCells[i] = row.holds(columns[i], last.id()) ? last.id() : row.text(columns[i]);
    }
    return last;
  }

  /** For a row whose time or id cannot be read: its id if that is whole, else null. */
  @Nullable Identity withoutTime(Row row) {
    if (roles.id.isEmpty() || roles.id.stream().anyMatch(roles.time::contains)) {
      return null;
    }
    try {
      return new Identity(idInFile(row, null), null, labels(row));
    } catch (BadCell e) {
      return null;
    }
  }

  /** Whether a further cell follows the id and time, so that a cut cannot have shortened them. */
  boolean areIntactIn(Row row) {
    return Stream.concat(roles.id.stream(), roles.time.stream()).allMatch(i -> i < row.size() - 1);
  }

  private boolean isUnchanged(Row row) {
    for (int i = 0; i < columns.length; i++) {
      if (!row.holds(columns[i], lastCells[i])) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Instant time(Row row) throws BadCell {
    if (roles.time.isEmpty()) {
      return null;
    }
    String first = roles.dateCell(row::text);
    String second = roles.clockCell(row::text);
    boolean needed = roles.isNamedByTime();
    if (Numbers.isMissing(first)) {
      if (needed) {
        throw new BadCell("the time is missing");
      }
      return null;
    }
    try {
      return times.read(first, second);
    } catch (BadCell e) {
      // Beside an id, a column called time often holds mere seconds since the start.
      if (!needed && (Numbers.isNumber(first) || Numbers.isNumber(second))) {
        return null;
      }
      throw e;
    }
  }

  /** The last row's id or time, as it was written. Null before the first, or if rows have none. */
  @Nullable String lastLead() {
    return last != null && keyed ? lastCells[0] : null;
  }

  private String idInFile(Row row, @Nullable Instant time) throws BadCell {
    String id = id(row, time);
    return roles.id.isEmpty() && time == null ? id : roles.format.idIn(sourceId, id);
  }

  private String id(Row row, @Nullable Instant time) throws BadCell {
    if (roles.id.isEmpty()) {
      return time != null ? Times.format(time) : roles.isWide() ? row.fallbackId() : sourceId;
    }
    String id = "";
    boolean blank = true;
    for (int i = 0; i < roles.id.size(); i++) {
      int column = roles.id.get(i);
      boolean isTime = time != null && column == roles.time.get(roles.time.size() - 1);
      String part = time != null && isTime ? Times.format(time) : composed(row.text(column));
      blank &= part.isEmpty();
      part = roles.id.size() == 1 ? part : Cells.partOfId(part);
      id = i == 0 ? part : id + "/" + part;
    }
    if (blank) {
      throw new BadCell("the id is missing");
    }
    return id;
  }

  private Map<String, String> labels(Row row) {
    if (roles.labels.isEmpty()) {
      return Map.of();
    }
    Map<String, String> labels = new LinkedHashMap<>();
    roles.labels.forEach((name, column) -> labels.put(name, composed(row.text(column))));
    return labels;
  }

  /** macOS writes é as two characters, and Windows as one. */
  static String composed(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= '\u0300') {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }
}
