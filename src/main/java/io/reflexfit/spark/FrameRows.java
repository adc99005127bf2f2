package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.input.BinaryText;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.staging.RowSource;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.text.RowBatch;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** A DataFrame as a job's input. */
@Internal
public final class FrameRows implements RowSource {
  private final Dataset<Row> rows;

  FrameRows(Dataset<Row> rows) {
    this.rows = rows;
  }

  /** See {@link Input#table}. */
  public static Input input(String name, Supplier<Dataset<Row>> rows) {
    return Input.table(name, () -> new FrameRows(rows.get()));
  }

  static Column column(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  @Override
  public List<String> columns() {
    return List.of(rows.columns());
  }

  @Override
  public <O> void scan(
      List<String> columns, TaskRunner.Step<Iterator<RowBatch>, O> step, Consumer<O> onResult) {
    Dataset<Row> selected =
        rows.select(columns.stream().map(FrameRows::column).toArray(Column[]::new));
    int width = columns.size();
    SparkRunner.of(rows.sparkSession())
        .runOver(
            selected
                .javaRDD()
                .map(FrameRows::cells)
                .mapPartitions(cells -> RowBatch.ofRows(cells, width)),
            step,
            (partition, result) -> onResult.accept(result));
  }

  /** Spark's values as an {@link io.reflexfit.text.Assembler} takes them. */
  static Object[] cells(Row row) {
    Object[] cells = new Object[row.size()];
    for (int i = 0; i < cells.length; i++) {
      Object value = row.get(i);
      if (value instanceof scala.collection.Seq) {
        cells[i] = row.getList(i); // the one way to an array that Scala 2.12 and 2.13 share
      } else if (value instanceof Vector vector) {
        cells[i] = vector.toArray();
      } else {
        cells[i] = value instanceof byte[] bytes ? BinaryText.ofBinary(bytes) : value;
      }
    }
    return cells;
  }
}
