package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import java.io.IOException;
import java.io.Reader;

/** Steps through the rows of a text that are not blank. */
@Internal
public final class Rows {
  private final Lines lines;
  private final TextRow row;
  private final Splitter splitter;

  Rows(String file, Reader text, Separator separator) {
    lines = new Lines(text);
    row = new TextRow(file);
    splitter = Splitter.of(separator, lines, row);
  }

  /** The rows after the header on this line. Line 0 means that there is no header. */
  public static Rows below(long headerLine, String file, Reader text, Separator separator)
      throws IOException {
    Rows rows = after(headerLine - 1, file, text, separator);
    if (headerLine > 0 && rows.advance()) {
      rows.noteHeader();
    }
    return rows;
  }

  /** The rows after a preamble that ends on this line. */
  public static Rows after(long line, String file, Reader text, Separator separator)
      throws IOException {
    Rows rows = new Rows(file, text, separator);
    boolean more = true;
    while (more && rows.lines.number() < line) {
      more = rows.lines.advance();
    }
    return rows;
  }

  /** The number of further rows that a quote in the current one seems to have swallowed. */
  public long swallowed(Separator separator) {
    if (lines.number() == row.line()) {
      return 0;
    }
    long marks =
        row.texts().stream()
            .filter(cell -> cell.indexOf('\n') >= 0)
            .flatMapToInt(String::chars)
            .filter(c -> c == separator.character)
            .count();
    return marks >= row.size() - 1 ? lines.number() - row.line() : 0;
  }

  public boolean advance() throws IOException {
    while (lines.advance()) {
      row.begin(lines.number(), lines.isTerminated());
      splitter.split();
      if (row.filled() > 0) {
        return true;
      }
    }
    return false;
  }

  public void noteHeader() {
    splitter.noteHeader();
  }

  /** The current row. The next overwrites it. */
  public TextRow row() {
    return row;
  }

  public Lines lines() {
    return lines;
  }
}
