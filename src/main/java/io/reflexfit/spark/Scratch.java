package io.reflexfit.spark;

import io.reflexfit.InvalidInputException;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import io.reflexfit.storage.Uninterrupted;
import java.lang.ref.Cleaner;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkFiles;
import org.apache.spark.sql.SparkSession;

/**
 * A temporary folder that every executor can reach. It goes at the latest when the driver exits.
 */
record Scratch(FileSystem fileSystem, Path path) {
  static final String SETTING = "spark.reflexfit.scratch";
  private static final Cleaner CLEANER = Cleaner.create();

  static Scratch create(SparkSession session) {
    Configuration hadoop = session.sessionState().newHadoopConf();
    SparkContext context = session.sparkContext();
    String parent =
        Optional.of(session.conf().get(SETTING, ""))
            .filter(given -> !given.isEmpty())
            .or(() -> checkpoints(context))
            .orElseGet(() -> fallback(context.master(), hadoop));
    Path path = new Path(Locations.qualify(parent, hadoop), Folder.unique("reflexfit"));
    return Folder.io(
        () -> {
          // Only Hadoop's cached instance is closed at exit, which is what deletes the folder.
          FileSystem fileSystem = path.getFileSystem(hadoop);
          fileSystem.mkdirs(path);
          fileSystem.deleteOnExit(path);
          return new Scratch(fileSystem, path);
        });
  }

  /** Where scratch folders go when the user has named no place. */
  static String fallback(String master, Configuration hadoop) {
    if (master.startsWith("local")) {
      return "file:" + SparkFiles.getRootDirectory();
    }
    if ("file".equals(FileSystem.getDefaultUri(hadoop).getScheme())) {
      throw new InvalidInputException(
          "The results need a folder that every executor can reach. Give an output, or set "
              + SETTING
              + " in the Spark session to a folder on shared storage.");
    }
    return new Path(Folder.io(() -> FileSystem.get(hadoop)).getHomeDirectory(), ".reflexfit")
        .toString();
  }

  String location() {
    return path.toString();
  }

  /**
   * Deletes the folder once the returned text has been collected. As an option of a DataFrame's
   * reader, that very object stays reachable from every plan, view and RDD that may read the files.
   */
  String lease() {
    String lease = UUID.randomUUID().toString();
    CLEANER.register(lease, this::delete);
    return lease;
  }

  void delete() {
    Uninterrupted.run(() -> Folder.io(() -> fileSystem.delete(path, true)));
    fileSystem.cancelDeleteOnExit(path);
  }

  private static Optional<String> checkpoints(SparkContext context) {
    scala.Option<String> folder = context.getCheckpointDir();
    return folder.isDefined() ? Optional.of(folder.get()) : Optional.empty();
  }
}
