package io.reflexfit.text.dialect;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Iterator;

/**
 * Splits delimited lines with FastCSV, which is fed one line at a time. It asks for more only when
 * a quote is open, and that is where a line that was cut off is told from a cell of several lines.
 * A line with no quote and no padding needs no parser.
 */
final class CsvSplitter implements Splitter {
  private final char separator;
  private final Lines lines;
  private final TextRow row;
  private final Iterator<TextRow> parser;
  private int position;
  private int end;
  private boolean lineEndSent;

  CsvSplitter(char separator, Lines lines, TextRow row) {
    this.separator = separator;
    this.lines = lines;
    this.row = row;
    parser =
        CsvReader.builder()
            .fieldSeparator(separator)
            .skipEmptyLines(false)
            .allowExtraFields(true)
            .allowMissingFields(true)
            .allowExtraCharsAfterClosingQuote(true)
            .maxBufferSize(4 * Lines.LONGEST)
            .build(new Handler(), new Feed())
            .iterator();
  }

  @Override
  public void split() {
    if (row.takePlain(lines.chars(), lines.start(), lines.end(), separator)) {
      return;
    }
    offerLine();
    dropSpacesBeforeQuotes();
    parser.next();
  }

  private void offerLine() {
    position = lines.start();
    end = lines.end();
    lineEndSent = false;
  }

  /** FastCSV's fast parser sees a quote only at the very start of a cell. */
  private void dropSpacesBeforeQuotes() {
    char[] chars = lines.chars();
    int first = position;
    while (first < end && chars[first] != '"') {
      first++;
    }
    int kept = first;
    boolean quoted = false;
    for (int i = first; i < end; i++) {
      if (chars[i] == '"') {
        int before = kept;
        while (before > position && (chars[before - 1] == ' ' || chars[before - 1] == '\ufeff')) {
          before--;
        }
        if (quoted || before == position || chars[before - 1] == separator) {
          kept = quoted ? kept : before;
          quoted = !quoted;
        } else if (chars[kept - 1] == '"') {
          quoted = true;
        }
      }
      chars[kept++] = chars[i];
    }
    end = kept;
  }

  private final class Feed extends Reader {
    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      if (lineEndSent) {
        boolean withinReason = lines.number() - row.line() < 1000 && row.size() < 1000;
        if (!withinReason || !lines.quoteClosesLater(separator) || !lines.advance()) {
          row.leaveQuoteOpen();
          lineEndSent = false;
          into[offset] = '"';
          return 1;
        }
        offerLine();
      }
      int count = Math.min(length, end - position);
      System.arraycopy(lines.chars(), position, into, offset, count);
      position += count;
      if (count < length) {
        into[offset + count++] = '\n';
        lineEndSent = true;
      }
      return count;
    }

    @Override
    public void close() {}
  }

  private final class Handler extends AbstractBaseCsvCallbackHandler<TextRow> {
    @Override
    protected void handleField(int index, char[] chars, int offset, int length, boolean quoted) {
      row.add(chars, offset, offset + length);
    }

    @Override
    protected TextRow buildRecord() {
      return row;
    }
  }
}
