package io.reflexfit.run;

import static java.util.Objects.requireNonNull;

import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.report.Epoch;
import io.reflexfit.run.state.EpochLog;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.FirstPassTask;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Progress;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.Tasks;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The first pass, epoch by epoch: broadcast, fit, reduce, select, commit. Lessons merge in any
 * order, so the driver folds each in as its task ends, and can commit in the middle of an epoch.
 */
final class Epochs {
  private final Tasks tasks;
  private final RunFolder folder;
  private final Manifest run;
  private final MemoryFolder shared;
  private Lessons lessons = Lessons.none();
  private EpochLog.Tally tally = EpochLog.Tally.NONE;

  Epochs(Tasks tasks, RunFolder folder, MemoryFolder shared) {
    this.tasks = tasks;
    this.folder = folder;
    this.run = folder.manifest();
    this.shared = shared;
  }

  /** Runs every epoch that is not committed, and returns the number of first fits made. */
  long complete(JobListener listener) {
    SortedMap<Integer, List<FirstPassTask.Work>> pending = new TreeMap<>();
    long total = 0;
    for (int i = 0; i < run.segments.size(); i++) {
      Segment segment = run.segments.get(i);
      if (segment.firstFits() == null || segment.epoch() > run.epochs.size()) {
        List<FirstPassTask.Work> work =
            pending.computeIfAbsent(segment.epoch(), e -> new ArrayList<>());
        if (segment.firstFits() == null) {
          work.add(new FirstPassTask.Work(i, segment));
          total += segment.count();
        }
      }
    }
    if (pending.isEmpty()) {
      return 0;
    }
    Progress progress = new Progress(listener, "Fitting", "observations", total);
    Memory memory = folder.memory();
    long fitted = 0;
    for (Map.Entry<Integer, List<FirstPassTask.Work>> epoch : pending.entrySet()) {
      EpochLog.Open open = run.openEpoch;
      lessons = open == null ? Lessons.none() : Lessons.fromBytes(open.lessons());
      tally = open == null ? EpochLog.Tally.NONE : open.tally();
      long before = tally.observations();
      Stopwatch watch = new Stopwatch();
      fit(epoch.getValue(), memory, watch, progress);
      select(epoch.getKey(), memory, watch);
      fitted += tally.observations() - before;
    }
    return fitted;
  }

  private void fit(
      List<FirstPassTask.Work> work, Memory memory, Stopwatch watch, Progress progress) {
    try (TaskRunner.Shared population =
        watch.get("broadcast", () -> tasks.runner().share(memory.population().toBytes()))) {
      tasks.run(
          work,
          new FirstPassTask(population, run.observations()),
          (done, result) -> {
            watch.time("reduce", () -> lessons.add(Lessons.fromBytes(result.lessons())));
            tally = tally.plus(result.tally());
            run.segments.set(done.position(), result.segment());
            if (folder.commitIsDue()) {
              run.openEpoch = new EpochLog.Open(tally, lessons.toBytes());
              folder.commit();
            }
            progress.add(done.segment().count());
          });
    }
  }

  /** Answers an evolution's requests, in their order, with a task for each. */
  private List<byte[]> trials(List<byte[]> requests) {
    IdentityHashMap<byte[], byte[]> answers = new IdentityHashMap<>();
    tasks.<byte[], byte[]>run(
        requests,
        (site, request) -> {
          try (Workbench bench = site.bench(0)) {
            return bench.engine().trial(request);
          }
        },
        answers::put);
    return requests.stream().map(request -> requireNonNull(answers.get(request))).toList();
  }

  private void select(int number, Memory memory, Stopwatch watch) {
    String outgrown = requireNonNull(run.memoryFile);
    boolean learns;
    try (Workbench bench = Workbench.borrow(run.recipe().versions().get(0).settings())) {
      learns = bench.engine().learns();
      if (learns) {
        byte[] before = memory.toBytes();
        watch.time("selection", () -> bench.engine().evolve(memory, lessons, this::trials));
        watch.time(
            "commit",
            () -> {
              shared.teach(
                  run.runId + "-" + number,
                  before,
                  memory,
                  bench,
                  other -> bench.engine().evolve(other, lessons, this::trials));
              folder.keep(memory);
            });
      }
    }
    var held = memory.census();
    Double covered = held.covered();
    Epoch epoch =
        new Epoch(
            number,
            tally.observations(),
            tally.evaluations(),
            tally.starts(),
            tally.origins(),
            held.base(),
            held.acquired(),
            held.past(),
            learns && covered != null
                ? new Epoch.Evolved(held.bred(), held.kept(), held.retired(), covered)
                : null);
    run.openEpoch = null;
    run.epochs.add(new EpochLog(epoch, watch.seconds()));
    watch.time("commit", folder::commit);
    // A commit cannot hold its own duration, so the next one stores it.
    run.epochs.set(run.epochs.size() - 1, new EpochLog(epoch, watch.seconds()));
    if (!outgrown.equals(run.memoryFile)) {
      folder.state().delete(outgrown);
    }
  }
}
