package io.reflexfit.run.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.RunSummary;
import io.reflexfit.run.Runs;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.task.JobListener;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.Beacon;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.SaveLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class MemoryFolderTest {
  @TempDir Path work;
  private final List<String> warnings = new ArrayList<>();

  @Test
  void damagedMemoryFallsBackToTheLastGoodVersionWithAWarning() throws IOException {
    fit("first", Beacon.SETTINGS, JobListener.SILENT);
    List<String> versions = Runs.files(work.resolve("memory"));
    Path newest = work.resolve("memory").resolve(versions.get(versions.size() - 1));
    byte[] bytes = Files.readAllBytes(newest);
    bytes[bytes.length / 2] ^= 1;
    Files.write(newest, bytes);
    assertThat(saves()).isEqualTo(1);
    assertThat(warnings).singleElement().asString().contains(newest.toString(), "damaged");
    assertThat(fit("second", Beacon.SETTINGS, JobListener.SILENT).warnings())
        .anyMatch(w -> w.contains("damaged"));
    assertThat(saves()).isEqualTo(3);
  }

  @Test
  void runsThatShareAMemoryBothTeachItAndKeepTheirOwnAnswers() {
    Runs.fit(Beacon.SETTINGS, input(), work.resolve("alone"));
    AtomicBoolean started = new AtomicBoolean();
    JobListener intruder =
        new JobListener() {
          @Override
          public void progress(String pass, String things, long done, long total) {
            if (pass.equals("Fitting") && !started.getAndSet(true)) {
              fit("other", Beacon.SETTINGS, SILENT);
            }
          }
        };
    fit("shared", Beacon.SETTINGS, intruder);
    assertThat(saves()).isEqualTo(4);
    assertThat(Runs.rows(work.resolve("shared"))).isEqualTo(Runs.rows(work.resolve("alone")));
  }

  @Test
  void runsThatSaveAtOnceLoseNoEpoch() {
    MemoryFolder shared =
        MemoryFolder.at(work.resolve("memory").toString(), new Configuration(), warnings::add);
    byte[] settings = Engine.resolve(Runs.LINE).toBytes();
    Stream.of("a", "b", "c", "d")
        .map(
            run ->
                CompletableFuture.runAsync(
                    () -> teach(shared, run, settings, 10), task -> new Thread(task).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(saves()).isEqualTo(40);
    assertThat(Runs.files(work.resolve("memory"))).hasSize(4);
  }

  @Test
  @Timeout(30)
  void lockOfAKilledJobIsBrokenAfterAWhileAndAtOnceByItsOwnResumption() {
    Folder folder = Folder.at(work.toString(), new Configuration());
    SaveLock.take(folder, "killed", SaveLock.PATIENCE);
    SaveLock.take(folder, "killed", SaveLock.PATIENCE);
    long started = System.nanoTime();
    SaveLock.take(folder, "other", Duration.ofMillis(300)).close();
    assertThat(Duration.ofNanos(System.nanoTime() - started)).isGreaterThan(Duration.ofMillis(300));
    assertThat(folder.names()).isEmpty();
  }

  @Test
  void runsFolderStandsForItsMemory() {
    Path teacher = work.resolve("teacher");
    Runs.fit(Beacon.SETTINGS, input(), teacher);
    List<String> files = Runs.files(teacher);
    Runs.job(work.resolve("pupil"))
        .memory(teacher.toString())
        .fit(Beacon.SETTINGS, Input.path(input().toString()));
    assertThat(FinishedRun.open(work.resolve("pupil").toString()).memory().census().saves())
        .isEqualTo(4);
    assertThat(Runs.files(teacher)).isEqualTo(files);
  }

  @Test
  void memoryThatMayNotLearnIsLeftAsItIs() {
    fit("first", Beacon.SETTINGS, JobListener.SILENT);
    List<String> versions = Runs.files(work.resolve("memory"));
    fit("second", Beacon.SETTINGS.with("memory.learn", false), JobListener.SILENT);
    assertThat(Runs.files(work.resolve("memory"))).isEqualTo(versions);
    assertThat(FinishedRun.open(work.resolve("second").toString()).memory().census().saves())
        .isEqualTo(2);
  }

  @Test
  void memoryOfAnotherModelIsRefusedAndLeavesNoOutput() {
    fit("first", Beacon.SETTINGS, JobListener.SILENT);
    assertThatThrownBy(() -> fit("second", Runs.LINE, JobListener.SILENT))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll(work.resolve("memory").toString(), "Beacon");
    assertThat(work.resolve("second")).doesNotExist();
  }

  private static void teach(MemoryFolder shared, String run, byte[] settings, int epochs) {
    try (Workbench bench = Workbench.borrow(settings)) {
      Memory own = bench.engine().newMemory();
      for (int epoch = 1; epoch <= epochs; epoch++) {
        byte[] before = own.toBytes();
        bench.engine().evolve(own, Lessons.none());
        shared.teach(
            run + "-" + epoch,
            before,
            own,
            bench,
            other -> bench.engine().evolve(other, Lessons.none()));
      }
    }
  }

  private Path input() {
    return Beacon.save(work.resolve("in.csv"), Beacon.rows(IntStream.range(0, 15)));
  }

  private RunSummary fit(String run, Settings settings, JobListener listener) {
    return Runs.job(work.resolve(run))
        .memory(work.resolve("memory").toString())
        .listener(listener)
        .fit(settings, Input.path(input().toString()));
  }

  private long saves() {
    return MemoryFolder.at(work.resolve("memory").toString(), new Configuration(), warnings::add)
        .latest()
        .orElseThrow()
        .census()
        .saves();
  }
}
