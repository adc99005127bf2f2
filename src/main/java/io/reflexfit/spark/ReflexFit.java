package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.FrameCalls;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.table.Tables;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Fits every observation in a DataFrame, and returns the results as DataFrames.
 *
 * <pre>{@code
 * FitResult result = ReflexFit.of(settings).withOutput("/runs/march").fit(measurements);
 * result.fits().where("status = 'ok'").show();
 * }</pre>
 *
 * <p>It runs on the caller's session, which it never stops or reconfigures. Executors write the
 * results to a folder, and the DataFrames read that, so no result passes through the driver.
 * Instances are immutable.
 */
public final class ReflexFit {
  private static final String CASE_SENSITIVE = "spark.sql.caseSensitive";

  private final Settings settings;
  private final @Nullable String output;
  private final @Nullable String memory;
  private final boolean overwrite;
  private final @Nullable Memory initial;

  private ReflexFit(
      Settings settings,
      @Nullable String output,
      @Nullable String memory,
      boolean overwrite,
      @Nullable Memory initial) {
    this.settings = settings;
    this.output = output;
    this.memory = memory;
    this.overwrite = overwrite;
    this.initial = initial;
  }

  /** Takes the settings of the command line. An unknown key or model is refused at once. */
  public static ReflexFit of(Settings settings) {
    Engine.resolve(settings);
    return new ReflexFit(settings, null, null, false, null);
  }

  /**
   * Keeps the run in this folder, as {@code --output} does. Fitting into it again resumes the run,
   * or adds what is later than all that it has. Without it, each fit has a temporary folder.
   */
  public ReflexFit withOutput(String folder) {
    return new ReflexFit(settings, folder, memory, overwrite, initial);
  }

  /** Reads the memory from this folder and saves it there, as {@code --memory} does. */
  public ReflexFit withMemory(String folder) {
    return new ReflexFit(settings, output, folder, overwrite, initial);
  }

  /** Whether to discard the run that the output holds, and start afresh. */
  public ReflexFit withOverwrite(boolean afresh) {
    return new ReflexFit(settings, output, memory, afresh, initial);
  }

  /** Starts from this memory, which stays as it is. */
  @Internal
  public ReflexFit startingFrom(@Nullable Memory start) {
    return new ReflexFit(settings, output, memory, overwrite, start);
  }

  /**
   * Fits long, wide or array rows, and returns when all are done. The input is read once.
   *
   * @throws InvalidInputException before any Spark job starts, if a setting or column is wrong
   */
  public FitResult fit(Dataset<?> observations) {
    if (observations.isStreaming()) {
      throw new InvalidInputException(
          "Cannot fit a streaming DataFrame. Use the function that register gives, call fit within"
              + " foreachBatch, or follow a folder with `reflexfit watch`.");
    }
    SparkSession session = observations.sparkSession();
    Dataset<Row> rows;
    try (Workbench bench = bench(session.sessionState().newHadoopConf())) {
      rows = FrameColumns.of(observations.schema(), bench.format()).select(observations);
    }
    return run(session, FrameRows.input(FrameCalls.FRAME, () -> rows));
  }

  /** Fits a file, folder, glob, or a Delta or Iceberg table's path, as the command line does. */
  public FitResult fitFiles(SparkSession session, String pathOrGlob) {
    return run(
        session, Lakes.input(pathOrGlob, session.sessionState().newHadoopConf(), () -> session));
  }

  /**
   * A lazy function that fits each row's arrays, from the memory as it is now. It learns nothing.
   *
   * @param arguments what its arguments are, by the names that a DataFrame's columns would have,
   *     such as {@code x}, {@code y} and {@code sigma}. None: those that the model needs
   */
  public FitFunction function(SparkSession session, String... arguments) {
    return new FitFunction(
        frozen(session.sessionState().newHadoopConf()).taking(List.of(arguments)));
  }

  /** The same {@link #function}, which the session's SQL can then also call by this name. */
  public FitFunction register(SparkSession session, String name, String... arguments) {
    return function(session, arguments).register(session, name);
  }

  /** The function over a DataFrame's own columns. */
  @Internal
  public FitFunction functionOver(StructType input, Configuration hadoop) {
    return new FitFunction(frozen(hadoop).over(input));
  }

  private Shipment frozen(Configuration hadoop) {
    if (output != null) {
      throw new InvalidInputException(Shipment.NO_OUTPUT);
    }
    return Shipment.frozen(settings, memory, initial, hadoop);
  }

  /** The columns that a table would have. It refuses an input that {@link #fit} would refuse. */
  @Internal
  public StructType schemaOf(String table, StructType input, Configuration hadoop) {
    try (Workbench bench = bench(hadoop)) {
      FrameColumns.of(input, bench.format());
      FrameCalls.requireTable(table, bench.layout().tables());
      return TableFrames.schemaOf(Tables.of(table, bench.layout(), List.of()));
    }
  }

  private Workbench bench(Configuration hadoop) {
    return Workbench.borrow(Engine.resolve(settings), hadoop);
  }

  /** Spark could not read the tables back, and that is better said before the fit than after. */
  private void requireDistinctColumns(SparkSession session) {
    if (Boolean.parseBoolean(session.conf().get(CASE_SENSITIVE))) {
      return;
    }
    try (Workbench bench = bench(session.sessionState().newHadoopConf())) {
      for (String table : bench.layout().tables()) {
        Map<String, String> seen = new HashMap<>();
        for (String column : bench.layout().columnNames(table)) {
          String twin = seen.put(column.toLowerCase(Locale.ROOT), column);
          if (twin != null) {
            throw new InvalidInputException(
                "Spark takes the columns '%s' and '%s' for one. Rename one, or set %s to true."
                    .formatted(twin, column, CASE_SENSITIVE));
          }
        }
      }
    }
  }

  private FitResult run(SparkSession session, Input input) {
    requireDistinctColumns(session);
    if (output != null) {
      fitInto(output, session, input);
      return FitResult.open(session, output);
    }
    Scratch scratch = Scratch.create(session);
    try {
      fitInto(scratch.location(), session, input);
      return new FitResult(session, scratch.location(), scratch);
    } catch (RuntimeException e) {
      scratch.delete();
      throw e;
    }
  }

  private void fitInto(String folder, SparkSession session, Input input) {
    FrameCalls.fit(
        SparkRunner.job(session, folder).memory(memory).startingFrom(initial).overwrite(overwrite),
        settings,
        input);
  }
}
