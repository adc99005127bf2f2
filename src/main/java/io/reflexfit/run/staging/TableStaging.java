package io.reflexfit.run.staging;

import io.reflexfit.input.Fingerprint;
import io.reflexfit.input.Period;
import io.reflexfit.problem.Observation;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Reads a table into blocks, in one pass over its partitions. */
final class TableStaging {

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
      Tasks tasks,
      RowSource rows,
      Source source,
      List<Period> wanted,
      Sorting sorting,
      InputFormat format) {
    List<String> used =
        List.copyOf(
            Assembler.of(format, source.name(), rows.columns(), ObservationSink.of(unused -> {}))
                .usedColumns());
    List<Result> results = new ArrayList<>();
    rows.<Result>scan(
        used,
        tasks.step(
            (site, partition) -> {
              try (StagingSink sink = new StagingSink(site, sorting)) {
                long[] sums = {0, 0, Long.MIN_VALUE};
                ObservationSink inlet = fingerprinting(sink, source, wanted, sums);
                long cells =
                    assemble(partition, Assembler.of(site.format(), source.name(), used, inlet));
                return new Result(sink.finish(), sums[0], sums[1], cells, sums[2]);
              }
            }),
        results::add);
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
  private static long assemble(Iterator<RowBatch> rows, Assembler assembler) {
    long fingerprint = 0;
    while (rows.hasNext()) {
      RowBatch batch = rows.next();
      fingerprint += Fingerprint.of(batch);
      assembler.add(batch);
    }
    assembler.finish();
    return fingerprint;
  }
}
