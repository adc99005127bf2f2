package io.reflexfit.table;

import io.reflexfit.storage.Buffer;
import java.io.IOException;
import java.util.Map;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/**
 * Writes a table as one Parquet row group, with one page a column. Nothing is compressed: what
 * repeats is run-length encoded already, and fitted numbers hardly shrink. It uses only calls that
 * Parquet 1.13 (Spark 3.5) and 1.16 (Spark 4.1) share.
 *
 * <p>It stands in for parquet-java's own writer, which takes a row at a time and is several times
 * slower. See docs/performance.md.
 */
final class ParquetOutput {
  private static final int INDEX_TEXT_LENGTH = 64;

  private ParquetOutput() {}

  static void write(ColumnTable table, FSDataOutputStream out) throws IOException {
    MessageType schema =
        new MessageType("reflexfit", table.columns().stream().map(ParquetOutput::typeOf).toList());
    ParquetFileWriter file =
        new ParquetFileWriter(
            new Opened(out),
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            Long.MAX_VALUE,
            0,
            INDEX_TEXT_LENGTH,
            Integer.MAX_VALUE,
            false);
    file.start();
    int rows = table.rows();
    if (rows > 0) {
      file.startBlock(rows);
      ParquetPage page = new ParquetPage(table.rowsOfFit(), rows);
      for (int i = 0; i < table.columns().size(); i++) {
        ColumnDescriptor column = schema.getColumns().get(i);
        page.encode(table.columns().get(i), column.getPrimitiveType());
        file.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
        write(page, rows, file);
        file.endColumn();
      }
      file.endBlock();
    }
    file.end(Map.of());
  }

  private static void write(ParquetPage page, int rows, ParquetFileWriter file) throws IOException {
    boolean coded = page.dictionarySize() > 0;
    if (coded) {
      file.writeDictionaryPage(
          new DictionaryPage(bytesOf(page.dictionary), page.dictionarySize(), Encoding.PLAIN));
    }
    BytesInput bytes = BytesInput.concat(bytesOf(page.levels), bytesOf(page.values));
    file.writeDataPage(
        rows,
        Math.toIntExact(bytes.size()),
        bytes,
        page.statistics(),
        rows,
        Encoding.RLE,
        Encoding.RLE,
        coded ? Encoding.RLE_DICTIONARY : Encoding.PLAIN);
  }

  private static BytesInput bytesOf(Buffer buffer) {
    return BytesInput.from(buffer.array(), 0, buffer.size());
  }

  static Type typeOf(ColumnTable.Column column) {
    if (column instanceof ColumnTable.Texts) {
      return Types.required(PrimitiveTypeName.BINARY)
          .as(LogicalTypeAnnotation.stringType())
          .named(column.name());
    }
    if (column instanceof ColumnTable.Moments) {
      return Types.optional(PrimitiveTypeName.INT64)
          .as(LogicalTypeAnnotation.timestampType(true, LogicalTypeAnnotation.TimeUnit.MICROS))
          .named(column.name());
    }
    if (column instanceof ColumnTable.Numbers numbers) {
      PrimitiveTypeName stored =
          switch (numbers.kind()) {
            case DOUBLE -> PrimitiveTypeName.DOUBLE;
            case FLOAT -> PrimitiveTypeName.FLOAT;
            case WHOLE -> PrimitiveTypeName.INT64;
          };
      return Types.optional(stored).named(column.name());
    }
    return Types.required(PrimitiveTypeName.DOUBLE).named(column.name());
  }

  /** A stream that its opener closes. */
  record Opened(FSDataOutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return new DelegatingPositionOutputStream(out) {
        @Override
        public long getPos() {
          return out.getPos();
        }

        @Override
        public void close() {}
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
