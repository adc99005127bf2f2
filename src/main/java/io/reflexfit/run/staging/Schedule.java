package io.reflexfit.run.staging;

import io.reflexfit.Internal;
import io.reflexfit.run.state.JobSettings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * How new batches make tasks, and tasks epochs. The memory learns on small samples that are spread
 * over the archive, and then the rest is fitted at once. It depends on counts and settings alone.
 */
@Internal
public final class Schedule {
  private static final int MOST_BATCHES_IN_A_TASK = 4;

  /** Epochs double up to this many batches, while the memory learns most. Then they grow faster. */
  private static final int SMALL_EPOCH = 16;

  private static final int FASTER_GROWTH = 8;

  /** An epoch of so many batches has taught enough, and all that is left follows at once. */
  private static final int AMPLE_EPOCH = 48;

  private Schedule() {}

  /** The batches in the next task. Tasks shrink towards the end, so that the last end together. */
  public static int batchesInTask(JobSettings job, long batchesLeft) {
    return (int) Math.max(1, Math.min(MOST_BATCHES_IN_A_TASK, batchesLeft / job.tasks()));
  }

  /**
   * The epoch of each task, from 0.
   *
   * @param batches those of each task, in the archive's order
   * @param fitted the batches that the run has learned from already
   */
  public static int[] epochs(JobSettings job, int[] batches, long fitted) {
    long all = Arrays.stream(batches).asLongStream().sum();
    long size =
        Math.max(Math.max(job.firstEpoch(), fitted), (long) (job.firstShare() * (double) all));
    int[] epochs = new int[batches.length];
    int epoch = 0;
    long taken = 0;
    for (int task : spread(batches.length)) {
      if (taken >= Math.min(size, job.largestEpoch())) {
        epoch++;
        size = size >= AMPLE_EPOCH ? all : size * (size < SMALL_EPOCH ? 2 : FASTER_GROWTH);
        taken = 0;
      }
      epochs[task] = epoch;
      taken += batches[task];
    }
    return epochs;
  }

  /**
   * The tasks, in an order whose every beginning is spread evenly. The last may be short, and stays
   * last.
   */
  private static int[] spread(int count) {
    double golden = (Math.sqrt(5) - 1) / 2;
    return IntStream.range(0, count)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> i == count - 1 ? 1 : i * golden % 1))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
