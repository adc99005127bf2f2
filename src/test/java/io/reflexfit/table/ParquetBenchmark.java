package io.reflexfit.table;

import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.storage.Buffer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** A radar day's {@code profiles}, through our writer and through parquet-java's with Snappy. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
public class ParquetBenchmark {
  private ColumnTable table;

  @Setup
  public void fitADay() {
    Simulator simulator = new Simulator(1, true);
    List<Fit> fits =
        Fitter.of(simulator.radar())
            .fit(simulator.day(0).stream().map(Simulator.Sounding::observation).toList());
    TableLayout layout =
        TableLayout.of(
            Engine.of(Engine.resolve(simulator.radar())).schema(), List.of(), true, false);
    table =
        Tables.of(
            TableLayout.PROFILES, layout, fits.stream().map(fit -> new FitRow(fit, "")).toList());
  }

  @Benchmark
  public long ours() throws IOException {
    FSDataOutputStream out = new FSDataOutputStream(OutputStream.nullOutputStream(), null);
    ParquetOutput.write(table, out);
    return out.getPos();
  }

  @Benchmark
  public long library() throws IOException {
    FSDataOutputStream out = new FSDataOutputStream(OutputStream.nullOutputStream(), null);
    withLibrary(table, out);
    return out.getPos();
  }

  /** At its fastest: no dictionary is tried for fitted numbers. */
  static void withLibrary(ColumnTable table, FSDataOutputStream out) throws IOException {
    Builder builder =
        new Builder(table, out)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withValidation(false);
    table.columns().stream()
        .filter(ColumnTable.Numbers.class::isInstance)
        .forEach(column -> builder.withDictionaryEncoding(column.name(), false));
    try (ParquetWriter<Integer> writer = builder.build()) {
      for (int fit = 0; fit < table.rowsOfFit().length; fit++) {
        Integer owner = fit;
        for (int row = 0; row < table.rowsOfFit()[fit]; row++) {
          writer.write(owner);
        }
      }
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Integer, Builder> {
    private final ColumnTable table;

    Builder(ColumnTable table, FSDataOutputStream out) {
      super(new ParquetOutput.Opened(out));
      this.table = table;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5's Parquet has no other
    protected WriteSupport<Integer> getWriteSupport(Configuration unused) {
      return new NextRow(table);
    }
  }

  /** Writes the next row, given the fit that it belongs to. */
  private static final class NextRow extends WriteSupport<Integer> {
    private final ColumnTable table;
    private final double[][] numbers;
    private final Binary[][] texts;
    private RecordConsumer out;
    private int row;

    NextRow(ColumnTable table) {
      this.table = table;
      numbers = new double[table.columns().size()][];
      texts = new Binary[numbers.length][];
      for (int i = 0; i < numbers.length; i++) {
        if (table.columns().get(i) instanceof ColumnTable.Numbers column) {
          Buffer flat = new Buffer();
          Stream.of(column.chunks()).forEach(flat::putDoubles);
          numbers[i] = Buffer.doubles(Buffer.reading(flat.array()), table.rows());
        } else if (table.columns().get(i) instanceof ColumnTable.Texts column) {
          texts[i] = Stream.of(column.values()).map(Binary::fromString).toArray(Binary[]::new);
        }
      }
    }

    @Override
    @SuppressWarnings("deprecation") // as above
    public WriteContext init(Configuration unused) {
      return new WriteContext(
          new MessageType(
              "reflexfit", table.columns().stream().map(ParquetOutput::typeOf).toList()),
          Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      out = consumer;
    }

    @Override
    public void write(Integer fit) {
      out.startMessage();
      for (int i = 0; i < numbers.length; i++) {
        ColumnTable.Column column = table.columns().get(i);
        if (numbers[i] == null || !Double.isNaN(numbers[i][row])) {
          out.startField(column.name(), i);
          add(column, i, fit);
          out.endField(column.name(), i);
        }
      }
      out.endMessage();
      row++;
    }

    private void add(ColumnTable.Column column, int index, int fit) {
      if (column instanceof ColumnTable.Numbers own) {
        switch (own.kind()) {
          case FLOAT -> out.addFloat((float) numbers[index][row]);
          case DOUBLE -> out.addDouble(numbers[index][row]);
          case WHOLE -> out.addLong((long) numbers[index][row]);
        }
      } else if (column instanceof ColumnTable.Moments times) {
        out.addLong(times.values()[fit]);
      } else if (column instanceof ColumnTable.Cycle cycle) {
        out.addDouble(cycle.values()[row % cycle.values().length]);
      } else {
        out.addBinary(texts[index][fit]);
      }
    }
  }
}
