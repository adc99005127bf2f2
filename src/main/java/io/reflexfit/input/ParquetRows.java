package io.reflexfit.input;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.RowBatch;
import io.reflexfit.text.TypedColumn;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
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
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads a Parquet file in batches of columns, without Spark SQL. */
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
    return schema.getFields().stream().filter(ParquetColumn::readable).map(Type::getName).toList();
  }

  /** Gives each row's cells. A column that it lacks is null. */
  public void forEach(List<String> wanted, Consumer<Object[]> action) throws IOException {
    for (Cursor cursor = new Cursor(wanted, Map.of()); cursor.hasNext(); ) {
      RowBatch batch = cursor.next();
      for (int row = 0; row < batch.size(); row++) {
        Object[] cells = new Object[wanted.size()];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = batch.columns().get(i).get(row);
        }
        action.accept(cells);
      }
    }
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
    long cells = 0;
    for (Cursor cursor = new Cursor(used, constants); cells < mostCells && cursor.hasNext(); ) {
      RowBatch batch = cursor.next();
      cells += batch.values();
      assembler.add(batch);
    }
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

  /** These columns, some rows at a time. */
  public Iterator<RowBatch> batches(List<String> wanted) {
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
      public RowBatch next() {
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
    private final List<String> wanted;
    private final Map<String, String> constants;
    private final StoredIndex.@Nullable Made index;
    private final Map<String, ParquetColumn> stored = new LinkedHashMap<>();
    private int group = first;
    private int rowsInBatch;
    private long left;
    private long row;

    Cursor(List<String> wanted, Map<String, String> constants) {
      this.wanted = wanted;
      this.constants = constants;
      index = made != null && wanted.contains(made.name()) ? made : null;
      Set<String> names = new HashSet<>(wanted);
      names.addAll(index == null ? List.of() : index.levels());
      List<Type> fields =
          schema.getFields().stream().filter(field -> names.contains(field.getName())).toList();
      requireCodecs(names);
      reader.setRequestedSchema(new MessageType(schema.getName(), fields));
      fields.forEach(field -> stored.put(field.getName(), new ParquetColumn(field, notes)));
      row = reader.getRowGroups().stream().limit(first).mapToLong(BlockMetaData::getRowCount).sum();
    }

    boolean hasNext() throws IOException {
      while (left == 0 && group < end) {
        left = reader.getRowGroups().get(group++).getRowCount();
        if (left == 0) {
          reader.skipNextRowGroup();
        } else {
          PageReadStore pages = reader.readNextRowGroup();
          long values = stored.values().stream().mapToLong(column -> column.enter(pages)).sum();
          rowsInBatch = (int) Math.max(1, RowBatch.VALUES / Math.max(1, values / left));
        }
      }
      return left > 0;
    }

    RowBatch next() {
      int rows = (int) Math.min(left, rowsInBatch);
      Map<String, TypedColumn> read = new HashMap<>();
      stored.forEach((name, column) -> read.put(name, column.read(rows)));
      if (index != null) {
        read.put(
            index.name(), index.cells(row, rows, index.levels().stream().map(read::get).toList()));
      }
      left -= rows;
      row += rows;
      return new RowBatch(
          wanted.stream()
              .map(
                  name -> read.computeIfAbsent(name, absent -> repeated(constants.get(name), rows)))
              .toList(),
          rows);
    }
  }

  private static TypedColumn repeated(@Nullable String cell, int rows) {
    TypedColumn column = new TypedColumn();
    for (int row = 0; row < rows; row++) {
      column.add(cell);
    }
    return column;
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
