package io.reflexfit.input;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.MessageColumnIO;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file row by row, without Spark SQL. */
@Internal
public final class ParquetRows implements AutoCloseable {
  private final ParquetFileReader reader;
  private final MessageType schema;
  private final String name;
  private final Configuration hadoop;
  private final PandasNotes notes;
  private final int first;
  private final int end;
  private StoredIndex.@Nullable Made made;

  /** Opens a whole file. */
  public static ParquetRows of(InputFile file, Configuration hadoop) throws IOException {
    return new ParquetRows(file.bytes(), file.name(), hadoop, 0, file.length());
  }

  /** Opens the one row group that begins here. */
  public static ParquetRows of(InputFile file, Configuration hadoop, long start)
      throws IOException {
    return new ParquetRows(file.bytes(), file.name(), hadoop, start, start + 1);
  }

  /** Opens the row groups that begin between these offsets, and has their stretch summed. */
  ParquetRows(FileBytes bytes, String name, Configuration hadoop, long from, long to)
      throws IOException {
    this.name = name;
    this.hadoop = hadoop;
    reader =
        ParquetFileReader.open(
            new Seekable(bytes, name), HadoopReadOptions.builder(hadoop).build());
    schema = reader.getFileMetaData().getSchema();
    notes =
        PandasNotes.parse(
            reader.getFileMetaData().getKeyValueMetaData().get("pandas"),
            columns(),
            reader.getRecordCount());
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
    List<String> used = Assembler.of(format, name, withIndex(format, all), sink).usedColumns();
    Assembler assembler = Assembler.of(format, name, used, sink);
    long cells = forEach(used, constants, mostCells, assembler::add);
    assembler.finish();
    return cells < mostCells;
  }

  /** The columns and, where the format needs it, a pandas index, which can be read from then on. */
  public List<String> columnsFor(InputFormat format) {
    return withIndex(format, columns());
  }

  /** The stored columns that a column is made of: itself, or an index's levels. */
  public List<String> storedAs(String column) {
    return made != null && made.name().equals(column) ? made.levels() : List.of(column);
  }

  /** Whether no other layout suits it, and its first column is an ordered axis. This reads it. */
  public boolean holdsCurvesInColumns(InputFormat format) throws IOException {
    StoredIndex index = new StoredIndex(notes, schema, format);
    StoredIndex.View view = index.axisFirst(columns());
    if (view.columns().size() < 2 || !index.suitsColumns(columns(), view.columns().get(0))) {
      return false;
    }
    if (view.made() != null) {
      return true;
    }
    DoubleStream.Builder cells = DoubleStream.builder();
    forEach(
        view.columns().subList(0, 1),
        row -> cells.add(row[0] instanceof Number number ? number.doubleValue() : Double.NaN));
    double[] x = cells.build().toArray();
    return x.length > 1
        && IntStream.range(1, x.length)
            .allMatch(i -> x[1] > x[0] ? x[i] > x[i - 1] : x[i] < x[i - 1]);
  }

  private List<String> withIndex(InputFormat format, List<String> columns) {
    StoredIndex.View view = new StoredIndex(notes, schema, format).view(columns);
    made = view.made();
    return view.columns();
  }

  /** Returns about how many cells it gave. */
  private long forEach(
      List<String> wanted, Map<String, String> constants, long mostCells, Consumer<Object[]> action)
      throws IOException {
    Cursor rows = new Cursor(wanted, constants);
    long seen = 0;
    while (seen < mostCells && rows.hasNext()) {
      Object[] row = rows.next();
      for (Object cell : row) {
        seen += cell instanceof double[] list ? list.length : 1;
      }
      action.accept(row);
    }
    return seen;
  }

  /** The rows of {@link #forEach}, for a reader that asks for each. */
  public Iterator<Object[]> iterator(List<String> wanted) {
    Cursor rows = new Cursor(wanted, Map.of());
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        try {
          return rows.hasNext();
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }

      @Override
      public Object[] next() {
        return rows.next();
      }
    };
  }

  /** Where each row group begins, for {@link #of(InputFile, Configuration, long)}. */
  public List<Long> groupStarts() {
    return reader.getRowGroups().stream().map(BlockMetaData::getStartingPos).toList();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  /** The one pass through its row groups. */
  private final class Cursor {
    private final StoredIndex.@Nullable Made index;
    private final int placeOfIndex;
    private final int width;
    private final ParquetCells cells;
    private final MessageColumnIO columns;
    private @Nullable RecordReader<Object[]> records;
    private int group = first;
    private long left;
    private long row;

    Cursor(List<String> wanted, Map<String, String> constants) {
      index = made != null && wanted.contains(made.name()) ? made : null;
      placeOfIndex = index == null ? -1 : wanted.indexOf(index.name());
      width = wanted.size();
      List<String> stored = new ArrayList<>(wanted);
      stored.addAll(index == null ? List.of() : index.levels());
      Set<String> names = new HashSet<>(stored);
      List<Type> fields =
          schema.getFields().stream().filter(field -> names.contains(field.getName())).toList();
      MessageType requested = new MessageType(schema.getName(), fields);
      requireCodecs(names);
      reader.setRequestedSchema(requested);
      cells = new ParquetCells(fields, stored, constants, notes);
      columns = new ColumnIOFactory().getColumnIO(requested, schema);
      row = reader.getRowGroups().stream().limit(first).mapToLong(BlockMetaData::getRowCount).sum();
    }

    boolean hasNext() throws IOException {
      while (left == 0 && group < end) {
        left = reader.getRowGroups().get(group++).getRowCount();
        if (left == 0) {
          reader.skipNextRowGroup();
        } else {
          records = columns.getRecordReader(reader.readNextRowGroup(), cells);
        }
      }
      return left > 0;
    }

    Object[] next() {
      left--;
      Object[] stored = requireNonNull(records).read();
      if (index == null) {
        return stored;
      }
      Object[] own = Arrays.copyOf(stored, width);
      own[placeOfIndex] = index.cell(row++, Arrays.asList(stored).subList(width, stored.length));
      return own;
    }
  }

  private void requireCodecs(Set<String> wanted) {
    reader.getRowGroups().stream()
        .flatMap(group -> group.getColumns().stream())
        .filter(chunk -> wanted.contains(chunk.getPath().toArray()[0]))
        .map(ColumnChunkMetaData::getCodec)
        .distinct()
        .filter(codec -> !isInstalled(codec.getHadoopCompressionCodecClassName()))
        .findFirst()
        .ifPresent(
            codec -> {
              throw new InvalidInputException(
                  ("%s is compressed with %s, whose codec is not installed. Write it with snappy,"
                          + " zstd or gzip, or add a jar that has the class %s.")
                      .formatted(name, codec, codec.getHadoopCompressionCodecClassName()));
            });
  }

  private boolean isInstalled(@Nullable String codec) {
    return codec == null || hadoop.getClassByNameOrNull(codec) != null;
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
