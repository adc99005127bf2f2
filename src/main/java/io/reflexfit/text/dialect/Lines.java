package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/** Steps through lines with any ending, in one reused buffer. */
@Internal
public final class Lines {
  static final int LONGEST = 16_000_000;

  /** How far a quoted cell may run on past the end of its line. */
  private static final int QUOTE_REACH = 1 << 16;

  private final Reader in;
  private char[] chars = new char[1 << 12];
  private int start;
  private int end;
  private int next;
  private int limit;
  private long number;
  private boolean terminated;
  private boolean tooLong;

  public Lines(Reader in) {
    this.in = in;
  }

  /** Moves to the next line. False at the end of the text, or at a line beyond the limit. */
  public boolean advance() throws IOException {
    int length = 0;
    do {
      int i = next + length;
      while (i < limit && (chars[i] > '\r' || (chars[i] != '\n' && chars[i] != '\r'))) {
        i++;
      }
      length = i - next;
      terminated = i < limit;
      tooLong = length > LONGEST;
    } while (!terminated && !tooLong && fill());
    if (tooLong || (!terminated && length == 0)) {
      return false;
    }
    boolean pair = terminated && peek(length) == '\r' && peek(length + 1) == '\n';
    start = next;
    end = start + length;
    next = end + (pair ? 2 : terminated ? 1 : 0);
    number++;
    return true;
  }

  /**
   * Whether a quote left open on this line is properly closed further on. If not, the line was cut
   * off, and must not swallow those that follow. The current line's characters are lost.
   */
  boolean quoteClosesLater(char separator) throws IOException {
    for (int i = 0; i < QUOTE_REACH && peek(i) >= 0; i++) {
      if (peek(i) == '"') {
        int after = peek(++i);
        if (after != '"') {
          return after < 0 || after == separator || after == '\n' || after == '\r';
        }
      }
    }
    return false;
  }

  private int peek(int ahead) throws IOException {
    while (next + ahead >= limit) {
      if (!fill()) {
        return -1;
      }
    }
    return chars[next + ahead];
  }

  private boolean fill() throws IOException {
    if (next > 0) {
      System.arraycopy(chars, next, chars, 0, limit - next);
      limit -= next;
      next = 0;
    }
    if (limit > chars.length / 2 && chars.length <= 2 * LONGEST) {
      chars = Arrays.copyOf(chars, 2 * chars.length);
    }
    int count = in.read(chars, limit, chars.length - limit);
    limit += Math.max(count, 0);
    return count >= 0;
  }

  public char[] chars() {
    return chars;
  }

  public int start() {
    return start;
  }

  public int end() {
    return end;
  }

  public long number() {
    return number;
  }

  boolean isTerminated() {
    return terminated;
  }

  /** Whether the text was given up because the line after {@link #number} is too long. */
  public boolean hitLimit() {
    return tooLong;
  }

  public static String limitMessage() {
    return "the line is longer than the limit of " + LONGEST / 1_000_000 + " million characters";
  }
}
