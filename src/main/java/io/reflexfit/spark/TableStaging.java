package io.reflexfit.spark;

import io.reflexfit.problem.Observation;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.StructField;

/** Reads a DataFrame into blocks, in one pass over its partitions. */
final class TableStaging {
  private static final ObservationSink NOWHERE =
      new ObservationSink() {
        @Override
        public void whole(Observation observation) {}

        @Override
        public void piece(Observation observation) {}
      };

  /**
   * What was read.
   *
   * @param before the fingerprint of the rows at times that the run had read already
   * @param taken that of the rows in the blocks
   * @param rows that of every row's cells, whatever its time
   * @param latest the last time in the blocks, if any has one
   */
  record Result(List<Block> blocks, long before, long taken, long rows, long latest)
      implements Serializable {}

  private TableStaging() {}

  static Result read(
      Cluster cluster,
      Dataset<Row> rows,
      Source source,
      List<Period> wanted,
      Sorting sorting,
      InputFormat format) {
    List<String> used =
        List.copyOf(
            Assembler.of(format, source.name(), List.of(rows.columns()), NOWHERE).usedColumns());
    Dataset<Row> selected =
        rows.select(
            used.stream()
                .map(n -> functions.col("`" + n.replace("`", "``") + "`"))
                .toArray(Column[]::new));
    StructField[] fields = selected.schema().fields();
    boolean[] arrays = new boolean[fields.length];
    for (int i = 0; i < arrays.length; i++) {
      arrays[i] = fields[i].dataType() instanceof ArrayType;
    }
    List<Result> results = new ArrayList<>();
    cluster.<Row, Result>runOver(
        selected.javaRDD(),
        (site, partition) -> {
          try (StagingSink sink = new StagingSink(site, sorting)) {
            long[] sums = {0, 0, Long.MIN_VALUE};
            ObservationSink inlet = fingerprinting(sink, source, wanted, sums);
            long cells =
                assemble(
                    partition, arrays, Assembler.of(site.format(), source.name(), used, inlet));
            return new Result(sink.finish(), sums[0], sums[1], cells, sums[2]);
          }
        },
        (partition, result) -> results.add(result));
    return new Result(
        results.stream().flatMap(result -> result.blocks().stream()).toList(),
        results.stream().mapToLong(Result::before).sum(),
        results.stream().mapToLong(Result::taken).sum(),
        results.stream().mapToLong(Result::rows).sum(),
        results.stream().mapToLong(Result::latest).max().orElse(Long.MIN_VALUE));
  }

  private static ObservationSink fingerprinting(
      StagingSink sink, Source source, List<Period> wanted, long[] sums) {
    return sink.new Inlet(source, wanted) {
      @Override
      void seen(Observation observation, boolean before, boolean taken) {
        if (before || taken) {
          sums[before ? 0 : 1] += Fingerprint.of(observation);
        }
        if (taken && observation.time().isPresent()) {
          sums[2] = Math.max(sums[2], Period.timeOf(observation));
        }
      }
    };
  }

  /** Returns the fingerprint of the rows. */
  private static long assemble(Iterator<Row> rows, boolean[] arrays, Assembler assembler) {
    Object[] cells = new Object[arrays.length];
    long fingerprint = 0;
    while (rows.hasNext()) {
      Row row = rows.next();
      for (int i = 0; i < cells.length; i++) {
        // getList is the one way to an array that Scala 2.12 and 2.13 share.
        cells[i] = arrays[i] && !row.isNullAt(i) ? row.getList(i) : row.get(i);
      }
      fingerprint += Fingerprint.ofCells(Arrays.asList(cells));
      assembler.add(cells);
    }
    assembler.finish();
    return fingerprint;
  }
}
