package io.reflexfit.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** Finds the files of an input, in folders to any depth, without the hidden ones. */
@Internal
public final class InputListing {
  /** The folder by which a run's output is known. Spark and Hadoop skip such a name too. */
  public static final String RUN_STATE = "_reflexfit";

  private static final Pattern HIDDEN =
      Pattern.compile("([._]|~\\$).*|(?i:thumbs\\.db|desktop\\.ini)", Pattern.DOTALL);
  private static final Pattern PARTITION = Pattern.compile("([^=]+)=((?:[^%]|%\\p{XDigit}{2})*)");
  private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

  private final FileSystem fileSystem;
  private final Configuration hadoop;
  private final Set<Path> excluded;
  private final Map<String, InputFile> found = new TreeMap<>();
  private final Set<Visit> visited = new HashSet<>();
  private final Deque<Branch> links = new ArrayDeque<>();

  /** A local folder by its real path, with the columns that the way to it gives. */
  private record Visit(java.nio.file.Path folder, Map<String, String> partition) {}

  private record Branch(FileStatus folder, Map<String, String> partition) {}

  private InputListing(FileSystem fileSystem, Configuration hadoop, Set<Path> excluded) {
    this.fileSystem = fileSystem;
    this.hadoop = hadoop;
    this.excluded = excluded;
  }

  /**
   * At least one file, sorted by path.
   *
   * @param excluded the job's own folders, which may lie inside the input's
   */
  public static List<InputFile> list(String pathOrGlob, Configuration hadoop, Set<Path> excluded) {
    List<InputFile> files = find(pathOrGlob, hadoop, excluded);
    if (files.isEmpty()) {
      boolean exists = Folder.at(pathOrGlob, hadoop).exists();
      throw new InvalidInputException(
          "The input '"
              + pathOrGlob
              + (exists ? "' is empty: it holds no files." : "' matches no file."));
    }
    return files;
  }

  /** Like {@link #list}, but a folder or glob may hold nothing. */
  public static List<InputFile> find(String pathOrGlob, Configuration hadoop, Set<Path> excluded) {
    Path path = Locations.qualify(pathOrGlob, hadoop);
    try {
      InputListing listing = new InputListing(Locations.fileSystem(path, hadoop), hadoop, excluded);
      listing.addAll(pathOrGlob, path);
      // Links come last, so that a folder which is there twice goes by its own name.
      for (Branch link; (link = listing.links.poll()) != null; ) {
        listing.enter(link.folder(), link.partition());
      }
      return List.copyOf(listing.found.values());
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          "Cannot list the input '" + pathOrGlob + "': " + e.getMessage(), e);
    }
  }

  /** The columns that all the KEY=VALUE folders in a file's path stand for. */
  static Map<String, String> partitionOf(String location) {
    Map<String, String> partition = new LinkedHashMap<>();
    for (String folder : location.substring(0, location.lastIndexOf('/') + 1).split("/", -1)) {
      addColumn(folder, partition);
    }
    return partition;
  }

  private static void addColumn(String folder, Map<String, String> partition) {
    Matcher pair = PARTITION.matcher(folder);
    if (pair.matches()) {
      String value = URLDecoder.decode(pair.group(2).replace("+", "%2B"), UTF_8);
      partition.put(pair.group(1), value.equals(NULL_PARTITION) ? "" : value);
    }
  }

  private void addAll(String given, Path path) throws IOException {
    if (fileSystem.exists(path)) {
      add(fileSystem.getFileStatus(path), Map.of());
      return;
    }
    if (given.chars().noneMatch(c -> "*?[{".indexOf(c) >= 0)) {
      throw new InvalidInputException("The input '" + given + "' does not exist.");
    }
    FileStatus[] matches = fileSystem.globStatus(path);
    for (FileStatus match : matches == null ? new FileStatus[0] : matches) {
      addVisible(match, Map.of());
    }
  }

  private void addVisible(FileStatus status, Map<String, String> above) throws IOException {
    String name = status.getPath().getName();
    if (HIDDEN.matcher(name).matches() || excluded.contains(status.getPath())) {
      return;
    }
    Map<String, String> partition = above;
    if (status.isDirectory()) {
      partition = new LinkedHashMap<>(above);
      addColumn(name, partition);
    }
    // An earlier run's tables are no input, unless they are asked for by name.
    if (status.isFile() || !fileSystem.exists(new Path(status.getPath(), RUN_STATE))) {
      add(status, partition);
    }
  }

  private void add(FileStatus status, Map<String, String> partition) throws IOException {
    String location = status.getPath().toString();
    if (status.isFile()) {
      InputFile.Listed file =
          new InputFile.Listed(location, status.getLen(), status.getModificationTime(), partition);
      found.put(location, new InputFile(file, hadoop));
    } else if (local(status).filter(Files::isSymbolicLink).isPresent()) {
      links.add(new Branch(status, partition));
    } else {
      enter(status, partition);
    }
  }

  private Optional<java.nio.file.Path> local(FileStatus status) {
    return fileSystem instanceof RawLocalFileSystem disk
        ? Optional.of(disk.pathToFile(status.getPath()).toPath())
        : Optional.empty();
  }

  private void enter(FileStatus status, Map<String, String> partition) throws IOException {
    Optional<java.nio.file.Path> local = local(status);
    if (local.isPresent() && !visited.add(new Visit(local.get().toRealPath(), partition))) {
      return;
    }
    for (FileStatus child : fileSystem.listStatus(status.getPath())) {
      if (child.getPath().getName().equals("_delta_log")) {
        throw new InvalidInputException(
            "'%s' is a Delta table, whose files include deleted rows. Read it with --table."
                .formatted(Locations.shown(status.getPath().toString())));
      }
      addVisible(child, partition);
    }
  }
}
