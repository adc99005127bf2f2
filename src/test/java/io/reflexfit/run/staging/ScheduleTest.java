package io.reflexfit.run.staging;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.run.state.JobSettings;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ScheduleTest {
  private static JobSettings job(double firstShare, int largest) {
    return new JobSettings(10, false, 2, firstShare, largest, 32, false);
  }

  private static int[] ofSingleBatches(JobSettings job, int count, long fitted) {
    return Schedule.epochs(job, Collections.nCopies(count, new Schedule.Task(1, false)), fitted);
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

  @Property(tries = 60, seed = "1")
  void tasksHoldEveryBatchAndShrinkTowardsTheEnd(
      @ForAll @IntRange(min = 1, max = 5000) int batches) {
    List<Schedule.Task> tasks = Schedule.tasks(job(0.015, 500), batches, 8);

    assertThat(tasks.stream().mapToInt(Schedule.Task::batches).sum()).isEqualTo(batches);
    assertThat(tasks.stream().filter(task -> !task.sample()).map(Schedule.Task::batches))
        .isSortedAccordingTo(Comparator.reverseOrder())
        .allMatch(size -> size <= 8);
    assertThat(tasks.subList(Math.max(0, tasks.size() - 32), tasks.size()))
        .allMatch(task -> task.batches() == 1);
  }

  @Test
  void firstEpochsAreSingleBatchesFromAllOverTheArchive() {
    JobSettings job = job(0.015, 16384);
    List<Schedule.Task> tasks = Schedule.tasks(job, 1000, 8);

    int[] epochs = Schedule.epochs(job, tasks, 0);

    assertThat(sizes(epochs)).hasSize(3).startsWith(15L, 30L);
    int[] byQuarter = new int[4];
    for (int i = 0, done = 0; i < epochs.length; done += tasks.get(i++).batches()) {
      assertThat(epochs[i] == 2 || tasks.get(i).batches() == 1).isTrue();
      byQuarter[done / 250] += epochs[i] == 0 ? 1 : 0;
    }
    assertThat(Arrays.stream(byQuarter)).allMatch(count -> count >= 3);
  }

  @Test
  void onlyShortCurvesGetLongerTasks() {
    JobSettings job = new JobSettings(2000, false, 2, 0, 500, 32, false);

    assertThat(IntStream.of(16, 100, 500).map(points -> Schedule.mostLightBatches(job, points)))
        .containsExactly(8, 5, 4);
  }
}
