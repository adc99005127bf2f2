package io.reflexfit.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.InvalidInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** A sheet as tab-separated text, made a row at a time. A line's number is its row's. */
final class SheetText implements TextFile.Source {
  private static final int MOST_ROWS = 1 << 20;
  private static final int ROWS_MEASURED = 2000;
  private static final int NUMBERS_OF_A_TABLE = 10;
  private static final int EXCEL_DIGITS = 15;
  private static final Pattern NO_FIELDS =
      Pattern.compile("\"[^\"]*\"|\\\\.|[_*].|\\[(?![hms]+]).*?]|general");
  private static final Pattern BREAKS = Pattern.compile("[\\t\\r\\n]+");

  private enum Shown {
    NUMBER,
    DATE,
    ELAPSED
  }

  private final String name;
  private final Sheet sheet;
  private final Map<String, Shown> formats = new HashMap<>();
  private int width = -1;
  private int numbers;

  SheetText(String name, Sheet sheet) {
    this.name = name;
    this.sheet = sheet;
  }

  boolean hasNumbers() {
    return numbers >= NUMBERS_OF_A_TABLE;
  }

  @Override
  public InputStream open() {
    try {
      if (width < 0) {
        try (Stream<Row> rows = sheet.openStream()) {
          width = rows.limit(ROWS_MEASURED).mapToInt(this::measure).max().orElse(0);
        }
      }
      Stream<Row> rows = sheet.openStream();
      return new SequenceInputStream(new RowBytes(rows.iterator())) {
        @Override
        public void close() {
          rows.close(); // the inherited way would make every line that is left
        }
      };
    } catch (IOException | RuntimeException e) {
      throw unreadable(name, e);
    }
  }

  /** The workbook is in memory, so any failure is of its content. */
  static InvalidInputException unreadable(String name, Exception cause) {
    return cause instanceof InvalidInputException known
        ? known
        : new InvalidInputException(
            name + " cannot be read as an Excel workbook: " + cause.getMessage(), cause);
  }

  private int measure(Row row) {
    int filled = 0;
    for (Cell cell : row) {
      if (cell != null && cell.getValue() != null) {
        filled = cell.getColumnIndex() + 1;
        numbers += cell.getValue() instanceof BigDecimal ? 1 : 0;
      }
    }
    return filled;
  }

  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
  private final class RowBytes implements Enumeration<InputStream> {
    private final Iterator<Row> rows;
    private int line;

    RowBytes(Iterator<Row> rows) {
      this.rows = rows;
    }

    @Override
    public boolean hasMoreElements() {
      try {
        return rows.hasNext();
      } catch (RuntimeException e) {
        throw unreadable(name, e);
      }
    }

    @Override
    public InputStream nextElement() {
      Row row = rows.next();
      int gap = Math.max(0, Math.min(row.getRowNum(), MOST_ROWS) - line - 1);
      line += gap + 1;
      StringJoiner cells = new StringJoiner("\t", "\n".repeat(gap), "\n");
      for (int i = 0; i < Math.max(width, row.getCellCount()); i++) {
        cells.add(row.hasCell(i) ? text(row.getCell(i)) : "");
      }
      return new ByteArrayInputStream(cells.toString().getBytes(UTF_8));
    }
  }

  private String text(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      String text =
          BREAKS.matcher(Objects.requireNonNullElse(cell.getRawValue(), "")).replaceAll(" ");
      return text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
    String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
    Shown shown = formats.computeIfAbsent(format, SheetText::shown);
    double days = number.doubleValue();
    if (shown == Shown.DATE && days >= 0 && days < 3e6) {
      return cell.asDate().toString().replaceFirst("T00:00$", "");
    }
    if (shown == Shown.ELAPSED) {
      Duration time = Duration.ofMillis(Math.round(Math.abs(days) * 86_400_000));
      return String.format(
              Locale.ROOT,
              "%s%d:%02d:%02d.%03d",
              days < 0 ? "-" : "",
              time.toHours(),
              time.toMinutesPart(),
              time.toSecondsPart(),
              time.toMillisPart())
          .replace(".000", "");
    }
    // Excel stores 0.07 as 7.0000000000000007E-2, which as a heading would be an id.
    boolean noisy =
        number.precision() > EXCEL_DIGITS && number.scale() > 0 && Double.isFinite(days);
    return noisy ? BigDecimal.valueOf(days).toString() : number.toString();
  }

  private static Shown shown(String format) {
    String fields = NO_FIELDS.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
    if (fields.contains("y") || fields.contains("d")) {
      return Shown.DATE;
    }
    return fields.contains("h") || fields.contains("s") ? Shown.ELAPSED : Shown.NUMBER;
  }
}
