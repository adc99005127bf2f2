package io.reflexfit.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.storage.Locations;
import io.reflexfit.text.FileReport;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.TextFile;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * A file of observations: delimited text or Parquet. Only its content makes it unreadable, with an
 * {@link InvalidInputException}. A failure to get at its bytes is an {@link UncheckedIOException}.
 */
@Internal
public final class InputFile {
  private static final byte[] PARQUET_MAGIC = "PAR1".getBytes(UTF_8);
  private static final int CELLS_PROBED = 2000;

  private final Listed listed;
  private final Configuration hadoop;

  /** What a task is told of a file. {@code partition} has the KEY=VALUE folders above it. */
  @Internal
  public record Listed(String location, long length, long modified, Map<String, String> partition)
      implements Serializable {}

  /** Doubts about how a file was read, and the checksum of the stretch of bytes that was. */
  @Internal
  public record Receipt(List<String> doubts, long checksum, long bytes) implements Serializable {}

  private record Ending(List<String> doubts, boolean complete) {}

  public InputFile(Listed listed, Configuration hadoop) {
    this.listed = listed;
    this.hadoop = hadoop;
  }

  /** The files that a path or glob stands for, as a job finds them. */
  public static List<InputFile> list(String pathOrGlob) {
    return InputListing.list(pathOrGlob, Locations.hadoop(), Set.of());
  }

  /** The file as it is now, without partition columns; empty if there is none. */
  public static Optional<InputFile> at(String location, Configuration hadoop) {
    Path path = new Path(location);
    try {
      FileStatus status = Locations.fileSystem(path, hadoop).getFileStatus(path);
      Listed now = new Listed(location, status.getLen(), status.getModificationTime(), Map.of());
      return Optional.of(new InputFile(now, hadoop));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The path, as messages show it. */
  public String name() {
    return Locations.shown(listed.location());
  }

  public Listed listed() {
    return listed;
  }

  public String location() {
    return listed.location();
  }

  public long length() {
    return listed.length();
  }

  public long modified() {
    return listed.modified();
  }

  /** The raw bytes. */
  public InputStream open() throws IOException {
    return bytes().open();
  }

  public boolean parquet() {
    if (location().toLowerCase(Locale.ROOT).endsWith(".parquet")) {
      return true;
    }
    try (InputStream in = open()) {
      return Arrays.equals(in.readNBytes(PARQUET_MAGIC.length), PARQUET_MAGIC);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /**
   * Sends the file's observations to the sink. Of Parquet, it reads the row groups that begin
   * between the offsets, and the stretches of consecutive calls make up the file.
   */
  public Receipt read(InputFormat format, ObservationSink sink, long from, long to) {
    FileBytes bytes = bytes();
    List<String> doubts = read(bytes, listed, format, sink, from, to, Long.MAX_VALUE).doubts();
    try {
      return new Receipt(doubts, bytes.checksum(), bytes.summedBytes());
    } catch (IOException e) {
      throw failed(e);
    }
  }

  /** Sends the observations in about so many cells to the sink. True if there are no more. */
  public boolean sample(InputFormat format, ObservationSink sink, long mostCells) {
    return read(bytes(), listed, format, sink, 0, length(), mostCells).complete();
  }

  /**
   * Whether it now gives other observations than under its former path: a name can hold a date or
   * an id, and a KEY=VALUE folder a column. Any other folder is only where the file lies.
   */
  public boolean readsOtherwiseThanAt(String former, InputFormat format) {
    String folder = former.substring(0, former.lastIndexOf('/') + 1);
    String renamed = folder + location().substring(location().lastIndexOf('/') + 1);
    Map<String, String> then = InputListing.partitionOf(former);
    Map<String, String> now = InputListing.partitionOf(location());
    if (renamed.equals(former) && then.equals(now)) {
      return false;
    }
    now.keySet().removeAll(listed.partition().keySet());
    then.keySet().removeAll(now.keySet()); // these lie above the input, and are not read
    Optional<Long> present = probe(renamed, listed.partition(), format);
    return present.isPresent() && !present.equals(probe(former, then, format));
  }

  private Optional<Long> probe(String location, Map<String, String> partition, InputFormat format) {
    long[] sum = {0};
    ObservationSink sink =
        ObservationSink.of(read -> sum[0] += read.defect().isEmpty() ? Fingerprint.of(read) : 0);
    try {
      Listed as = new Listed(location, length(), modified(), partition);
      read(bytes(), as, format, sink, 0, length(), CELLS_PROBED);
      return Optional.of(sum[0]);
    } catch (InvalidInputException e) {
      return Optional.empty();
    }
  }

  private Ending read(
      FileBytes bytes,
      Listed as,
      InputFormat format,
      ObservationSink sink,
      long from,
      long to,
      long mostCells) {
    String name = Locations.shown(as.location());
    boolean parquet = parquet();
    Ending ending;
    try {
      if (parquet) {
        try (ParquetRows rows = new ParquetRows(bytes, name, hadoop, from, to)) {
          ending = new Ending(List.of(), rows.assemble(format, as.partition(), sink, mostCells));
        }
      } else {
        bytes.sum(0, length());
        FileReport report = TextFile.read(name, bytes::open, format, sink, mostCells);
        ending = new Ending(report.doubts(), report.complete());
      }
    } catch (IOException | RuntimeException e) {
      requireNoFailure(bytes);
      if (e instanceof RuntimeException unchecked
          && (!parquet
              || e instanceof InvalidInputException
              || e instanceof UncheckedIOException)) {
        throw unchecked;
      }
      // The Parquet library reports damage with exceptions of any kind.
      String problem = parquet ? " cannot be read as Parquet: " : " cannot be read: ";
      throw new InvalidInputException(name + problem + e.getMessage(), e);
    }
    requireNoFailure(bytes);
    return ending;
  }

  private void requireNoFailure(FileBytes bytes) {
    IOException failure = bytes.failure();
    if (failure != null) {
      throw failed(failure);
    }
  }

  /** A failure of the file system, with this file's name. */
  public UncheckedIOException failed(IOException cause) {
    return new UncheckedIOException(new IOException(name() + ": " + cause.getMessage(), cause));
  }

  FileBytes bytes() {
    Path path = new Path(location());
    return new FileBytes(() -> Locations.fileSystem(path, hadoop).open(path), length());
  }
}
