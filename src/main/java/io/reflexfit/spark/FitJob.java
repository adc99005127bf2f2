package io.reflexfit.spark;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Memory;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Fits an input into an output folder, or carries on with what an earlier job left there. It checks
 * all that it can before it asks for Spark, and never stops or reconfigures the context it is
 * given.
 */
@Internal
public final class FitJob {
  private final Folder output;
  private final Configuration hadoop;
  private final Supplier<JavaSparkContext> spark;
  private @Nullable String memoryLocation;
  private @Nullable Memory initialMemory;
  private @Nullable TableFormat format;
  private Period period = Period.ALL;
  private boolean overwrite;
  private JobListener listener = JobListener.SILENT;

  /** A job that gets its context from {@code spark} once it has a task to run. */
  public FitJob(String output, Configuration hadoop, Supplier<JavaSparkContext> spark) {
    this.output = Folder.at(output, hadoop);
    this.hadoop = hadoop;
    this.spark = spark;
  }

  /** A job on the caller's session, with its Hadoop settings. */
  public static FitJob on(SparkSession session, String output) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(session.sparkContext());
    return new FitJob(output, session.sessionState().newHadoopConf(), () -> context);
  }

  /** The version in the jar's manifest. */
  public static String version() {
    return Objects.requireNonNullElse(
        FitJob.class.getPackage().getImplementationVersion(), "unreleased");
  }

  /** The folder that the memory is read from and saved to. Null: the run's own. */
  public FitJob memory(@Nullable String location) {
    memoryLocation = location == null ? null : Locations.qualify(location, hadoop).toString();
    return this;
  }

  /** The memory that a new run starts from, in place of the one in the memory's folder. */
  public FitJob startingFrom(@Nullable Memory memory) {
    initialMemory = memory;
    return this;
  }

  /** Null: Parquet, or what the run has already. */
  public FitJob format(@Nullable TableFormat tables) {
    format = tables;
    return this;
  }

  /** Takes only this period of the input. */
  public FitJob period(Period wanted) {
    period = wanted;
    return this;
  }

  /** Discards the run that is there, with its own memory, once the new input has been read. */
  public FitJob overwrite(boolean afresh) {
    overwrite = afresh;
    return this;
  }

  public FitJob listener(JobListener hears) {
    listener = hears;
    return this;
  }

  /** Finishes whatever was interrupted, then fits what is new in the input. */
  public RunSummary fit(Settings settings, Input input) {
    Settings resolved = resolve(settings);
    try (Workbench bench = Workbench.borrow(resolved.toBytes())) {
      if (input instanceof Input.Rows rows) {
        return extend(resolved, bench, intake -> intake.add(rows));
      }
      List<InputFile> files = list(input);
      return extend(resolved, bench, intake -> intake.add(files, input instanceof Input.Archive));
    }
  }

  /** Like {@link #fit} on some more files, but replaces the rows of those that have changed. */
  RunSummary keepUp(Settings settings, List<InputFile> files) {
    Settings resolved = resolve(settings);
    try (Workbench bench = Workbench.borrow(resolved.toBytes())) {
      return extend(resolved, bench, intake -> intake.keepUp(files));
    }
  }

  /** Fits the chosen rows again, with these changes to the run's settings. */
  public RunSummary refit(Settings changes, Selection selection) {
    return revise(changes, (job, bench) -> job.refit(selection));
  }

  /**
   * Replaces rows by those of corrected input. Of a folder, it takes the files that are changed or
   * new; a file that is named is always taken.
   */
  public RunSummary correct(Settings changes, Input input) {
    List<InputFile> files = list(input);
    boolean named =
        !(input instanceof Input.Archive path) || Folder.at(path.pathOrGlob(), hadoop).isFile();
    Consumer<Intake> correction =
        intake -> {
          if (input instanceof Input.Rows rows) {
            intake.correct(rows);
          } else {
            intake.correct(files, named);
          }
        };
    return revise(changes, (job, bench) -> job.take(bench, null, period, correction));
  }

  private RunSummary extend(Settings resolved, Workbench bench, Consumer<Intake> staging) {
    try (Job job = open(overwrite)) {
      Recipes.start(job.run(), resolved, format, bench);
      job.resume();
      job.take(bench, initialMemory, period, staging);
      return job.finish();
    }
  }

  private RunSummary revise(Settings changes, BiConsumer<Job, Workbench> revision) {
    if (output.isFile() || ManifestFiles.latest(output.child(RunFolder.STATE)).isEmpty()) {
      throw new InvalidInputException("'" + output.shown() + "' holds no run to refit.");
    }
    try (Job job = open(false)) {
      Settings resolved = resolve(changes.over(job.run().recipe().settings(0)));
      try (Workbench bench = Workbench.borrow(resolved.toBytes())) {
        Recipes.vary(job.run(), resolved, bench);
        job.resume();
        revision.accept(job, bench);
        return job.finish();
      }
    }
  }

  private Job open(boolean afresh) {
    String memory = memoryLocation == null ? null : memoryFolderAt(memoryLocation);
    RunFolder folder = RunFolder.claim(output, hadoop, afresh);
    if (memory != null) {
      folder.manifest().memoryLocation = memory;
    }
    return new Job(folder, new Cluster(spark, folder), listener, afresh);
  }

  /** A run's folder stands for that run's memory, even if it is this job's own and still new. */
  private String memoryFolderAt(String location) {
    Folder named = Folder.at(location, hadoop);
    boolean newOutput =
        named.root().equals(output.root()) && !output.child(RunFolder.STATE).exists();
    return (newOutput ? output.child(RunFolder.MEMORY) : MemoryFolder.folderAt(location, hadoop))
        .root()
        .toString();
  }

  private Settings resolve(Settings settings) {
    return Engine.resolve(settings)
        .withFiles(
            path ->
                Locations.read(path, hadoop)
                    .orElseThrow(
                        () ->
                            new InvalidInputException(
                                "The settings name the file '"
                                    + path
                                    + "', which does not exist.")));
  }

  private List<InputFile> list(Input input) {
    Set<Path> own = new HashSet<>(Set.of(output.root()));
    if (memoryLocation != null) {
      own.add(new Path(memoryLocation));
    }
    if (input instanceof Input.Additions additions) {
      return additions.paths().stream()
          .distinct()
          .flatMap(p -> InputListing.list(p, hadoop, own).stream())
          .toList();
    }
    if (!(input instanceof Input.Archive archive)) {
      return List.of();
    }
    if (Locations.qualify(archive.pathOrGlob(), hadoop).equals(output.root())) {
      throw new InvalidInputException(
          "The input and the output are both '" + output.shown() + "'.");
    }
    List<InputFile> files = InputListing.list(archive.pathOrGlob(), hadoop, own);
    if (files.stream().allMatch(file -> file.length() == 0)) {
      throw new InvalidInputException("The input '" + archive.pathOrGlob() + "' is empty.");
    }
    return files;
  }
}
