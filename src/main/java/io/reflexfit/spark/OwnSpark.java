package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.run.staging.RowSource;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.ThreadRunner;
import java.io.File;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The Spark of a command: the one that {@code spark-submit} has configured, or else an embedded one
 * on loopback. It starts as it is made.
 */
@Internal
public final class OwnSpark implements AutoCloseable {
  private static final Pattern LOCAL = Pattern.compile("local(?:\\[(\\*|\\d+)])?");
  private static final Pattern LOCAL_WITH_RETRIES =
      Pattern.compile("local\\[(\\*|0*[1-9]\\d*)\\s*,\\s*\\d+]");

  /** What Spark has a scheduler for, but for a cluster manager that a plug-in brings. */
  private static final Pattern CLUSTER = Pattern.compile("yarn|local-cluster\\[.*]|\\w+://.+");

  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private final boolean submitted;
  private final boolean borrowed;
  private final JavaSparkContext context;

  /** {@code master}: null for every local core, or for what {@code spark-submit} was told. */
  public OwnSpark(@Nullable String master, boolean submitted) {
    this(settings(master, submitted), submitted);
  }

  private OwnSpark(SparkConf settings, boolean submitted) {
    this.submitted = submitted;
    borrowed = SparkEnv.get() != null && !SparkEnv.get().isStopped();
    context = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(settings));
    STARTED.set(true);
  }

  /** Hadoop's settings as a context would have them, with what Spark adds for S3 and Hive. */
  public static Configuration hadoop() {
    return SparkHadoopUtil.get().newConfiguration(new SparkConf());
  }

  /** YARN fails an application whose driver ends without having started a context. */
  public static void reportToYarn() {
    if (!STARTED.get()) {
      SparkConf idle =
          settings(null, true)
              .set("spark.dynamicAllocation.enabled", "false")
              .set("spark.executor.instances", "1")
              .set("spark.scheduler.minRegisteredResourcesRatio", "0");
      new OwnSpark(idle, true).close();
    }
  }

  public TaskRunner runner() {
    return new SparkRunner(context);
  }

  /** A session on this Spark. Only tables and streams need one: it takes seconds to start. */
  public SparkSession session() {
    boolean chosen = context.getConf().contains("spark.sql.catalogImplementation");
    SparkSession.Builder builder = SparkSession.builder();
    Lakes.defaults()
        .forEach(
            (key, value) -> {
              if (!context.getConf().contains(key)) {
                builder.config(key, value);
              }
            });
    // As in spark-sql, tables are those of the cluster's metastore where there is one.
    return (submitted && !chosen && hasHive() ? builder.enableHiveSupport() : builder)
        .getOrCreate();
  }

  /** A table of the session's catalog. */
  public RowSource table(String name) {
    SparkSession session = session();
    try {
      return new FrameRows(session.table(name));
    } catch (Exception e) { // Scala throws AnalysisException unchecked
      throw Lakes.refusal("Cannot read the table '" + name + "'", e);
    }
  }

  @Override
  public void close() {
    if (!borrowed) {
      context.stop();
    }
  }

  private static boolean hasHive() {
    return Stream.of("spark/sql/hive/HiveSessionStateBuilder", "hadoop/hive/conf/HiveConf")
        .allMatch(name -> SparkSession.class.getResource("/org/apache/" + name + ".class") != null);
  }

  private static SparkConf settings(@Nullable String master, boolean submitted) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "reflexfit");
    if (master != null) {
      conf.setMaster(master);
    }
    if (submitted) {
      return conf;
    }
    String url = withRetries(conf.get("spark.master", "local[*]"));
    conf.setMaster(url).setIfMissing("spark.ui.enabled", "false");
    conf.setIfMissing("spark.sql.session.timeZone", "UTC");
    if (url.startsWith("local")) {
      conf.setIfMissing("spark.driver.host", "localhost")
          .setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    }
    if (LOCAL_WITH_RETRIES.matcher(url).matches()) {
      // Within one process, compressing what is passed only costs time.
      conf.setIfMissing("spark.broadcast.compress", "false")
          .setIfMissing("spark.shuffle.compress", "false");
    } else if (CLUSTER.matcher(url).matches()) {
      conf.setIfMissing(
          "spark.jars", System.getProperty("reflexfit.jars", "").replace(File.pathSeparator, ","));
      conf.setIfMissing("spark.executor.extraJavaOptions", "--add-modules=jdk.incubator.vector");
    } else {
      throw new InvalidInputException(
          "Cannot use --master '" + master + "': give one such as local[4] or spark://HOST:PORT.");
    }
    return conf;
  }

  /** A local Spark tries each task only once, unless its master says otherwise. */
  private static String withRetries(String master) {
    Matcher local = LOCAL.matcher(master);
    return local.matches()
        ? "local[%s,%s]"
            .formatted(Objects.requireNonNullElse(local.group(1), "1"), ThreadRunner.ATTEMPTS)
        : master;
  }
}
