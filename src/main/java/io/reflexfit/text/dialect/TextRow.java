package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import io.reflexfit.text.cell.BadCell;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.cell.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The cells of a line, in buffers that the next line reuses. */
@Internal
public final class TextRow implements Row {
  /** The limit on one observation. */
  public static final int MOST_POINTS = 5_000_000;

  /** Cells beyond this many are not kept: the line's length alone would allow 16 million. */
  private static final int MOST_CELLS = MOST_POINTS + 1000;

  private final String file;
  private char[] chars = new char[1024];

  /** Where each cell begins. One character lies between it and the next. */
  private int[] bounds = new int[64];

  private int size;
  private long line;
  private boolean quoteLeftOpen;
  private boolean terminated;

  TextRow(String file) {
    this.file = file;
  }

  void begin(long lineNumber, boolean hasLineEnd) {
    size = 0;
    line = lineNumber;
    terminated = hasLineEnd;
    quoteLeftOpen = false;
  }

  void add(char[] source, int start, int end) {
    int from = start;
    int to = end;
    while (from < to && Cells.isPadding(source[from])) {
      from++;
    }
    while (from < to && Cells.isPadding(source[to - 1])) {
      to--;
    }
    if (size == MOST_CELLS) {
      return;
    }
    int at = bounds[size];
    if (at + to - from >= chars.length) {
      chars = Arrays.copyOf(chars, 2 * (at + to - from + 1));
    }
    if (size + 2 > bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * bounds.length);
    }
    System.arraycopy(source, from, chars, at, to - from);
    bounds[++size] = at + to - from + 1;
  }

  /** Takes a whole line of printable ASCII with no quote or space. Else false, and takes none. */
  boolean takePlain(char[] source, int start, int end, char separator) {
    int length = end - start;
    if (length >= MOST_CELLS) {
      return false;
    }
    if (chars.length < length) {
      chars = new char[2 * length];
    }
    if (bounds.length < length + 2) {
      bounds = new int[length + 2];
    }
    int[] starts = bounds;
    int cells = 0;
    for (int i = start; i < end; i++) {
      char c = source[i];
      if (c == separator) {
        starts[++cells] = i - start + 1;
      } else if (c <= '"' || c >= 0x7f) {
        return false;
      }
    }
    System.arraycopy(source, start, chars, 0, length);
    starts[cells + 1] = length + 1;
    size = cells + 1;
    return true;
  }

  /** A row that the next line leaves as it is. */
  public TextRow copy() {
    TextRow copy = new TextRow(file);
    copy.begin(line, terminated);
    copy.chars = Arrays.copyOf(chars, bounds[size]);
    copy.bounds = Arrays.copyOf(bounds, size + 2);
    copy.size = size;
    copy.quoteLeftOpen = quoteLeftOpen;
    return copy;
  }

  void leaveQuoteOpen() {
    quoteLeftOpen = true;
  }

  public boolean isQuoteLeftOpen() {
    return quoteLeftOpen;
  }

  public boolean isTerminated() {
    return terminated;
  }

  public long line() {
    return line;
  }

  /** The number of cells, less the blank ones at the end. */
  public int filled() {
    int count = size;
    while (count > 0 && length(count - 1) == 0) {
      count--;
    }
    return count;
  }

  /** Whether the line starts as a comment does. */
  public boolean isMarked() {
    return size > 0
        && length(0) > 0
        && switch (chars[0]) {
          case '#', '%', '!', '`' -> true;
          case '/' -> length(0) > 1 && chars[1] == '/';
          default -> false;
        };
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (int i = 0, count = filled(); i < count; i++) {
      texts.add(text(i));
    }
    return texts;
  }

  private int length(int column) {
    return bounds[column + 1] - 1 - bounds[column];
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String text(int column) {
    return column < size ? new String(chars, bounds[column], length(column)) : "";
  }

  @Override
  public boolean holds(int column, String text) {
    if (column >= size) {
      return text.isEmpty();
    }
    int from = bounds[column];
    if (length(column) != text.length()) {
      return false;
    }
    for (int i = text.length() - 1; i >= 0; i--) {
      if (chars[from + i] != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double number(int column, Numbers numbers) throws BadCell {
    return column < size
        ? numbers.parse(chars, bounds[column], bounds[column + 1] - 1)
        : Double.NaN;
  }

  @Override
  public String place() {
    return file + ", line " + line;
  }

  @Override
  public String fallbackId() {
    return baseName(file) + ":" + line;
  }

  public static String baseName(String path) {
    return path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  }
}
