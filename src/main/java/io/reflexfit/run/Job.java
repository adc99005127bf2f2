package io.reflexfit.run;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.joint.Logbook;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.staging.FileChanges;
import io.reflexfit.run.staging.Intake;
import io.reflexfit.run.state.Housekeeping;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Source;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.storage.Folder;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The steps of one job on a claimed folder. Between any two commits, it can be killed and rerun.
 */
final class Job implements AutoCloseable {
  private final RunFolder folder;
  private final Manifest run;
  private final Tasks tasks;
  private final JobListener listener;
  private final boolean afresh;
  private final Stopwatch watch = new Stopwatch();
  private final List<Source> sourcesAtStart;
  private List<String> publishedNotes;
  private long fitted;

  Job(RunFolder folder, Tasks tasks, JobListener listener, boolean afresh) {
    this.folder = folder;
    this.run = folder.manifest();
    this.tasks = tasks;
    this.listener = listener;
    this.afresh = afresh;
    sourcesAtStart = List.copyOf(run.sources);
    publishedNotes = run.notes();
    if (run.complete) {
      run.warnings.clear(); // those of a killed job have not been seen yet
    }
  }

  Manifest run() {
    return run;
  }

  /**
   * Brings what the folder holds to a finished state, before anything is added that may be refused.
   */
  void resume() {
    if (run.segments.isEmpty()) {
      return;
    }
    Housekeeping house = new Housekeeping(folder.output(), run);
    if (run.format < Manifest.FORMAT && !run.complete) {
      house.setAsideUnfinishedParts();
    }
    try (Workbench bench = Workbench.borrow(run.recipe().versions().get(0).settings())) {
      bench.engine().requireCompatible(folder.memory());
    }
    work();
  }

  /** Stages input, and commits the plan for it. */
  void take(Workbench bench, @Nullable Memory initial, Period period, Consumer<Intake> staging) {

    List<Segment> segments = List.copyOf(run.segments);
    Memory memory = startingMemory(initial);
    watch.time("staging", () -> staging.accept(new Intake(tasks, run, bench, listener, period)));
    if (run.segments.isEmpty() && segments.isEmpty()) {
      throw nothingToFit(period);
    }
    if (!run.segments.equals(segments)) {
      folder.keep(memory);
      if (afresh && run.memoryLocation == null) {
        sharedMemory().clear();
      }
      folder.commitPlan();
      if (afresh) {
        folder.sweep(List.of());
        folder.output().delete(RunFolder.REPORT);
      }
    }
  }

  /** Makes new first fits for the chosen rows, and commits them. */
  void refit(RefitChoice selection) {
    folder.keep(startingMemory(null));
    int version = run.recipe().current();
    watch.time(
        "calibration",
        () ->
            SurveyPass.complete(
                tasks,
                run,
                version,
                segment ->
                    selection.mayHoldIn(requireNonNull(segment.part()))
                        && !run.logbook.spans(
                            version, segment.first().millis(), segment.last().millis())));
    long chosen = watch.get("first_pass", () -> Refit.choose(tasks, folder, selection, listener));
    if (chosen > 0) {
      fitted += chosen;
      folder.commitPlan();
    }
  }

  RunSummary finish() {
    run.warnings.addAll(new Housekeeping(folder.output(), run).strangers());
    boolean news = !run.notes().equals(publishedNotes) || !run.sources.equals(sourcesAtStart);
    if (run.complete && (news || !folder.output().child(RunFolder.SUMMARY).exists())) {
      folder.commitPlan();
    }
    if (!run.complete) {
      work();
    }
    return RunSummary.of(run, fitted);
  }

  /** Makes whatever first fits and rows the last commit still lacks, and publishes them. */
  private void work() {
    JointSteps joint = new JointSteps(tasks, folder);
    boolean staged = run.uncounted;
    List<String> labels = run.instruments.labels();
    joint.countInstruments();
    if (staged) {
      watch.time("calibration", () -> survey(!labels.equals(run.instruments.labels())));
    }
    fitted +=
        watch.get("first_pass", () -> new Epochs(tasks, folder, sharedMemory()).complete(listener));
    watch.time("joint", () -> joint.pool(sharedMemory(), listener));
    watch.time("finishing", () -> FinishingPass.complete(tasks, folder, listener));
    if (!run.complete) {
      Publisher.publish(tasks, folder, watch);
      publishedNotes = run.notes();
    }
  }

  /** Calibrates the instruments of the new observations; of all, if they are told apart anew. */
  private void survey(boolean regrouped) {
    run.logbook = regrouped ? Logbook.EMPTY : run.logbook;
    for (int version = 0; version < run.recipe().versions().size(); version++) {
      int own = version;
      SurveyPass.complete(
          tasks,
          run,
          version,
          segment -> regrouped || (segment.firstFits() == null && segment.version() == own));
    }
  }

  @Override
  public void close() {
    try (folder) {
      tasks.close();
    }
  }

  private MemoryFolder sharedMemory() {
    String location = run.memoryLocation;
    Folder own =
        location == null
            ? folder.output().child(RunFolder.MEMORY)
            : Folder.at(location, folder.hadoop());
    return new MemoryFolder(own, run.warnings::add);
  }

  /**
   * The memory for the next first fits: the caller's, the saved one, the run's own, or a new one.
   */
  private Memory startingMemory(@Nullable Memory initial) {
    try (Workbench bench = Workbench.borrow(run.recipe().versions().get(0).settings())) {
      Optional<Memory> found = Optional.empty();
      if (run.recipe().settings(0).flag("memory.enabled")) {
        if (initial != null && run.memoryFile == null) {
          bench.engine().requireCompatible(initial);
          return initial;
        }
        found = afresh && run.memoryLocation == null ? Optional.empty() : savedMemory(bench);
      }
      return found.orElseGet(
          () -> run.memoryFile == null ? bench.engine().newMemory() : folder.memory());
    }
  }

  private Optional<Memory> savedMemory(Workbench bench) {
    MemoryFolder shared = sharedMemory();
    try {
      Optional<Memory> saved = shared.latest();
      saved.ifPresent(bench.engine()::requireCompatible);
      if (saved.isEmpty() && run.memoryLocation != null && !bench.engine().learns()) {
        run.warnings.add(
            "'" + shared.shown() + "' holds no memory, so the fits start from base images.");
      }
      return saved;
    } catch (InvalidInputException e) {
      throw new InvalidInputException(
          "Cannot use the memory in '" + shared.shown() + "'. " + e.getMessage(), e);
    }
  }

  private InvalidInputException nothingToFit(Period period) {
    StringBuilder message = new StringBuilder();
    if (run.sources.isEmpty()) {
      message.append("No file of the input can be read.");
    } else {
      message
          .append("The input is empty: there are no observations in ")
          .append(FileChanges.some(run.sources.stream().map(Source::name)))
          .append(period.equals(Period.ALL) ? "." : " in the period asked for.");
    }
    run.unreadable.entrySet().stream()
        .limit(5)
        .forEach(
            file -> message.append("\n").append(Source.unreadable(file.getKey(), file.getValue())));
    return new InvalidInputException(message.toString());
  }
}
