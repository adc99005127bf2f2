package io.reflexfit.cli;

import io.reflexfit.input.InputFile;
import io.reflexfit.input.ParquetRows;
import io.reflexfit.run.staging.RowSource;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.ThreadRunner;
import io.reflexfit.storage.Folder;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.RowBatch;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** A pandas frame that Python has written as Parquet, with a partition for each row group. */
final class FrameFile implements RowSource {
  private final InputFile file;
  private final Configuration hadoop;
  private final InputFormat format;
  private final List<String> columns;
  private final List<Long> groups;
  private final List<String> idColumns;

  /** Refuses a frame that lacks a column. */
  FrameFile(String location, InputFormat format, Configuration hadoop) throws IOException {
    this.file = InputFile.at(location, hadoop).orElseThrow();
    this.hadoop = hadoop;
    this.format = format;
    try (ParquetRows rows = ParquetRows.of(file, hadoop)) {
      columns = rows.columnsFor(format);
      groups = rows.groupStarts();
      idColumns =
          Assembler.of(format, "The DataFrame", columns, ObservationSink.of(unused -> {}))
              .idColumns()
              .stream()
              .flatMap(column -> storedAs(column, rows))
              .toList();
    }
  }

  /** Whether its curves lie in columns, though the settings do not say so. */
  static boolean holdsColumns(String location, InputFormat format, Configuration hadoop)
      throws IOException {
    try (ParquetRows rows = ParquetRows.of(InputFile.at(location, hadoop).orElseThrow(), hadoop)) {
      return rows.holdsCurvesInColumns(format);
    }
  }

  /** The frame's own columns that make up an id. */
  List<String> idColumns() {
    return idColumns;
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public <O> void scan(
      List<String> wanted, TaskRunner.Step<Iterator<RowBatch>, O> step, Consumer<O> onResult) {
    new ThreadRunner()
        .<Long, O>run(
            groups,
            start -> Folder.io(() -> scanGroup(start, wanted, step)),
            (start, result) -> onResult.accept(result));
  }

  /** An index that only counts the rows has no stored column, and goes by the empty name. */
  private static Stream<String> storedAs(String column, ParquetRows rows) {
    return rows.storedAs(column).isEmpty() ? Stream.of("") : rows.storedAs(column).stream();
  }

  private <O> O scanGroup(
      long start, List<String> wanted, TaskRunner.Step<Iterator<RowBatch>, O> step)
      throws IOException {
    try (ParquetRows rows = ParquetRows.of(file, hadoop, start)) {
      rows.columnsFor(format);
      return step.apply(rows.batches(wanted));
    }
  }
}
