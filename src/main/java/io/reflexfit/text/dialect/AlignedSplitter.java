package io.reflexfit.text.dialect;

import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Splits lines at runs of spaces. The header's positions show which cells a short line lacks. */
final class AlignedSplitter implements Splitter {
  private static final Pattern TIME_TAIL =
      Pattern.compile("(?i)\\d{1,2}:\\d\\d.*|[ap]m|utc?|gmt|z|[-+]\\d\\d:\\d\\d");

  private final int leastGap;
  private final Lines lines;
  private final TextRow row;

  /** The start and end of each word, from the start of the line. */
  private int[] spans = new int[64];

  private int words;
  private int[] header = new int[0];

  AlignedSplitter(int leastGap, Lines lines, TextRow row) {
    this.leastGap = leastGap;
    this.lines = lines;
    this.row = row;
  }

  @Override
  public void split() {
    findWords();
    int columns = header.length / 2;
    int found = words;
    if (columns > 0) {
      joinTimes(found);
      if (words < columns) {
        if (addByPosition(columns)) {
          return;
        }
        row.begin(row.line(), row.isTerminated());
        findWords();
        joinTimes(Math.max(0, found - columns));
      }
    }
    for (int word = 0; word < words; word++) {
      add(word);
    }
  }

  @Override
  public void noteHeader() {
    boolean marker = words > 0 && row.isMarked() && row.text(0).matches("\\W+");
    header = Arrays.copyOfRange(spans, marker ? 2 : 0, 2 * words);
  }

  private void findWords() {
    int length = lines.end() - lines.start();
    words = 0;
    int i = 0;
    while (true) {
      while (i < length && isGap(i)) {
        i++;
      }
      if (i == length) {
        return;
      }
      int from = i;
      boolean quoted = at(i++) == '"';
      for (; i < length && (quoted || !endsWord(i, length)); i++) {
        quoted &= at(i) != '"';
      }
      if (header.length == 0 && words > 0 && isUnit(from, i)) {
        spans[2 * words - 1] = i;
        continue;
      }
      if (2 * words == spans.length) {
        spans = Arrays.copyOf(spans, 2 * spans.length);
      }
      spans[2 * words] = from;
      spans[2 * words++ + 1] = i;
    }
  }

  /** In a header, {@code Time (s)} is one heading. */
  private boolean isUnit(int from, int to) {
    return from - spans[2 * words - 1] == 1
        && Character.isLetterOrDigit(at(spans[2 * words - 1] - 1))
        && (at(from) == '(' || at(from) == '[')
        && CharBuffer.wrap(lines.chars(), lines.start() + from, to - from)
            .chars()
            .anyMatch(c -> Character.isLetter(c) || c == '%');
  }

  private boolean endsWord(int i, int length) {
    return isGap(i) && (leastGap == 1 || at(i) == '\t' || i + 1 == length || isGap(i + 1));
  }

  private boolean isGap(int i) {
    return at(i) <= ' ' || at(i) == '\ufeff';
  }

  private char at(int i) {
    return lines.chars()[lines.start() + i];
  }

  /** Under one heading, a date and its clock time are one cell. */
  private void joinTimes(int most) {
    int kept = 0;
    for (int word = 0; word < words; word++) {
      int from = spans[2 * word];
      int to = spans[2 * word + 1];
      if (kept == 0 || word - kept == most || !continuesTime(from, to)) {
        spans[2 * kept++] = from;
      }
      spans[2 * kept - 1] = to;
    }
    words = kept;
  }

  private boolean continuesTime(int from, int to) {
    // Nearly every word is a number, which this rules out faster than the pattern could.
    boolean possible = Character.isLetter(at(from));
    for (int i = from + 1; i < Math.min(to, from + 4); i++) {
      possible |= at(i) == ':';
    }
    return possible
        && TIME_TAIL
            .matcher(CharBuffer.wrap(lines.chars(), lines.start() + from, to - from))
            .matches();
  }

  /** Succeeds if each word shares an edge with a heading, and the line reaches the last one. */
  private boolean addByPosition(int columns) {
    if (lines.end() - lines.start() <= header[2 * columns - 2]) {
      return false;
    }
    int word = 0;
    for (int column = 0; column < columns; column++) {
      boolean under =
          word < words
              && (spans[2 * word] == header[2 * column]
                  || spans[2 * word + 1] == header[2 * column + 1]
                  || (column == 0 && spans[0] <= header[0]));
      if (under && (column == columns - 1 || spans[2 * word + 1] <= header[2 * column + 2])) {
        add(word++);
      } else {
        row.add(lines.chars(), 0, 0);
      }
    }
    return word == words;
  }

  private void add(int word) {
    int from = spans[2 * word];
    int to = spans[2 * word + 1];
    int quote = to - from > 1 && at(from) == '"' && at(to - 1) == '"' ? 1 : 0;
    row.add(lines.chars(), lines.start() + from + quote, lines.start() + to - quote);
  }
}
