package io.reflexfit.run.staging;

import io.reflexfit.Internal;
import io.reflexfit.run.state.JobSettings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How new batches make tasks, and tasks epochs. The memory learns on small samples that are spread
 * over the archive, and then the rest is fitted at once. It depends on counts and settings alone.
 */
@Internal
public final class Schedule {
  static final int USUAL_BATCHES_IN_A_TASK = 4;

  /** For easy fits of short curves, a task's own files are a large share of its cost. */
  private static final int MOST_BATCHES_IN_A_TASK = 8;

  /** Epochs double up to this many batches, while the memory learns most. Then they grow faster. */
  private static final int SMALL_EPOCH = 16;

  private static final int FASTER_GROWTH = 8;

  /** An epoch of so many batches has taught enough, and all that is left follows at once. */
  private static final int AMPLE_EPOCH = 24;

  /** So many batches. A {@code sample} is for the first epochs, which every core waits for. */
  record Task(int batches, boolean sample) {}

  private Schedule() {}

  /** The most batches in a task, for a model whose rows are small and need no later pass. */
  static int mostLightBatches(JobSettings job, double pointsInAnObservation) {
    double fitting = JobSettings.POINTS_IN_BATCH / (pointsInAnObservation * job.batchSize());
    return (int) Math.max(USUAL_BATCHES_IN_A_TASK, Math.min(MOST_BATCHES_IN_A_TASK, fitting));
  }

  /**
   * The tasks for consecutive batches. They shrink towards the end, so that the last end together.
   * Samples of one batch stand between them.
   */
  static List<Task> tasks(JobSettings job, long batches, int most) {
    boolean large = batches / job.tasks() > 1;
    long first = firstEpoch(job, batches, 0);
    long samples = !large ? 0 : first >= AMPLE_EPOCH ? first : 3 * first;
    List<Task> tasks = new ArrayList<>();
    for (long done = 0, sampled = 0; done < batches; ) {
      boolean sample =
          sampled < samples && sampled * batches <= done * samples && done + 1 < batches;
      int size = sample ? 1 : (int) Math.max(1, Math.min(most, (batches - done) / job.tasks()));
      tasks.add(new Task(size, sample));
      sampled += sample ? 1 : 0;
      done += size;
    }
    return tasks;
  }

  /**
   * The epoch of each task, from 0.
   *
   * @param tasks in the archive's order
   * @param fitted the batches that the run has learned from already
   */
  static int[] epochs(JobSettings job, List<Task> tasks, long fitted) {
    long all = tasks.stream().mapToLong(Task::batches).sum();
    long size = firstEpoch(job, all, fitted);
    int[] epochs = new int[tasks.size()];
    int epoch = 0;
    long taken = 0;
    for (int task : samplesFirst(tasks)) {
      if (taken >= Math.min(size, job.largestEpoch())) {
        epoch++;
        size = size >= AMPLE_EPOCH ? all : size * (size < SMALL_EPOCH ? 2 : FASTER_GROWTH);
        taken = 0;
      }
      epochs[task] = epoch;
      taken += tasks.get(task).batches();
    }
    return epochs;
  }

  private static long firstEpoch(JobSettings job, long batches, long fitted) {
    return Math.max(
        Math.max(job.firstEpoch(), fitted), (long) (job.firstShare() * (double) batches));
  }

  /**
   * The tasks, in an order whose every beginning is spread evenly. The last may be short, and stays
   * last.
   */
  private static int[] samplesFirst(List<Task> tasks) {
    int last = tasks.size() - 1;
    return Stream.of(
            spread(IntStream.range(0, last).filter(i -> tasks.get(i).sample())),
            spread(IntStream.range(0, last).filter(i -> !tasks.get(i).sample())),
            IntStream.range(Math.max(0, last), tasks.size()))
        .flatMapToInt(some -> some)
        .toArray();
  }

  private static IntStream spread(IntStream positions) {
    double golden = (Math.sqrt(5) - 1) / 2;
    int[] all = positions.toArray();
    return IntStream.range(0, all.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> i * golden % 1))
        .mapToInt(i -> all[i]);
  }
}
