package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Works out a file's decimal mark from its numbers. */
@Internal
public final class DecimalVote {
  private boolean point;
  private boolean comma;
  private @Nullable String openComma;
  private @Nullable String openPoint;

  public void see(String cell) {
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
  public boolean isOpen(Separator separator) {
    // Between commas, a decimal comma needs quotes, and is too rare to read every file twice for.
    return !point && !comma && (openComma != null || separator != Separator.COMMA);
  }

  public boolean hasSeenMark() {
    return point || comma || openComma != null || openPoint != null;
  }

  /** The style that the numbers themselves prove, if any. */
  public Optional<Numbers> shown() {
    if (point && comma) {
      return Optional.of(Numbers.EITHER);
    }
    return Optional.ofNullable(point ? Numbers.POINT : comma ? Numbers.COMMA : null);
  }

  public Numbers result(Separator separator) throws BadCell {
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

  public Optional<String> doubt(Separator separator) {
    return Optional.ofNullable(openComma == null ? openPoint : openComma)
        .filter(cell -> !point && !comma && (openComma != null || separator == Separator.SEMICOLON))
        .map(
            cell ->
                "the mark in %s is read as decimal. If it groups thousands, set input.decimal"
                    .formatted(Cells.quoted(cell)));
  }
}
