package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.staging.RowSource;
import io.reflexfit.run.task.TaskRunner;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;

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
      List<String> columns, TaskRunner.Step<Iterator<Object[]>, O> step, Consumer<O> onResult) {
    Dataset<Row> selected =
        rows.select(columns.stream().map(FrameRows::column).toArray(Column[]::new));
    boolean[] arrays = new boolean[columns.size()];
    for (int i = 0; i < arrays.length; i++) {
      arrays[i] = selected.schema().fields()[i].dataType() instanceof ArrayType;
    }
    SparkRunner.of(rows.sparkSession())
        .runOver(
            selected.javaRDD().map(row -> cells(row, arrays)),
            step,
            (partition, result) -> onResult.accept(result));
  }

  private static Object[] cells(Row row, boolean[] arrays) {
    Object[] cells = new Object[arrays.length];
    // getList is the one way to an array that Scala 2.12 and 2.13 share.
    Arrays.setAll(cells, i -> arrays[i] && !row.isNullAt(i) ? row.getList(i) : row.get(i));
    return cells;
  }
}
