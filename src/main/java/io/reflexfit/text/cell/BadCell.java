package io.reflexfit.text.cell;

import io.reflexfit.Internal;

/** A cell that cannot be read. The message continues a sentence that starts with its place. */
@Internal
public final class BadCell extends Exception {
  private static final long serialVersionUID = 1L;

  public BadCell(String cell, String complaint) {
    this(Cells.quoted(cell) + " " + complaint);
  }

  public BadCell(String message) {
    // No stack trace: a wrong column can raise this on each of millions of rows.
    super(message, null, false, false);
  }
}
