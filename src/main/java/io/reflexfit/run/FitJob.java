package io.reflexfit.run;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputFile;
import io.reflexfit.input.InputListing;
import io.reflexfit.input.Period;
import io.reflexfit.memory.Memory;
import io.reflexfit.numeric.KernelWarmUp;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.staging.Intake;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.Recipes;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.run.task.ThreadRunner;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import io.reflexfit.table.TableFormat;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Fits an input into an output folder, or carries on with what an earlier job left there. It checks
 * all that it can before it asks for a runner.
 */
@Internal
public final class FitJob {
  /** Up to here, starting Spark would be a tenth of a job's time or more. */
  private static final long SMALL_BYTES = 512 << 20;

  /** Threads sort in the heap, and packed input grows as it is read. */
  private static final int HEAP_FOR_A_SMALL_BYTE = 16;

  /** Local input of this size may well hold enough curves for the lanes to go over to vectors. */
  private static final long MANY_CURVES_BYTES = 32 << 20;

  private final Folder output;
  private final Configuration hadoop;
  private final Supplier<TaskRunner> runner;
  private boolean threadsIfSmall;
  private @Nullable String memoryLocation;
  private @Nullable Memory initialMemory;
  private @Nullable TableFormat format;
  private Period period = Period.ALL;
  private boolean overwrite;
  private JobListener listener = JobListener.SILENT;

  /** A job that asks for its runner once it has a task to run, and closes it as it ends. */
  public FitJob(String output, Configuration hadoop, Supplier<TaskRunner> runner) {
    this.output = Folder.at(output, hadoop);
    this.hadoop = hadoop;
    this.runner = runner;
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

  /**
   * Whether plain threads run the tasks instead, where the input and the run are small and local.
   */
  public FitJob threadsIfSmall(boolean allowed) {
    threadsIfSmall = allowed;
    return this;
  }

  public FitJob listener(JobListener hears) {
    listener = hears;
    return this;
  }

  /** Finishes whatever was interrupted, then fits what is new in the input. */
  public RunSummary fit(Settings settings, Input input) {
    check(settings);
    if (input instanceof Input.Rows rows) {
      return extend(settings, Long.MAX_VALUE, intake -> intake.add(rows));
    }
    List<InputFile> files = list(input);
    return extend(
        settings, localBytes(files), intake -> intake.add(files, input instanceof Input.Archive));
  }

  /** Like {@link #fit} on some more files, but replaces the rows of those that have changed. */
  public RunSummary keepUp(Settings settings, List<InputFile> files) {
    return extend(settings, localBytes(files), intake -> intake.keepUp(files));
  }

  /** Fits the chosen rows again, with these changes to the run's settings. */
  public RunSummary refit(Settings changes, RefitChoice selection) {
    return revise(changes, 0, (job, bench) -> job.refit(selection));
  }

  /**
   * Replaces rows by those of corrected input. Of a folder, it takes the files that are changed or
   * new; a file that is named is always taken.
   */
  public RunSummary correct(Settings changes, Input input) {
    if (input instanceof Input.Rows rows) {
      return revise(
          changes,
          Long.MAX_VALUE,
          (job, bench) -> job.take(bench, null, period, intake -> intake.correct(rows)));
    }
    List<InputFile> files = list(input);
    boolean named =
        !(input instanceof Input.Archive path) || Folder.at(path.pathOrGlob(), hadoop).isFile();
    return revise(
        changes,
        localBytes(files),
        (job, bench) -> job.take(bench, null, period, intake -> intake.correct(files, named)));
  }

  /** Refuses wrong settings before anything is listed or claimed. */
  private void check(Settings given) {
    Workbench.borrow(Engine.resolve(given), hadoop).close();
  }

  private RunSummary extend(Settings given, long inputBytes, Consumer<Intake> staging) {
    try (Job job = open(overwrite, inputBytes);
        Workbench bench = Workbench.borrow(Recipes.overItsDefaults(job.run(), given), hadoop)) {
      Recipes.start(job.run(), format, bench);
      if (inputBytes >= MANY_CURVES_BYTES
          && inputBytes < Long.MAX_VALUE
          && bench.engine().hasLanes()) {
        KernelWarmUp.beginLanes();
      }
      job.resume();
      job.take(bench, initialMemory, period, staging);
      return job.finish();
    }
  }

  private RunSummary revise(
      Settings changes, long inputBytes, BiConsumer<Job, Workbench> revision) {
    if (Manifest.latestIn(output).isEmpty()) {
      throw new InvalidInputException("'" + output.shown() + "' holds no run to refit.");
    }
    try (Job job = open(false, inputBytes);
        Workbench bench =
            Workbench.borrow(
                Engine.resolve(changes.over(job.run().recipe().settings(0))), hadoop)) {
      Recipes.vary(job.run(), bench);
      job.resume();
      revision.accept(job, bench);
      return job.finish();
    }
  }

  private Job open(boolean afresh, long inputBytes) {
    String memory = memoryLocation == null ? null : memoryFolderAt(memoryLocation);
    RunFolder folder = RunFolder.claim(output, hadoop, afresh);
    if (memory != null) {
      folder.manifest().memoryLocation = memory;
    }
    long limit = Math.min(SMALL_BYTES, Runtime.getRuntime().maxMemory() / HEAP_FOR_A_SMALL_BYTE);
    boolean small =
        output.isLocal() && Math.max(inputBytes, folder.manifest().stagedBytes()) <= limit;
    return new Job(
        folder,
        new Tasks(threadsIfSmall && small ? ThreadRunner::new : runner, folder),
        listener,
        afresh);
  }

  /** The files' size; the largest of all if any is not local. */
  private static long localBytes(List<InputFile> files) {
    boolean local = files.stream().allMatch(file -> file.location().startsWith("file:"));
    return local ? files.stream().mapToLong(InputFile::length).sum() : Long.MAX_VALUE;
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
