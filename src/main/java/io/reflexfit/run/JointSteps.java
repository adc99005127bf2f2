package io.reflexfit.run;

import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.Instruments;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.state.Segment;
import io.reflexfit.run.state.Workbench;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Tasks;
import io.reflexfit.search.Pooling;
import io.reflexfit.settings.Settings;
import java.util.Optional;
import java.util.function.Consumer;

/** The steps of a job that look at its observations together, once new ones are staged. */
final class JointSteps {
  private final Tasks tasks;
  private final RunFolder folder;
  private final Manifest run;

  JointSteps(Tasks tasks, RunFolder folder) {
    this.tasks = tasks;
    this.folder = folder;
    this.run = folder.manifest();
  }

  /**
   * Before the first fits: decides which labels tell instruments apart. It counts from the next
   * commit.
   */
  void countInstruments() {
    if (!run.uncounted) {
      return;
    }
    run.uncounted = false;
    Settings settings = run.recipe().settings(0);
    if (run.layout().labels().isEmpty()
        || (run.reach() == 0 && Instruments.named(settings).isEmpty())) {
      return;
    }
    Instruments before = run.instruments;
    tasks.run(
        run.segments.stream()
            .filter(segment -> segment.part() == null || before.seen().isEmpty())
            .toList(),
        (site, segment) -> Instruments.census(segment.observations(site.state())),
        (segment, census) -> run.instruments = run.instruments.plus(census));
    run.instruments = run.instruments.chosenBy(settings);
    if (!run.instruments.labels().equals(before.labels())) {
      run.segments.replaceAll(Segment::outdated);
    }
  }

  /**
   * After them: finds shared values and populations, saves the latter with the memory, and commits.
   */
  void pool(MemoryFolder shared, JobListener listener) {
    try (Workbench bench = Workbench.borrow(run.recipe().versions().get(0).settings())) {
      Optional<Pooling> pooling = bench.engine().pooling().filter(unused -> run.unpooled);
      if (pooling.isPresent()) {
        Consensus known = new PoolingPass(tasks, folder, pooling.get(), listener).complete();
        folder.keep(known);
        if (bench.engine().learns() && !known.populations().isEmpty()) {
          remember(known, shared, bench);
        }
      }
      run.unpooled = false;
      run.corrected = false;
      pooling.ifPresent(unused -> folder.commit());
    }
  }

  private void remember(Consensus known, MemoryFolder shared, Workbench bench) {
    Memory memory = folder.memory();
    byte[] before = memory.toBytes();
    Consumer<Memory> lesson = taught -> taught.keepPriors(known.savedOver(taught.priors()));
    lesson.accept(memory);
    shared.teach(
        run.runId + "-" + run.epochs.size() + "-populations", before, memory, bench, lesson);
    folder.keep(memory);
  }
}
