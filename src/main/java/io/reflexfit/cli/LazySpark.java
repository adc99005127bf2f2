package io.reflexfit.cli;

import io.reflexfit.run.FitJob;
import io.reflexfit.run.staging.Input;
import io.reflexfit.spark.OwnSpark;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** A command's Spark, of which no class is loaded until something needs it. */
final class LazySpark implements AutoCloseable {
  private final @Nullable String master;
  private final String output;
  private @Nullable OwnSpark spark;

  LazySpark(@Nullable String master, String output) {
    this.master = master;
    this.output = output;
  }

  /** A job into the output folder. Any word on where Spark should run is a wish for Spark. */
  FitJob job() {

    Configuration hadoop = Locations.hadoop();
    JobLog.belongsTo(Folder.at(output, hadoop));
    boolean free =
        master == null && !JobLog.submitted() && System.getProperty("spark.master") == null;
    return new FitJob(output, hadoop, () -> started().runner()).threadsIfSmall(free);
  }

  /** A catalog table as an input. */
  Input table(String name) {
    return Input.table(name, () -> started().table(name));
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

  private synchronized OwnSpark started() {
    if (spark == null) {
      JobLog.open();
      spark = new OwnSpark(master, JobLog.submitted());
    }
    return spark;
  }
}
