package io.reflexfit.storage;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A folder on any Hadoop file system, whose files are written once and whole. */
@Internal
public record Folder(FileSystem fileSystem, Path root) {
  /** Writes a file's content, and may close the stream. */
  @Internal
  public interface Content {
    void writeTo(FSDataOutputStream out) throws IOException;
  }

  /** An action on a file system. */
  @Internal
  public interface Io<T> {
    T get() throws IOException;
  }

  public static Folder at(String location, Configuration hadoop) {
    Path root = Locations.qualify(location, hadoop);
    return io(() -> new Folder(Locations.fileSystem(root, hadoop), root));
  }

  /** A name that no other task, attempt or run will choose. */
  public static String unique(String prefix) {
    return prefix + "-" + HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits());
  }

  public static <T> T io(Io<T> action) {
    try {
      return action.get();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Folder child(String name) {
    return new Folder(fileSystem, path(name));
  }

  public Path path(String name) {
    return new Path(root, new Path(null, null, name));
  }

  /** The folder's path, for messages. */
  public String shown() {
    return Locations.shown(root.toString());
  }

  public boolean isLocal() {
    return fileSystem instanceof PlainLocalFileSystem;
  }

  public boolean exists() {
    return io(() -> fileSystem.exists(root));
  }

  public boolean isFile() {
    return exists() && io(() -> fileSystem.getFileStatus(root).isFile());
  }

  /** What the folder holds, by name; nothing if there is no such folder. */
  public SortedMap<String, FileStatus> listing() {
    SortedMap<String, FileStatus> listing = new TreeMap<>();
    try {
      for (FileStatus status : fileSystem.listStatus(root)) {
        listing.put(status.getPath().getName(), status);
      }
      return listing;
    } catch (FileNotFoundException e) {
      return listing;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public List<String> names() {
    // A listing asks for each file's status too, which takes a call for each on a local disk.
    String[] local =
        fileSystem instanceof PlainLocalFileSystem disk ? disk.pathToFile(root).list() : null;
    return local == null ? List.copyOf(listing().keySet()) : Stream.of(local).sorted().toList();
  }

  /** Begins a file that must not exist yet. */
  public FSDataOutputStream create(String name) throws IOException {
    return fileSystem.create(path(name), false);
  }

  public FSDataInputStream open(String name) throws IOException {
    return fileSystem.open(path(name));
  }

  /** Writes a new file. False, with nothing changed, if the name is taken. */
  public boolean writeIfAbsent(String name, byte[] content) {
    try (OutputStream out = create(name)) {
      out.write(content);
      return true;
    } catch (FileAlreadyExistsException e) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file over any of that name. */
  public void write(String name, byte[] content) {
    try (OutputStream out = fileSystem.create(path(name), true)) {
      out.write(content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a new file that others may open, and so change. */
  public FileMark writeMarked(String name, Content content) {
    CRC32C crc = new CRC32C();
    return io(
        () -> {
          try (FSDataOutputStream out =
              new FSDataOutputStream(new CheckedOutputStream(createForKeeping(name), crc), null)) {
            content.writeTo(out);
          }
          FileStatus status = fileSystem.getFileStatus(path(name));
          return new FileMark(status.getLen(), status.getModificationTime(), crc.getValue());
        });
  }

  /** The file's present mark, if it exists and holds what it held. Only a touched one is read. */
  public Optional<FileMark> recognise(String name, FileMark mark) {
    if (!child(name).exists()) {
      return Optional.empty();
    }
    FileStatus status = io(() -> fileSystem.getFileStatus(path(name)));
    long modified = status.getModificationTime();
    boolean same =
        status.getLen() == mark.length()
            && (modified == mark.modified() || checksum(name) == mark.checksum());
    return same
        ? Optional.of(new FileMark(mark.length(), modified, mark.checksum()))
        : Optional.empty();
  }

  /** Writes the bytes, to which it adds their checksum. */
  public void writeSealed(String name, Buffer content) {
    seal(content, () -> create(name));
  }

  /** The same, for a file that this job will not read again. */
  public void keepSealed(String name, Buffer content) {
    seal(content, () -> createForKeeping(name));
  }

  private static void seal(Buffer content, Io<OutputStream> file) {
    content.putInt(Checksums.of(content.array(), content.size()));
    try (OutputStream out = file.get()) {
      out.write(content.array(), 0, content.size());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private OutputStream createForKeeping(String name) throws IOException {
    return fileSystem instanceof PlainLocalFileSystem local
        ? local.createUncached(path(name))
        : create(name);
  }

  /** What {@link #writeSealed} wrote; empty if the file is missing or damaged. */
  public Optional<ByteBuffer> readSealed(String name) {
    return child(name).exists() ? unsealed(read(name)) : Optional.empty();
  }

  public static Optional<ByteBuffer> unsealed(byte[] bytes) {
    int length = bytes.length - Integer.BYTES;
    ByteBuffer in = Buffer.reading(bytes);
    return length >= 0 && in.getInt(length) == Checksums.of(bytes, length)
        ? Optional.of(in.limit(length))
        : Optional.empty();
  }

  public byte[] read(String name) {
    return read(name, 0, Math.toIntExact(io(() -> fileSystem.getFileStatus(path(name))).getLen()));
  }

  public byte[] read(String name, long offset, int length) {
    try (FSDataInputStream in = open(name)) {
      byte[] bytes = new byte[length];
      in.seek(offset);
      in.readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Copies a file into another folder, over any of that name. */
  public void copy(String name, Folder to) {
    try (InputStream in = open(name);
        OutputStream out = to.fileSystem.create(to.path(name), true)) {
      in.transferTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Makes the folder's list of names outlive a power cut, as each closed file's content does. */
  public void force() {
    if (fileSystem instanceof PlainLocalFileSystem local) {
      local.force(root);
    }
  }

  public void delete(String name) {
    io(() -> fileSystem.delete(path(name), true));
  }

  /** Removes the folder itself, unless something is in it. */
  public void deleteIfEmpty() {
    if (names().isEmpty()) {
      io(() -> fileSystem.delete(root, false));
    }
  }

  /** The result of reading one of a run's own files, which must be there and long enough. */
  public <T> T stored(String name, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (UncheckedIOException e) {
      boolean gone = e.getCause() instanceof FileNotFoundException && !child(name).exists();
      throw gone || e.getCause() instanceof EOFException ? damaged(name) : e;
    }
  }

  /** The refusal of a run's own file that is not as it was written. */
  public InvalidInputException damaged(String name) {
    return new InvalidInputException(
        "The run's file '%s/%s' is missing or damaged. Restore it, or start afresh with --overwrite."
            .formatted(shown(), name));
  }

  private long checksum(String name) {
    CRC32C crc = new CRC32C();
    try (InputStream in = open(name)) {
      in.transferTo(new CheckedOutputStream(OutputStream.nullOutputStream(), crc));
      return crc.getValue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
