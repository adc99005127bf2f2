package io.reflexfit.run;

import io.reflexfit.run.state.Housekeeping;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Part;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.task.FinishingTask;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.run.task.Progress;
import io.reflexfit.run.task.TaskRunner;
import io.reflexfit.run.task.Tasks;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The pass after the last epoch, which leaves every segment with a current, whole part. */
final class FinishingPass {
  private FinishingPass() {}

  static void complete(Tasks tasks, RunFolder folder, JobListener listener) {
    Manifest run = folder.manifest();
    Predicate<Part> untouched = new Housekeeping(folder.output(), run).untouched();
    List<Integer> due =
        IntStream.range(0, run.segments.size())
            .filter(
                i -> !run.segments.get(i).finished() || !untouched.test(run.segments.get(i).part()))
            .boxed()
            .toList();
    if (due.isEmpty()) {
      return;
    }
    if (run.complete) {
      folder.commitPlan();
    }
    int reach = run.reach();
    List<FinishingTask.Work> work =
        due.stream().map(i -> FinishingTask.Work.at(run.segments, i, reach)).toList();
    long total = work.stream().mapToLong(some -> some.segment().count()).sum();
    Progress progress = new Progress(listener, "Finishing", "observations", total);
    try (TaskRunner.Shared population =
            tasks.runner().share(folder.memory().population().toBytes());
        TaskRunner.Shared consensus =
            tasks.runner().share(RunFolder.consensusIn(folder.state(), run))) {
      tasks.run(
          work,
          new FinishingTask(population, consensus, run.observations()),
          (done, result) -> {
            run.segments.set(done.position(), done.segment().withPart(result.part()));
            run.warnings.addAll(result.warnings());
            if (folder.commitIsDue()) {
              folder.commit();
            }
            progress.add(done.segment().count());
          });
    }
  }
}
