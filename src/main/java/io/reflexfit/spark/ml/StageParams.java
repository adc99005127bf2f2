package io.reflexfit.spark.ml;

import io.reflexfit.storage.Locations;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.sql.SparkSession;

/** What the estimator and its model have in common. */
final class StageParams {
  static final String DEFAULT_TABLE = "fits";

  private StageParams() {}

  static Param<String> settings(String uid) {
    return new Param<>(uid, "settings", "reflexfit's settings, as HOCON or JSON text");
  }

  static Param<String> table(String uid) {
    return new Param<>(
        uid,
        "table",
        "the table that the model returns: fits, profiles or curves",
        ParamValidators.inArray(new String[] {DEFAULT_TABLE, "profiles", "curves"}));
  }

  static Param<String> outputCol(String uid) {
    return new Param<>(
        uid,
        "outputCol",
        "if set, the model is lazy, keeps its input's rows, and adds this column");
  }

  /** Hadoop's settings where Spark ML passes no session. It never starts one. */
  static Configuration hadoop() {
    scala.Option<SparkSession> session = SparkSession.getActiveSession();
    if (session.isEmpty()) {
      session = SparkSession.getDefaultSession();
    }
    return session.isEmpty() ? Locations.hadoop() : session.get().sessionState().newHadoopConf();
  }
}
