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
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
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

  private final String given;
  private final FileSystem fileSystem;
  private final Lister lister;
  private final Configuration hadoop;
  private final Set<Path> excluded;
  private final Map<String, InputFile> found = new TreeMap<>();

  /** Local folders by their real paths, with the columns that the way to each gives. */
  private final Set<Map.Entry<java.nio.file.Path, Map<String, String>>> visited = new HashSet<>();

  private final List<Branch> waiting = new ArrayList<>();
  private final Deque<Branch> links = new ArrayDeque<>();

  /** {@code named}: whether it is the input itself. */
  private record Branch(Path folder, Map<String, String> partition, boolean named) {}

  private InputListing(
      String given,
      FileSystem fileSystem,
      Lister lister,
      Configuration hadoop,
      Set<Path> excluded) {
    this.given = given;
    this.fileSystem = fileSystem;
    this.lister = lister;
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
      FileSystem fileSystem = Locations.fileSystem(path, hadoop);
      try (Lister lister = new Lister(fileSystem)) {
        return new InputListing(pathOrGlob, fileSystem, lister, hadoop, excluded).filesOf(path);
      }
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

  private List<InputFile> filesOf(Path path) throws IOException {
    if (fileSystem.exists(path)) {
      FileStatus status = fileSystem.getFileStatus(path);
      requireOutsideTables(List.of(status));
      add(status, columnsOf(status, status.isFile() ? path.getParent() : path), true);
    } else if (Lister.isGlob(given)) {
      List<FileStatus> matches = lister.matches(path).stream().filter(this::isVisible).toList();
      requireOutsideTables(matches);
      Path base = Lister.baseOf(path);
      matches.forEach(match -> add(match, columnsOf(match, base), false));
    } else {
      throw new InvalidInputException("The input '" + given + "' does not exist.");
    }
    while (!waiting.isEmpty() || !links.isEmpty()) {
      // Links come last, so that a folder which is there twice goes by its own name.
      List<Branch> level = waiting.isEmpty() ? List.of(links.pop()) : List.copyOf(waiting);
      waiting.clear();
      enter(level);
    }
    return List.copyOf(found.values());
  }

  /** Those of the KEY=VALUE folders below {@code base}, and of an unbroken row that ends in it. */
  private static Map<String, String> columnsOf(FileStatus status, Path base) {
    Path top = base;
    while (PARTITION.matcher(top.getName()).matches()) {
      top = top.getParent();
    }
    String path = status.getPath().toUri().getPath() + (status.isFile() ? "" : "/");
    return partitionOf(path.substring(top.toUri().getPath().length()));
  }

  private void requireOutsideTables(List<FileStatus> starts) throws IOException {
    Set<Path> above = new LinkedHashSet<>();
    for (FileStatus start : starts) {
      addParents(start.getPath(), above);
      Optional<java.nio.file.Path> local = local(start.getPath());
      if (local.isPresent()) { // it may be a link into a table
        Path real = new Path(null, null, local.get().toRealPath().toUri().getPath());
        addParents(fileSystem.makeQualified(real), above);
      }
    }
    for (Optional<LakeTable> table :
        lister.ask(List.copyOf(above), folder -> LakeTable.at(fileSystem, folder, log -> true))) {
      if (table.isPresent()) {
        throw table.get().refusal(given);
      }
    }
  }

  private static void addParents(Path path, Set<Path> parents) {
    Path parent = path.getParent();
    while (parent != null && parents.add(parent)) {
      parent = parent.getParent();
    }
  }

  private boolean isVisible(FileStatus status) {
    Path path = status.getPath();
    return !HIDDEN.matcher(path.getName()).matches() && !excluded.contains(path);
  }

  private void add(FileStatus status, Map<String, String> partition, boolean named) {
    Path path = status.getPath();
    if (status.isFile()) {
      InputFile.Listed file =
          new InputFile.Listed(
              path.toString(), status.getLen(), status.getModificationTime(), partition);
      found.put(file.location(), new InputFile(file, hadoop));
    } else {
      (local(path).filter(Files::isSymbolicLink).isPresent() ? links : waiting)
          .add(new Branch(path, partition, named));
    }
  }

  private Optional<java.nio.file.Path> local(Path path) {
    return fileSystem instanceof RawLocalFileSystem disk
        ? Optional.of(disk.pathToFile(path).toPath())
        : Optional.empty();
  }

  private void enter(List<Branch> level) throws IOException {
    List<Branch> fresh = new ArrayList<>();
    for (Branch branch : level) {
      Optional<java.nio.file.Path> local = local(branch.folder());
      if (local.isEmpty() || visited.add(Map.entry(local.get().toRealPath(), branch.partition()))) {
        fresh.add(branch);
      }
    }
    List<List<FileStatus>> contents = lister.ask(fresh, this::contentOf);
    for (int i = 0; i < fresh.size(); i++) {
      for (FileStatus child : contents.get(i)) {
        Map<String, String> partition = fresh.get(i).partition();
        if (child.isDirectory()) {
          partition = new LinkedHashMap<>(partition);
          addColumn(child.getPath().getName(), partition);
        }
        add(child, partition, false);
      }
    }
  }

  private List<FileStatus> contentOf(Branch branch) throws IOException {
    List<FileStatus> children = List.of(fileSystem.listStatus(branch.folder()));
    Set<String> names =
        children.stream().map(child -> child.getPath().getName()).collect(Collectors.toSet());
    Optional<LakeTable> table = LakeTable.at(fileSystem, branch.folder(), names::contains);
    if (table.isPresent()) {
      throw table.get().refusal(given);
    }
    // An earlier run's tables are no input, unless they are asked for by name.
    return names.contains(RUN_STATE) && !branch.named()
        ? List.of()
        : children.stream().filter(this::isVisible).sorted().toList();
  }
}
