package io.reflexfit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.text.Assembler;
import io.reflexfit.text.InputFormat;
import io.reflexfit.text.ObservationSink;
import io.reflexfit.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A file of observations: delimited text or Parquet. */
@Internal
public final class InputFile {
  private static final byte[] PARQUET_MAGIC = "PAR1".getBytes(UTF_8);

  private final Listed listed;
  private final Configuration hadoop;
  private @Nullable CountingStream lastRead;

  /** What a task is told of a file. {@code partition} has the KEY=VALUE folders above it. */
  record Listed(String location, long length, long modified, Map<String, String> partition)
      implements Serializable {}

  InputFile(Listed listed, Configuration hadoop) {
    this.listed = listed;
    this.hadoop = hadoop;
  }

  /** The files that a path or glob stands for, as a job finds them. */
  public static List<InputFile> list(String pathOrGlob) {
    return InputListing.list(pathOrGlob, Locations.hadoop(), Set.of());
  }

  /** The file as it is now, without partition columns. */
  static InputFile at(String location, Configuration hadoop) throws IOException {
    Path path = new Path(location);
    FileStatus status = Locations.fileSystem(path, hadoop).getFileStatus(path);
    return new InputFile(
        new Listed(location, status.getLen(), status.getModificationTime(), Map.of()), hadoop);
  }

  /** The path, as messages show it. */
  public String name() {
    return Locations.shown(listed.location());
  }

  public long length() {
    return listed.length();
  }

  /** The raw bytes. */
  public InputStream open() throws IOException {
    Path path = new Path(listed.location());
    return Locations.fileSystem(path, hadoop).open(path);
  }

  public boolean parquet() {
    if (namedParquet()) {
      return true;
    }
    try (InputStream in = open()) {
      return Arrays.equals(in.readNBytes(PARQUET_MAGIC.length), PARQUET_MAGIC);
    } catch (IOException e) {
      return false; // reading it as text will say why
    }
  }

  /**
   * Sends the file's observations to the sink, and returns any doubts about how it was read.
   *
   * @throws InvalidInputException if its content cannot be understood
   */
  public List<String> read(InputFormat format, ObservationSink sink) throws IOException {
    return read(format, sink, 0, length());
  }

  /** Of a Parquet file, reads only the row groups centred between these offsets. */
  List<String> read(InputFormat format, ObservationSink sink, long from, long to)
      throws IOException {
    if (!parquet()) {
      return TextFile.read(name(), this::openCounted, format, sink).doubts();
    }
    Path path = new Path(listed.location());
    try (ParquetRows rows =
        new ParquetRows(Locations.fileSystem(path, hadoop), path, hadoop, from, to)) {
      Map<String, String> constants = new LinkedHashMap<>(listed.partition());
      constants.keySet().removeAll(rows.columns());
      List<String> all =
          Stream.concat(rows.columns().stream(), constants.keySet().stream()).toList();
      List<String> used = Assembler.of(format, name(), all, sink).usedColumns();
      Assembler assembler = Assembler.of(format, name(), used, sink);
      rows.forEach(used, constants, assembler::add);
      assembler.finish();
      return List.of();
    } catch (InvalidInputException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException e) { // how the Parquet library reports damage
      throw new InvalidInputException(name() + " cannot be read as Parquet: " + e.getMessage(), e);
    }
  }

  /** The checksum of the bytes, which costs nothing after they were all read as text. */
  long checksum() throws IOException {
    CountingStream counted = lastRead;
    if (counted == null || counted.count != length()) {
      counted = openCounted();
      try (InputStream in = counted) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
    return counted.getChecksum().getValue();
  }

  Listed listed() {
    return listed;
  }

  String location() {
    return listed.location();
  }

  long modified() {
    return listed.modified();
  }

  boolean namedParquet() {
    return listed.location().toLowerCase(Locale.ROOT).endsWith(".parquet");
  }

  private CountingStream openCounted() throws IOException {
    lastRead = new CountingStream(open());
    return lastRead;
  }

  private static final class CountingStream extends CheckedInputStream {
    private long count;

    CountingStream(InputStream in) {
      super(in, new CRC32C());
    }

    @Override
    public int read() throws IOException {
      int value = super.read();
      count += value < 0 ? 0 : 1;
      return value;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int read = super.read(bytes, offset, length);
      count += Math.max(read, 0);
      return read;
    }
  }
}
