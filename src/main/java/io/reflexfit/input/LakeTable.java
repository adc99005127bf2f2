package io.reflexfit.input;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.storage.Locations;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.security.AccessControlException;

/**
 * A folder whose log says which of its files' rows still count, so that only the format's own
 * library can read it.
 *
 * @param format as Spark's readers spell it
 */
@Internal
public record LakeTable(String format, Path root) {
  private static final String ICEBERG_LOG = "metadata";
  private static final Map<String, String> FORMAT_BY_LOG =
      new TreeMap<>(Map.of("_delta_log", "delta", ".hoodie", "hudi", ICEBERG_LOG, "iceberg"));

  /** The table whose root this is. */
  public static Optional<LakeTable> at(String location, Configuration hadoop) {
    Path root = Locations.qualify(location, hadoop);
    try {
      return at(Locations.fileSystem(root, hadoop), root, log -> true);
    } catch (IOException | IllegalArgumentException e) {
      return Optional.empty(); // The listing will meet it too, and tell.
    }
  }

  /** {@code mayHold} spares the file system the questions that a listing has answered. */
  static Optional<LakeTable> at(FileSystem fileSystem, Path folder, Predicate<String> mayHold)
      throws IOException {
    for (Map.Entry<String, String> log : FORMAT_BY_LOG.entrySet()) {
      if (mayHold.test(log.getKey()) && isLog(fileSystem, new Path(folder, log.getKey()))) {
        return Optional.of(new LakeTable(log.getValue(), folder));
      }
    }
    return Optional.empty();
  }

  /** Such as "the Delta table '/data/t'". */
  public String shown() {
    return "the %s table '%s'"
        .formatted(
            format.substring(0, 1).toUpperCase(Locale.ROOT) + format.substring(1),
            Locations.shown(root.toString()));
  }

  InvalidInputException refusal(String input) {
    return new InvalidInputException(
        ("The input '%s' has files of %s, which include deleted rows. Fit the table itself, by"
                + " that path or with --table. For a part of it, fit a view or a DataFrame.")
            .formatted(input, shown()));
  }

  private static boolean isLog(FileSystem fileSystem, Path log) throws IOException {
    try {
      if (!fileSystem.getFileStatus(log).isDirectory()) {
        return false;
      }
      return !log.getName().equals(ICEBERG_LOG)
          || Stream.of(fileSystem.listStatus(log))
              .map(FileStatus::getPath)
              .anyMatch(file -> file.getName().matches("v?\\d.*\\.metadata\\.json(\\.gz)?"));
    } catch (FileNotFoundException | AccessDeniedException | AccessControlException e) {
      return false; // One may well have no right to look above one's own folder.
    }
  }
}
