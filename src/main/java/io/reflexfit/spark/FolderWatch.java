package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputFile;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.RunSummary;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.jspecify.annotations.Nullable;

/**
 * Follows a folder with Structured Streaming, and runs a job on each micro-batch of files. A job
 * skips the files that the run's manifest lists, so repeating a batch doubles nothing.
 */
@Internal
public final class FolderWatch {
  private static final long POLL_MILLIS = 100;

  /**
   * How often to list the folder, and how long a file must stay unchanged before it is read.
   *
   * @param idle stop once nothing has arrived for this long; null: never
   */
  @Internal
  public record Pace(Duration interval, Duration settle, @Nullable Duration idle) {}

  private final FitJob job;
  private final Settings settings;
  private final Configuration hadoop;
  private final Folder output;
  private final @Nullable String memory;
  private final FolderSource.Place place;
  private final Set<String> warned = new HashSet<>();
  private Consumer<RunSummary> onFitted = summary -> {};
  private Consumer<String> onWarning = warning -> {};
  private @Nullable RunSummary latest;
  private long fitted;
  private volatile @Nullable Long idleSinceNanos;

  /**
   * {@code job} must be one that writes to {@code output} and keeps its memory in {@code memory}.
   */
  public FolderWatch(
      FitJob job, Settings settings, String input, String output, @Nullable String memory) {
    this.job = job;
    this.settings = settings;
    this.hadoop = Locations.hadoop();
    this.output = Folder.at(output, hadoop);
    this.memory = memory;
    this.place =
        new FolderSource.Place(
            input,
            Stream.of(output, memory)
                .filter(Objects::nonNull)
                .map(folder -> Locations.qualify(folder, hadoop).toString())
                .toList());
  }

  /** Hears of each job that fitted something, and of each warning once. */
  public FolderWatch reporting(Consumer<RunSummary> fits, Consumer<String> warnings) {
    onFitted = fits;
    onWarning = warnings;
    return this;
  }

  /**
   * Follows the folder until it is idle, Spark stops or this thread is interrupted. A wrong call is
   * refused before {@code spark} is asked for.
   *
   * @return how the run stands, with all that this call fitted; empty if there is no run yet
   */
  public Optional<RunSummary> follow(Supplier<SparkSession> spark, Pace pace) {
    if (Locations.qualify(place.input(), hadoop).equals(output.root())) {
      throw new InvalidInputException("Cannot watch the output, '" + output.shown() + "'.");
    }
    place.list(hadoop);
    resume();
    SparkSession session = spark.get();
    try {
      await(
          FolderSource.stream(session, place, pace.settle())
              .writeStream()
              .trigger(Trigger.ProcessingTime(pace.interval().toMillis()))
              .foreachBatch((VoidFunction2<Dataset<Row>, Long>) (batch, number) -> take(batch))
              .start(),
          pace.idle());
    } catch (StreamingQueryException | TimeoutException e) {
      if (!session.sparkContext().isStopped()) {
        throw new IllegalStateException("Watching '" + place.input() + "' failed.", e);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return Optional.ofNullable(latest)
        .map(
            run ->
                new RunSummary(run.observations(), fitted, run.statuses(), run.flags(), List.of()));
  }

  private void await(StreamingQuery query, @Nullable Duration idle)
      throws StreamingQueryException, TimeoutException, InterruptedException {
    try {
      while (!query.awaitTermination(POLL_MILLIS)) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        Long since = idleSinceNanos;
        if (idle != null && since != null && System.nanoTime() - since >= idle.toNanos()) {
          return;
        }
      }
    } finally {
      query.stop();
    }
  }

  /** Refuses settings, an output or a memory that cannot be used, and finishes interrupted work. */
  private void resume() {
    try (Workbench bench = Workbench.borrow(Engine.resolve(settings), hadoop)) {
      RunFolder.claim(output, hadoop, false).close();
      if (memory != null && bench.engine().learns()) {
        MemoryFolder.at(memory, hadoop, this::warn)
            .latest()
            .ifPresent(bench.engine()::requireCompatible);
      }
    }
    if (Manifest.latestIn(output).isPresent()) {
      report(job.fit(settings, Input.files(List.of())));
    }
  }

  private void take(Dataset<Row> batch) {
    idleSinceNanos = null;
    boolean waiting = false;
    for (Row row : batch.collectAsList()) {
      FolderSource.News news = FolderSource.News.of(row);
      if (!news.problem().isEmpty()) {
        onWarning.accept(news.problem());
      }
      run(news.ready().stream().map(listed -> new InputFile(listed, hadoop)).toList());
      waiting = news.waiting();
    }
    idleSinceNanos = waiting ? null : System.nanoTime();
  }

  /** A refusal that is a file's fault costs only that file, until it changes. */
  private void run(List<InputFile> files) {
    if (files.isEmpty()) {
      return;
    }
    try {
      report(job.keepUp(settings, files));
    } catch (UncheckedIOException e) {
      // A file that was moved or changed since the listing is offered again once it settles.
      List<InputFile> steady = files.stream().filter(this::isAsListed).toList();
      if (steady.size() == files.size()) {
        throw e;
      }
      run(steady);
    } catch (InvalidInputException e) {
      resume();
      if (files.size() == 1) {
        warn(String.valueOf(e.getMessage()));
      } else {
        run(files.subList(0, files.size() / 2));
        run(files.subList(files.size() / 2, files.size()));
      }
    }
  }

  private void report(RunSummary summary) {
    latest = summary;
    fitted += summary.fitted();
    summary.warnings().forEach(this::warn);
    if (summary.fitted() > 0) {
      onFitted.accept(summary);
    }
  }

  private void warn(String warning) {
    if (warned.add(warning)) {
      onWarning.accept(warning);
    }
  }

  private boolean isAsListed(InputFile file) {
    return InputFile.at(file.location(), hadoop)
        .filter(now -> now.length() == file.length() && now.modified() == file.modified())
        .isPresent();
  }
}
