package io.reflexfit.text.dialect;

import java.io.IOException;

/** Cuts a line into cells. */
interface Splitter {
  /** Adds the cells of the current line to the row. A quoted cell may take in further lines. */
  void split() throws IOException;

  /** Says that the line just split is the header. */
  default void noteHeader() {}

  static Splitter of(Separator separator, Lines lines, TextRow row) {
    return separator.isAligned()
        ? new AlignedSplitter(separator == Separator.WIDE_SPACES ? 2 : 1, lines, row)
        : new CsvSplitter(separator.character, lines, row);
  }
}
