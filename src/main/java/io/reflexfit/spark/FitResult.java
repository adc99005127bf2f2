package io.reflexfit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.FrameCalls;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.search.Status;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.JointTable;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import io.reflexfit.table.Tables;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a finished run. They read its folder, so they last until a later job writes there,
 * or until a temporary folder is released. That also goes by itself, once neither this result nor
 * anything made from its DataFrames is in use.
 */
public final class FitResult {
  private final SparkSession session;
  private final Folder folder;
  private final FinishedRun run;
  private final @Nullable Scratch scratch;
  private final String lease;

  FitResult(SparkSession session, String output, @Nullable Scratch scratch) {
    Configuration hadoop = session.sessionState().newHadoopConf();
    this.session = session;
    this.folder = Folder.at(output, hadoop);
    this.run = FinishedRun.open(output, hadoop);
    this.scratch = scratch;
    this.lease = scratch == null ? "" : scratch.lease();
  }

  /** The results in an output folder, whether a notebook or the command line wrote them. */
  public static FitResult open(SparkSession session, String output) {
    return new FitResult(session, output, null);
  }

  /** One row for each observation. */
  public Dataset<Row> fits() {
    return table(TableLayout.FITS);
  }

  /** The recovered functions, for a model that has any. */
  public Dataset<Row> profiles() {
    return table(TableLayout.PROFILES);
  }

  /** The fitted value and the residual at each point. It needs {@code output.curves = true}. */
  public Dataset<Row> curves() {
    return table(TableLayout.CURVES);
  }

  /** The shared values and the populations, for a model that has any. */
  public Dataset<Row> joint() {
    if (!folder.child(RunFolder.JOINT).exists()) {
      throw new InvalidInputException(FrameCalls.NO_JOINT);
    }
    return TableFrames.read(
        reader(), TableFormat.CSV, JointTable.of(List.of()), List.of(folder.path(RunFolder.JOINT)));
  }

  /** The number of rows of {@link #fits} with each status. It runs no Spark job. */
  public Map<Status, Long> statusCounts() {
    return run.summary().statuses();
  }

  /** Unreadable files, a damaged memory, and the like. */
  public List<String> warnings() {
    return run.summary().warnings();
  }

  /** The run's folder. */
  public String location() {
    return folder.shown();
  }

  /** The run's report, as one page that needs no other file. */
  public String reportHtml() {
    return new String(folder.read(RunFolder.REPORT), UTF_8);
  }

  /**
   * Deletes a temporary folder now, after which the DataFrames cannot be read. A folder that the
   * caller named is left alone.
   */
  public void release() {
    if (scratch != null) {
      scratch.delete();
    }
  }

  @Internal
  public Dataset<Row> table(String name) {
    FrameCalls.requireTable(name, run.layout().tables());
    return TableFrames.read(
        reader(), run.format(), Tables.of(name, run.layout(), List.of()), run.files(name));
  }

  @Internal
  public FinishedRun run() {
    return run;
  }

  private DataFrameReader reader() {
    return session.read().option("reflexfit.lease", lease);
  }
}
