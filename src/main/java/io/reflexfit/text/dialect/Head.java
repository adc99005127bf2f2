package io.reflexfit.text.dialect;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.text.cell.Cells;
import java.io.CharArrayWriter;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first lines of a file, split in whichever way is asked for. */
@Internal
public final class Head {
  /** The header must lie within this many lines. */
  static final int MOST_LINES = 2000;

  private static final int ENOUGH_CHARS = 1 << 17;
  private static final int LEAST_LINES = 4;
  private static final int ROWS_COMPARED = 20;
  private static final Pattern COMMENT_MARK = Pattern.compile("^(#+|%+|!|//)\\s*");

  /** A row: its cells up to the last that is not blank, and the count with the blank ones. */
  @Internal
  public record Line(long number, List<String> cells, int size, boolean marked) {
    public static Line of(TextRow row) {
      return new Line(row.line(), row.texts(), row.size(), row.isMarked());
    }

    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** The cells as the names of columns, for which a header may be written as a comment. */
    public List<String> names(Separator separator) {
      List<String> names = new ArrayList<>(cells);
      if (marked) {
        names.set(0, COMMENT_MARK.matcher(names.get(0)).replaceFirst(""));
        if (separator.isAligned() && names.get(0).isEmpty()) {
          names.remove(0);
        }
      }
      return names;
    }
  }

  private final String file;
  private final String text;
  private final Map<Separator, Split> splits = new EnumMap<>(Separator.class);

  /** The lines that have been split so far, and the reader of the rest. */
  private static final class Split {
    private final List<Line> lines = new ArrayList<>();
    private final Rows rest;
    private boolean ended;

    Split(Rows rows) {
      rest = rows;
    }

    boolean reaches(int index) {
      try {
        while (lines.size() <= index && !ended) {
          ended = !rest.advance();
          if (!ended) {
            lines.add(Line.of(rest.row()));
          }
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      return index < lines.size();
    }
  }

  private Head(String file, String text) {
    this.file = file;
    this.text = text;
  }

  public static Head read(String file, Decoding decoding) throws IOException {
    Lines lines = new Lines(decoding);
    CharArrayWriter read = new CharArrayWriter(ENOUGH_CHARS + (1 << 12));
    while (lines.number() < MOST_LINES
        && (read.size() < ENOUGH_CHARS || lines.number() < LEAST_LINES)
        && lines.advance()) {
      read.write(lines.chars(), lines.start(), lines.end() - lines.start());
      read.write('\n');
    }
    String text = read.toString();
    if (text.chars().allMatch(c -> Cells.isPadding((char) c))) {
      String cause = decoding.damage() == null ? "the file is empty" : decoding.damage();
      throw new InvalidInputException(
          lines.hitLimit()
              ? "%s, line %d: %s.".formatted(file, lines.number() + 1, Lines.limitMessage())
              : file + ": " + cause + ".");
    }
    return new Head(file, text);
  }

  /** Those of the separators that occur at all, or else the first. */
  public List<Separator> possible(List<Separator> separators) {
    List<Separator> occurring =
        separators.stream().filter(separator -> text.indexOf(separator.character) >= 0).toList();
    return occurring.isEmpty() ? separators.subList(0, 1) : occurring;
  }

  public List<Line> lines(Separator separator) throws IOException {
    return leading(separator).toList();
  }

  /** The same, split only as far as they are taken: a plain header needs a few of them. */
  public Stream<Line> leading(Separator separator) throws IOException {
    Split split = splits.get(separator);
    if (split == null) {
      split = new Split(new Rows(file, new StringReader(text), separator));
      splits.put(separator, split);
    }
    return IntStream.iterate(0, split::reaches, index -> index + 1).mapToObj(split.lines::get);
  }

  /** The first rows after a preamble, comments aside. */
  public List<Line> after(long line, Separator separator) throws IOException {
    return leading(separator)
        .filter(row -> row.number() > line && !row.marked())
        .limit(ROWS_COMPARED)
        .toList();
  }

  /** The first rows below a header, comments aside. */
  public List<Line> below(long headerLine, Separator separator) throws IOException {
    return below(headerLine, separator, line -> !line.marked());
  }

  public List<Line> below(long headerLine, Separator separator, Predicate<Line> wanted)
      throws IOException {
    if (!separator.isAligned()) {
      return leading(separator)
          .filter(line -> line.number() > headerLine && wanted.test(line))
          .limit(ROWS_COMPARED)
          .toList();
    }
    List<Line> below = new ArrayList<>();
    Rows rows = Rows.below(headerLine, file, new StringReader(text), separator);
    while (below.size() < ROWS_COMPARED && rows.advance()) {
      Line line = Line.of(rows.row());
      if (wanted.test(line)) {
        below.add(line);
      }
    }
    return below;
  }

  /** Whether at least half of the rows have as many cells as a header of this width. */
  public static boolean agree(List<Line> rows, int width) {
    long agreeing =
        rows.stream().filter(r -> r.size() >= width && r.cells().size() <= width).count();
    return agreeing > 0 && 2 * agreeing >= rows.size();
  }

  /** The lines above a header. */
  public List<String> above(long headerLine) {
    return text.lines().limit(Math.max(0, headerLine - 1)).toList();
  }
}
