package io.reflexfit.text;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out a file's decimal mark from its numbers. */
final class DecimalVote {
  private boolean point;
  private boolean comma;
  private @Nullable String openComma;
  private @Nullable String openPoint;

  void see(String cell) {
    boolean hasComma = cell.indexOf(',') >= 0;
    if (hasComma ? comma && cell.indexOf('.') < 0 : point || cell.indexOf('.') < 0) {
      return;
    }
    if (!Numbers.hasTwoReadings(cell)) {
      Numbers implied = Numbers.impliedBy(cell);
      point |= implied == Numbers.POINT;
      comma |= implied == Numbers.COMMA;
    } else if (hasComma) {
      openComma = cell;
    } else {
      openPoint = cell;
    }
  }

  /** Whether more of the file could change how its numbers are read. */
  boolean isOpen(Separator separator) {
    // Between commas, a decimal comma needs quotes, and is too rare to read every file twice for.
    return !point && !comma && (openComma != null || separator != Separator.COMMA);
  }

  boolean hasSeenMark() {
    return point || comma || openComma != null || openPoint != null;
  }

  /** The style that the numbers themselves prove, if any. */
  Optional<Numbers> shown() {
    if (point && comma) {
      return Optional.of(Numbers.EITHER);
    }
    return Optional.ofNullable(point ? Numbers.POINT : comma ? Numbers.COMMA : null);
  }

  Numbers result(Separator separator) throws BadCell {
    if (point || comma) {
      return shown().orElseThrow();
    }
    // Spreadsheets write semicolons just where the comma is taken as the decimal mark.
    if (separator == Separator.SEMICOLON && (openComma == null || openPoint == null)) {
      return Numbers.EITHER;
    }
    if (openComma != null) {
      throw Numbers.ambiguous(openComma);
    }
    return Numbers.UNKNOWN;
  }

  Optional<String> doubt(Separator separator) {
    return Optional.ofNullable(openComma == null ? openPoint : openComma)
        .filter(cell -> !point && !comma && (openComma != null || separator == Separator.SEMICOLON))
        .map(
            cell ->
                "the mark in %s is read as decimal. If it groups thousands, set input.decimal"
                    .formatted(Cells.quoted(cell)));
  }
}
