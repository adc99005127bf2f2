package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.LakeTable;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.task.ThreadRunner;
import io.reflexfit.spark.Lakes;
import io.reflexfit.spark.OwnSpark;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A command's Spark, of which no class is loaded until something needs it. */
final class LazySpark implements AutoCloseable {

  private static @Nullable Configuration hadoopSettings;

  private final @Nullable String master;
  private final String output;
  private @Nullable OwnSpark spark;

  LazySpark(@Nullable String master, String output) {
    this.master = master;
    this.output = output;
  }

  /** Has the process use Spark's Hadoop settings wherever they can differ from Hadoop's own. */
  static void shareHadoopSettings() {
    // Looking for a file opens every jar, so it waits until Hadoop's own search would do that.
    Locations.takeSettingsFrom(() -> new Configuration(hadoopSettings()));
  }

  /** Each new one would parse Hadoop's files again. */
  private static synchronized Configuration hadoopSettings() {
    if (hadoopSettings == null) {
      hadoopSettings = isInstalled() && mayDiffer() ? OwnSpark.hadoop() : new Configuration();
    }
    return hadoopSettings;
  }

  /** The Python package brings none. */
  private static boolean isInstalled() {
    return has("org/apache/spark/SparkContext.class");
  }

  private static boolean mayDiffer() {
    return System.getProperties().stringPropertyNames().stream()
            .anyMatch(n -> n.startsWith("spark."))
        || has("org/apache/hadoop/fs/s3a/S3AFileSystem.class")
        || has("hive-site.xml");
  }

  /** Refuses what needs Spark, where there is none. */
  static void require(String feature) {
    if (!isInstalled()) {
      throw new InvalidInputException(
          feature
              + " needs Spark, which this installation lacks. Run the same command as"
              + " `spark-submit \"$(reflexfit --jar)\" ...`.");
    }
  }

  /** A job into the output folder. Any word on where Spark should run is a wish for Spark. */
  FitJob job() {

    Configuration hadoop = Locations.hadoop();
    JobLog.belongsTo(Folder.at(output, hadoop));
    boolean free =
        master == null && !JobLog.submitted() && System.getProperty("spark.master") == null;
    if (!isInstalled() && free) {
      return new FitJob(output, hadoop, ThreadRunner::new);
    }
    require("A master");
    return new FitJob(output, hadoop, () -> started().runner()).threadsIfSmall(free);
  }

  /** Files, or the Delta or Iceberg table whose root the path is. */
  Input input(String pathOrGlob) {
    Optional<LakeTable> table = LakeTable.at(pathOrGlob, Locations.hadoop());
    if (table.isEmpty()) {
      return Input.path(pathOrGlob);
    }
    require("Reading " + table.get().shown());
    return Lakes.input(table.get(), this::session);
  }

  /** A catalog table as an input. */
  Input table(String name) {
    require("--table");
    return Input.table(name, () -> started().table(name));
  }

  /** Here, because picocli looks at every method of a command, and Spark may be absent. */
  Supplier<SparkSession> session(Runnable first) {
    return () -> {
      first.run();
      return session();
    };
  }

  SparkSession session() {
    return started().session();
  }

  @Override
  public synchronized void close() {
    if (spark != null) {
      spark.close();
    }
  }

  private static boolean has(String resource) {
    return LazySpark.class.getClassLoader().getResource(resource) != null;
  }

  private synchronized OwnSpark started() {
    if (spark == null) {
      JobLog.open();
      spark = new OwnSpark(master, JobLog.submitted());
    }
    return spark;
  }
}
