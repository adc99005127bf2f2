package io.reflexfit.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.reflexfit.input.Period;
import io.reflexfit.text.cell.Cells;
import io.reflexfit.text.time.Times;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/** Writes a table as UTF-8 CSV with a header. No text in it can become a spreadsheet's formula. */
final class CsvOutput {
  /** Gives a column's cells in turn. */
  private interface Cursor {
    String next(int fit, boolean firstOfFit);
  }

  private CsvOutput() {}

  static void write(ColumnTable table, OutputStream out) throws IOException {
    Cursor[] cursors = table.columns().stream().map(CsvOutput::cursor).toArray(Cursor[]::new);
    String[] cells = new String[cursors.length];
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out, UTF_8)) {
      csv.writeRecord(table.columns().stream().map(column -> Cells.inert(column.name())).toList());
      for (int fit = 0; fit < table.rowsOfFit().length; fit++) {
        for (int row = 0; row < table.rowsOfFit()[fit]; row++) {
          for (int i = 0; i < cells.length; i++) {
            cells[i] = cursors[i].next(fit, row == 0);
          }
          csv.writeRecord(cells);
        }
      }
    }
  }

  private static Cursor cursor(ColumnTable.Column column) {
    if (column instanceof ColumnTable.Texts texts) {
      return repeating(fit -> Cells.inert(texts.values()[fit]));
    }
    if (column instanceof ColumnTable.Moments moments) {
      long[] times = moments.values();
      return repeating(
          fit -> times[fit] == Period.UNTIMED ? "" : Times.format(Period.instant(times[fit])));
    }
    if (column instanceof ColumnTable.Cycle cycle) {
      List<String> cells =
          Arrays.stream(cycle.values()).mapToObj(v -> cell(v, ColumnTable.Kind.DOUBLE)).toList();
      int[] row = {0};
      return (fit, first) -> cells.get(row[0]++ % cells.size());
    }
    ColumnTable.Numbers numbers = (ColumnTable.Numbers) column;
    return new Cursor() {
      private int chunk;
      private int index;

      @Override
      public String next(int fit, boolean firstOfFit) {
        while (index == numbers.chunks()[chunk].length) {
          chunk++;
          index = 0;
        }
        return cell(numbers.chunks()[chunk][index++], numbers.kind());
      }
    };
  }

  private static Cursor repeating(IntFunction<String> ofFit) {
    String[] current = {""};
    return (fit, first) -> {
      current[0] = first ? ofFit.apply(fit) : current[0];
      return current[0];
    };
  }

  /** The shortest digits that read back exactly. Java 17's own are slower, and at times longer. */
  static String cell(double value, ColumnTable.Kind kind) {
    if (Double.isNaN(value)) {
      return "";
    }
    return switch (kind) {
      case WHOLE -> Long.toString((long) value);
      case FLOAT -> NumberOutput.toString((float) value, true);
      case DOUBLE -> NumberOutput.toString(value, true);
    };
  }
}
