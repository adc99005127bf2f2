package io.reflexfit.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.reflexfit.Internal;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Prediction;
import io.reflexfit.text.cell.Cells;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Writes predictions as CSV, with a row for each point of each. */
@Internal
public final class PredictionCsv {
  private final CsvWriter csv;
  private final double level;

  /** With the band at this level. */
  public PredictionCsv(Writer out, double level) {
    this.level = level;
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    csv.writeRecord(
        "id", "status", "channel", "x", "fitted", "fitted_err", "fitted_lo", "fitted_hi");
  }

  public void add(Fit fit, Prediction prediction) {
    double[][] numbers = {
      prediction.x(),
      prediction.fitted(),
      prediction.error(),
      prediction.lower(level),
      prediction.upper(level)
    };
    for (int i = 0; i < numbers[0].length; i++) {
      String channel = prediction.channels().isEmpty() ? "" : prediction.channels().get(i);
      List<String> cells =
          new ArrayList<>(
              List.of(Cells.inert(fit.id()), fit.status().label(), Cells.inert(channel)));
      for (double[] column : numbers) {
        cells.add(CsvOutput.cell(column[i], ColumnTable.Kind.DOUBLE));
      }
      csv.writeRecord(cells);
    }
  }

  /** Flushes the rows, and leaves the writer open. */
  public void finish() {
    try {
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
