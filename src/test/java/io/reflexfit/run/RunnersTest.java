package io.reflexfit.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.spark.Beacon;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark and plain threads are two ways to run the same job. */
class RunnersTest {
  @TempDir Path work;
  private Input input;

  @BeforeEach
  void saveShuffledInput() {
    List<String> rows = new ArrayList<>(Beacon.rows(IntStream.range(0, 37)));
    Collections.shuffle(rows, new Random(2));
    Beacon.save(work.resolve("in/1.csv"), rows.subList(0, 200));
    Beacon.save(work.resolve("in/2.csv"), rows.subList(200, rows.size()));
    input = Input.path(work.resolve("in").toString());
  }

  @Test
  void bothGiveTheSameRunAndEitherResumesTheOther() {
    Runs.job(work.resolve("spark")).fit(Beacon.SETTINGS, input);
    Runs.onThreads(work.resolve("threads")).fit(Beacon.SETTINGS, input);
    interrupt(Runs.job(work.resolve("spark-threads")));
    Runs.onThreads(work.resolve("spark-threads")).fit(Beacon.SETTINGS, input);
    interrupt(Runs.onThreads(work.resolve("threads-spark")));
    Runs.job(work.resolve("threads-spark")).fit(Beacon.SETTINGS, input);

    Path spark = work.resolve("spark");
    for (String name : List.of("threads", "spark-threads", "threads-spark")) {
      Path run = work.resolve(name);
      assertThat(Runs.rows(run)).as(name).containsExactlyEntriesOf(Runs.rows(spark));
      assertThat(FinishedRun.open(run.toString()).memory().toBytes())
          .as(name)
          .isEqualTo(FinishedRun.open(spark.toString()).memory().toBytes());
      for (String folder : List.of("", "fits", "profiles", "memory", RunFolder.STATE)) {
        assertThat(kinds(run.resolve(folder))).as(name).isEqualTo(kinds(spark.resolve(folder)));
      }
    }
  }

  @Test
  void sparksResultsAreHandledOnTheJobsOwnThread() {
    Set<Thread> heard = new HashSet<>();

    Runs.job(work.resolve("run"))
        .listener(
            new JobListener() {
              @Override
              public void progress(String pass, String things, long done, long total) {
                heard.add(Thread.currentThread());
              }
            })
        .fit(Beacon.SETTINGS, input);

    assertThat(heard).containsExactly(Thread.currentThread());
  }

  @Test
  void interruptedJobGivesUpItsFolder() {
    Path spark = work.resolve("spark");
    Path threads = work.resolve("threads");
    JobListener interrupting =
        new JobListener() {
          @Override
          public void progress(String pass, String things, long done, long total) {
            Thread.currentThread().interrupt();
          }
        };

    for (FitJob job : List.of(Runs.job(spark), Runs.onThreads(threads))) {
      Throwable end = catchThrowable(() -> job.listener(interrupting).fit(Beacon.SETTINGS, input));
      boolean stillInterrupted = Thread.interrupted();
      assertThat(end).isNotNull();
      assertThat(stillInterrupted || end instanceof InterruptedException).as("%s", end).isTrue();
    }

    for (Path run : List.of(spark, threads)) {
      assertThat(run.resolve(RunFolder.STATE).resolve("claim")).doesNotExist();
      assertThat(Runs.onThreads(run).fit(Beacon.SETTINGS, input).observations()).isEqualTo(37);
    }
  }

  /** Stops the job in its second epoch. */
  private void interrupt(FitJob job) {
    job.listener(
        new JobListener() {
          @Override
          public void progress(String pass, String things, long done, long total) {
            if (pass.equals("Fitting") && done > 15) {
              throw new IllegalStateException("killed");
            }
          }
        });
    assertThatThrownBy(() -> job.fit(Beacon.SETTINGS, input)).hasMessage("killed");
  }

  /** The names without what makes each unique. */
  private static List<String> kinds(Path folder) {
    return Runs.files(folder).stream()
        .map(name -> name.replaceAll("\\p{XDigit}{16}|(?<=manifest-)\\d+", ""))
        .sorted()
        .toList();
  }
}
