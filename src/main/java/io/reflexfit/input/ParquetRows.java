package io.reflexfit.input;

import io.reflexfit.Internal;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** Reads a Parquet file row by row, without Spark SQL. */
@Internal
public final class ParquetRows implements AutoCloseable {
  private final ParquetFileReader reader;
  private final MessageType schema;
  private final String name;
  private final int first;
  private final int end;

  /** Opens a whole file. */
  public static ParquetRows of(InputFile file, Configuration hadoop) throws IOException {
    return new ParquetRows(file.bytes(), file.name(), hadoop, 0, file.length());
  }

  /** Opens the row groups that begin between these offsets, and has their stretch summed. */
  ParquetRows(FileBytes bytes, String name, Configuration hadoop, long from, long to)
      throws IOException {
    this.name = name;
    reader =
        ParquetFileReader.open(
            new Seekable(bytes, name), HadoopReadOptions.builder(hadoop).build());
    schema = reader.getFileMetaData().getSchema();
    first = groupsBefore(from);
    end = to >= bytes.length() ? reader.getRowGroups().size() : groupsBefore(to);

    bytes.sum(from == 0 ? 0 : start(first, bytes), start(end, bytes));
    for (int i = 0; i < first; i++) {
      reader.skipNextRowGroup();
    }
  }

  /** The columns that hold a plain value or a list of numbers. */
  public List<String> columns() {
    return schema.getFields().stream().filter(ParquetCells::readable).map(Type::getName).toList();
  }

  /** Gives each row's cells, in an array that is used again. A column that it lacks is null. */
  public void forEach(List<String> wanted, Consumer<Object[]> action) throws IOException {
    forEach(wanted, Map.of(), Long.MAX_VALUE, action);
  }

  /** Returns whether it came to the end before it had read {@code mostCells} cells. */
  boolean assemble(
      InputFormat format, Map<String, String> partition, ObservationSink sink, long mostCells)
      throws IOException {
    Map<String, String> constants = new LinkedHashMap<>(partition);
    constants.keySet().removeAll(columns());
    List<String> all = Stream.concat(columns().stream(), constants.keySet().stream()).toList();
    List<String> used = Assembler.of(format, name, all, sink).usedColumns();
    Assembler assembler = Assembler.of(format, name, used, sink);
    long cells = forEach(used, constants, mostCells, assembler::add);
    assembler.finish();
    return cells < mostCells;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private long forEach(
      List<String> wanted, Map<String, String> constants, long mostCells, Consumer<Object[]> action)
      throws IOException {
    List<Type> fields =
        schema.getFields().stream().filter(field -> wanted.contains(field.getName())).toList();
    MessageType requested = new MessageType(schema.getName(), fields);
    reader.setRequestedSchema(requested);
    ParquetCells cells = new ParquetCells(fields, wanted, constants);
    MessageColumnIO columns = new ColumnIOFactory().getColumnIO(requested, schema);
    long seen = 0;
    for (BlockMetaData group : reader.getRowGroups().subList(first, end)) {
      if (group.getRowCount() == 0 || seen >= mostCells) {
        reader.skipNextRowGroup();
        continue;
      }
      RecordReader<Object[]> rows = columns.getRecordReader(reader.readNextRowGroup(), cells);
      for (long left = group.getRowCount(); left > 0 && seen < mostCells; left--) {
        Object[] row = rows.read();
        for (Object cell : row) {
          seen += cell instanceof double[] list ? list.length : 1;
        }
        action.accept(row);
      }
    }
    return seen;
  }

  private int groupsBefore(long offset) {
    return (int)
        reader.getRowGroups().stream()
            .takeWhile(group -> offset > 0 && group.getStartingPos() < offset)
            .count();
  }

  private long start(int group, FileBytes bytes) {
    List<BlockMetaData> all = reader.getRowGroups();
    return group < all.size() ? all.get(group).getStartingPos() : bytes.length();
  }

  private record Seekable(FileBytes bytes, String name) implements org.apache.parquet.io.InputFile {
    @Override
    public long getLength() {
      return bytes.length();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      FileBytes.Cursor in = bytes.open();
      return new DelegatingSeekableInputStream(in) {
        @Override
        public long getPos() {
          return in.position();
        }

        @Override
        public void seek(long position) throws IOException {
          in.seek(position);
        }
      };
    }

    @Override
    public String toString() {
      return name.substring(name.lastIndexOf('/') + 1);
    }
  }
}
