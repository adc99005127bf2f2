package io.reflexfit.run.staging;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.run.state.JobSettings;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static JobSettings job(double firstShare, int largest) {
    return new JobSettings(10, false, 2, firstShare, largest, 32, false);
  }

  private static int[] ofSingleBatches(JobSettings job, int count, long fitted) {
    return Schedule.epochs(job, IntStream.range(0, count).map(i -> 1).toArray(), fitted);
  }

  private static List<Long> sizes(int[] epochs) {
    return List.copyOf(
        Arrays.stream(epochs)
            .boxed()
            .collect(Collectors.groupingBy(epoch -> epoch, TreeMap::new, Collectors.counting()))
            .values());
  }

  @Test
  void epochsDoubleThenGrowFasterUpToTheirCap() {
    assertThat(sizes(ofSingleBatches(job(0, 500), 1000, 0)))
        .containsExactly(2L, 4L, 8L, 16L, 128L, 500L, 342L);
  }

  @Test
  void largeArchiveLearnsOnASampleOfAllItsSeasonsAndFitsTheRestAtOnce() {
    int[] epochs = ofSingleBatches(job(0.015, 16384), 3652, 0);

    assertThat(sizes(epochs)).containsExactly(54L, 3598L);
    for (int from = 0; from + 365 <= epochs.length; from += 30) {
      assertThat(Arrays.stream(epochs, from, from + 365).filter(epoch -> epoch == 0).count())
          .isBetween(4L, 7L);
    }
  }

  @Test
  void incrementNoLargerThanItsRunIsOneEpoch() {
    assertThat(ofSingleBatches(job(0, 16384), 40, 40)).containsOnly(0);
  }

  @Test
  void tasksShrinkTowardsTheEnd() {
    assertThat(
            IntStream.of(1000, 128, 100, 64, 63, 0)
                .map(left -> Schedule.batchesInTask(job(0, 500), left)))
        .containsExactly(4, 4, 3, 2, 1, 1);
  }
}
