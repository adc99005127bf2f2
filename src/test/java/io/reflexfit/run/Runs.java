package io.reflexfit.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.ThreadRunner;
import io.reflexfit.search.Fit;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.SharedSpark;
import io.reflexfit.spark.SparkRunner;
import io.reflexfit.storage.CommitLog;
import io.reflexfit.storage.Folder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Writes inputs, runs jobs and reads their rows, for tests. */
public final class Runs {
  /** Needs one pass only. A curve of one point has the slope y / x. */
  public static final Settings LINE =
      Settings.parse(
          "model = formula, batch-size = 3, formula { expression = \"a*x\", parameters.a.start = 1 }");

  private Runs() {}

  public static Path save(Path file, String header, List<String> rows) {
    return Folder.io(
        () -> {
          Files.createDirectories(file.getParent());
          return Files.write(file, Stream.concat(Stream.of(header), rows.stream()).toList());
        });
  }

  /** Two points on a line of this slope, after the given leading cells. */
  public static List<String> line(String cells, double slope) {
    return List.of(cells + ",1," + slope, cells + ",2," + 2 * slope);
  }

  public static FitJob job(Object output) {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(SharedSpark.session().sparkContext());
    return new FitJob(output.toString(), FaultyFileSystem.hadoop(), () -> new SparkRunner(context));
  }

  public static FitJob onThreads(Object output) {
    return new FitJob(output.toString(), FaultyFileSystem.hadoop(), ThreadRunner::new);
  }

  public static Folder folderAt(Path path) {
    return Folder.at(path.toString(), FaultyFileSystem.hadoop());
  }

  /** Commits a changed manifest, as another release might have written it. */
  public static void alter(Path run, Consumer<Manifest> change) {
    Manifest manifest = Manifest.latestIn(folderAt(run)).orElseThrow();
    change.accept(manifest);
    assertThat(new CommitLog(folderAt(run.resolve(RunFolder.STATE))).append(manifest.toJson()))
        .isTrue();
  }

  /** The rows of a CSV table as anyone would read them: from every such file in its folder. */
  public static List<String> csvRows(Path output, String table) {
    return files(output.resolve(table)).stream()
        .filter(name -> name.endsWith(".csv"))
        .flatMap(
            name ->
                Folder.io(() -> Files.readAllLines(output.resolve(table).resolve(name))).stream()
                    .skip(1))
        .toList();
  }

  /** Ends a job as this pass begins. */
  public static JobListener killedAt(String fatalPass) {
    return new JobListener() {
      @Override
      public void progress(String pass, String things, long done, long total) {
        if (pass.equals(fatalPass)) {
          throw new IllegalStateException("killed");
        }
      }
    };
  }

  public static RunSummary fit(Settings settings, Path input, Object output) {
    return job(output).fit(settings, Input.path(input.toString()));
  }

  public static List<Fit> fits(Object output) {
    List<Fit> fits = new ArrayList<>();
    FinishedRun.open(output.toString(), FaultyFileSystem.hadoop()).forEach(null, null, fits::add);
    return fits;
  }

  /** Every cell of each fit's rows as one text, by id and in the tables' order. */
  public static Map<String, String> rows(Object output) {
    Map<String, String> rows = new LinkedHashMap<>();
    for (Fit fit : fits(output)) {
      String cells =
          fit.outcome() + Arrays.toString(fit.numbers()) + Arrays.deepToString(fit.profiles());
      assertThat(rows.put(fit.id(), cells)).as("a second row for " + fit.id()).isNull();
    }
    return rows;
  }

  /** The slope of each {@link #LINE}, rounded. */
  public static Map<String, Long> slopes(Object output) {
    return fits(output).stream()
        .collect(Collectors.toMap(Fit::id, fit -> Math.round(fit.value("a"))));
  }

  /** A table as anyone would read it: every file in its folder. */
  public static Dataset<Row> folder(Path output, String table) {
    return SharedSpark.session().read().parquet(output.resolve(table).toString());
  }

  public static List<String> files(Path folder) {
    return Folder.at(folder.toString(), new Configuration(false)).names();
  }
}
