package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Numbers;

/** The cells of one row, from text or from a typed table. */
@Internal
public interface Row {
  int size();

  /** The cell without padding; empty if it is blank or beyond the row's end. */
  String text(int column);

  /** Whether {@link #text} would equal {@code text}. It makes no string. */
  boolean holds(int column, String text);

  /** NaN if the cell is missing. */
  double number(int column, Numbers numbers) throws BadCell;

  /** Where the row is, for a message. */
  String place();

  /** An id for a row whose own cannot be read. */
  String fallbackId();
}
