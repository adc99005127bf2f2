package io.reflexfit.spark;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.task.Messages;
import io.reflexfit.table.TableLayout;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.ObservationSink;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** The body of the function. An answer depends on its row alone. */
final class RowFitter implements Serializable {
  static final String NO_ARRAYS =
      "A row must hold a whole curve, in arrays. Gather long rows with collect_list, or use fit.";
  private static final long serialVersionUID = 1L;

  /** As bytes, because Kryo cannot ship records. */
  private final byte[] shipment;

  private final String table;
  private transient @Nullable Unpacked unpacked;

  RowFitter(Shipment shipment, String table) {
    this.shipment = Messages.encode(shipment);
    this.table = table;
  }

  static ObservationSink sink(Consumer<Observation> wholes, Consumer<Observation> pieces) {
    return new ObservationSink() {
      @Override
      public void whole(Observation observation) {
        wholes.accept(observation);
      }

      @Override
      public void piece(Observation observation) {
        pieces.accept(observation);
      }
    };
  }

  /** A row of {@code fits}, or a list of another table's rows. */
  synchronized Object fit(Row arguments) {
    if (unpacked == null) {
      unpacked = new Unpacked(Messages.decode(shipment));
      TaskContext task = TaskContext.get();
      if (task != null) { // else the optimiser is working out a constant on the driver
        task.addTaskCompletionListener((TaskCompletionListener) ended -> putAway());
      }
    }
    return unpacked.fit(arguments);
  }

  private synchronized void putAway() {
    requireNonNull(unpacked).frozen.close();
    unpacked = null;
  }

  private final class Unpacked {
    private final FrozenBench frozen;
    private final Assembler assembler;
    private final int width;
    private final boolean named;
    private final List<Observation> read = new ArrayList<>();
    private Object[] lastCells = {};
    private @Nullable Object lastAnswer;

    Unpacked(Shipment shipment) {
      frozen = new FrozenBench(shipment, lessons -> {});
      assembler =
          shipment.assembler(
              frozen.bench(),
              sink(
                  read::add,
                  piece -> read.add(piece.withDefect(piece.defect().orElse(NO_ARRAYS)))));
      width = shipment.columns().size();
      named = !assembler.keyColumns().isEmpty();
    }

    Object fit(Row arguments) {
      if (arguments.size() != width) {
        throw new InvalidInputException(
            "The function takes %d arguments, not %d.".formatted(width, arguments.size()));
      }
      Object[] cells = FrameRows.cells(arguments);
      // Spark calls the function once for a filter on its result, and again for the result.
      if (lastAnswer == null || !Arrays.deepEquals(cells, lastCells)) {
        read.clear();
        assembler.add(cells);
        assembler.finish();
        List<Row> rows = frozen.rows(table, frozen.fit(read.subList(0, 1)));
        rows = named ? rows : rows.stream().map(Unpacked::withoutId).toList();
        lastAnswer = table.equals(TableLayout.FITS) ? rows.get(0) : rows;
        lastCells = cells;
      }
      return lastAnswer;
    }

    private static Row withoutId(Row row) {
      Object[] cells = new Object[row.size()];
      Arrays.setAll(cells, i -> i == 0 ? null : row.get(i));
      return RowFactory.create(cells);
    }
  }
}
