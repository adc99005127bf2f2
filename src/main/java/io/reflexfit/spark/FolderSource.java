package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputFile;
import io.reflexfit.input.InputListing;
import io.reflexfit.run.task.Messages;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.connector.read.streaming.Offset;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/**
 * A streaming source of the files that have settled in a folder. Spark's own file source would take
 * a file that is half written, and never look at it again.
 *
 * <p>Its offsets mean nothing after a restart, when it offers every file again: the run's manifest
 * is the one record of what has been fitted.
 */
@Internal
public final class FolderSource implements TableProvider {
  private static final StructType SCHEMA = new StructType().add("news", DataTypes.BinaryType);

  /**
   * One row of the stream.
   *
   * @param waiting whether other files are yet to settle
   * @param problem why the folder could not be listed, or empty
   */
  record News(List<InputFile.Listed> ready, boolean waiting, String problem)
      implements Serializable {
    static News of(Row row) {
      return Messages.decode((byte[]) row.get(0));
    }
  }

  /** The folder or glob to follow, without the folders in it that are {@code excluded}. */
  record Place(String input, List<String> excluded) implements Serializable {
    /** Unlike a job's input, it may be empty. */
    List<InputFile> list(Configuration hadoop) {
      return InputListing.find(
          input, hadoop, Set.copyOf(excluded.stream().map(Path::new).toList()));
    }
  }

  static Dataset<Row> stream(SparkSession session, Place place, Duration settle) {
    return session
        .readStream()
        .format(FolderSource.class.getName())
        .option("input", place.input())
        .option("excluded", String.join("\n", place.excluded()))
        .option("settle", settle.toString())
        .load();
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return SCHEMA;
  }

  @Override
  public SupportsRead getTable(
      StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new Followed(
        new Place(
            options.getOrDefault("input", ""),
            options.getOrDefault("excluded", "").lines().toList()),
        Duration.parse(options.getOrDefault("settle", "")),
        SparkSession.active().sessionState().newHadoopConf());
  }

  private record Followed(Place place, Duration settle, Configuration hadoop)
      implements SupportsRead, Scan {
    @Override
    public String name() {
      return place.input();
    }

    @Override
    @SuppressWarnings("deprecation") // Spark 3.5 requires it
    public StructType schema() {
      return SCHEMA;
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.MICRO_BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
      return () -> this;
    }

    @Override
    public StructType readSchema() {
      return SCHEMA;
    }

    @Override
    public MicroBatchStream toMicroBatchStream(String checkpoint) {
      return new Listings(this);
    }
  }

  /** An offset counts the listings that had something new to say. */
  private static final class Listings implements MicroBatchStream {
    private final Followed folder;
    private final FolderLooks looks;
    private final NavigableMap<Long, News> uncommitted = new TreeMap<>();
    private News last = new News(List.of(), false, "");
    private long count;

    Listings(Followed folder) {
      this.folder = folder;
      this.looks = new FolderLooks(folder.settle());
    }

    @Override
    public synchronized Offset latestOffset() {
      News news = look();
      if (count == 0
          || !news.ready().isEmpty()
          || news.waiting() != last.waiting()
          || !news.problem().equals(last.problem())) {
        uncommitted.put(++count, news);
        last = news;
      }
      return new Count(count);
    }

    private News look() {
      try {
        List<InputFile.Listed> listing =
            folder.place().list(folder.hadoop()).stream().map(InputFile::listed).toList();
        FolderLooks.Look look = looks.next(listing, System.nanoTime());
        return new News(new ArrayList<>(look.ready()), look.waiting(), "");
      } catch (InvalidInputException e) { // a network drive may come back
        return new News(List.of(), false, String.valueOf(e.getMessage()));
      }
    }

    @Override
    public synchronized InputPartition[] planInputPartitions(Offset start, Offset end) {
      return uncommitted.subMap(Count.of(start), false, Count.of(end), true).values().stream()
          .map(news -> new OneRow(Messages.encode(news)))
          .toArray(InputPartition[]::new);
    }

    @Override
    public PartitionReaderFactory createReaderFactory() {
      return partition -> new OneRowReader((OneRow) partition);
    }

    @Override
    public Offset initialOffset() {
      return new Count(0);
    }

    @Override
    public Offset deserializeOffset(String json) {
      return new Count(Long.parseLong(json));
    }

    @Override
    public synchronized void commit(Offset end) {
      uncommitted.headMap(Count.of(end), true).clear();
    }

    @Override
    public void stop() {}
  }

  private static final class Count extends Offset {
    private final long value;

    Count(long value) {
      this.value = value;
    }

    static long of(Offset offset) {
      return Long.parseLong(offset.json());
    }

    @Override
    public String json() {
      return Long.toString(value);
    }
  }

  private record OneRow(byte[] cell) implements InputPartition {}

  private static final class OneRowReader implements PartitionReader<InternalRow> {
    private final OneRow row;
    private int calls;

    OneRowReader(OneRow row) {
      this.row = row;
    }

    @Override
    public boolean next() {
      return calls++ == 0;
    }

    @Override
    public InternalRow get() {
      return new GenericInternalRow(new Object[] {row.cell()});
    }

    @Override
    public void close() {}
  }
}
