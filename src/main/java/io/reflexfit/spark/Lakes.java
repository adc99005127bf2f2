package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.LakeTable;
import io.reflexfit.run.staging.Input;
import io.reflexfit.storage.Locations;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Delta and Iceberg tables by their paths, read by their own libraries. */
@Internal
public final class Lakes {
  private static final String DELTA_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "delta", "delta-spark", "iceberg", "iceberg-spark-runtime", "hudi", "hudi-spark-bundle");

  private Lakes() {}

  /** The table's current rows. A run knows them by its path. */
  public static Input input(LakeTable table, Supplier<SparkSession> session) {
    return FrameRows.input(
        Locations.shown(table.root().toString()), () -> read(table, session.get()));
  }

  static Input input(String pathOrGlob, Configuration hadoop, Supplier<SparkSession> session) {
    return LakeTable.at(pathOrGlob, hadoop)
        .map(table -> input(table, session))
        .orElseGet(() -> Input.path(pathOrGlob));
  }

  /** What a command's own session needs for the libraries that it has. */
  static Map<String, String> defaults() {
    Map<String, String> settings = new HashMap<>();
    if (has(DELTA_EXTENSION)) {
      settings.put("spark.sql.extensions", DELTA_EXTENSION);
      settings.put(
          "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
    }
    return settings;
  }

  static InvalidInputException refusal(String what, Exception cause) {
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return new InvalidInputException(what + ": " + reason, cause);
  }

  private static Dataset<Row> read(LakeTable table, SparkSession session) {
    try {
      return session.read().format(table.format()).load(table.root().toString());
    } catch (Exception e) { // Scala throws checked ones unchecked
      if (e instanceof ClassNotFoundException) {
        throw new InvalidInputException(
            ("Reading %s needs the library %s. Add it with --packages or --jars, or to the"
                    + " launcher's REFLEXFIT_CLASSPATH.")
                .formatted(table.shown(), LIBRARIES.get(table.format())),
            e);
      }
      throw refusal("Cannot read " + table.shown() + " by its path; try its name in a catalog", e);
    }
  }

  private static boolean has(String type) {
    return Thread.currentThread()
            .getContextClassLoader()
            .getResource(type.replace('.', '/') + ".class")
        != null;
  }
}
