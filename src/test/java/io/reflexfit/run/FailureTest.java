package io.reflexfit.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.Beacon;
import io.reflexfit.spark.SharedSpark;
import io.reflexfit.storage.CommitLog;
import io.reflexfit.storage.Folder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailureTest {
  @TempDir Path work;
  private Path input;

  @BeforeEach
  void saveInput() {
    input = work.resolve("in");
    Beacon.save(input.resolve("1.csv"), Beacon.rows(IntStream.range(0, 15)));
  }

  @AfterEach
  void heal() {
    FaultyFileSystem.heal();
  }

  @Test
  void deathAtEveryStepOfEveryCommitResumesToTheUnbrokenRun() {
    Runs.fit(Beacon.SETTINGS, input, work.resolve("whole"));
    int deaths = 0;
    for (;
        dies(deaths, "run" + deaths, job -> job.fit(Beacon.SETTINGS, Input.path(input.toString())));
        deaths++) {
      Runs.fit(Beacon.SETTINGS, input, faulty("run" + deaths));
      assertSameRun("run" + deaths, "whole");
    }
    assertThat(deaths).isGreaterThan(15);
  }

  @Test
  void deathDuringARefitShowsTheOldRowsOrTheNewButNeverAMixture() {
    Path lines = work.resolve("lines");
    Path file = lines.resolve("1.csv");
    IntFunction<List<String>> curves =
        slope ->
            IntStream.range(0, 4).boxed().flatMap(i -> Runs.line("c" + i, slope).stream()).toList();
    Set<Set<Long>> seen = new HashSet<>();
    Runs.save(file, "id,x,y", curves.apply(1));
    Runs.fit(Runs.LINE, lines, faulty("run"));
    Function<FitJob, RunSummary> correct =
        job -> job.correct(Settings.empty(), Input.path(lines.toString()));
    boolean died = true;
    for (int step = 0; died; step++) {
      long old = step + 1L;
      Runs.save(file, "id,x,y", curves.apply(step + 2));
      died = dies(step, "run", correct);
      Set<Long> gains =
          Runs.slopes(faulty("run")).values().stream()
              .map(s -> s - old)
              .collect(Collectors.toSet());
      seen.add(gains);
      assertThat(correct.apply(Runs.job(faulty("run"))).observations()).isEqualTo(4);
      assertThat(Runs.slopes(faulty("run")).values()).hasSize(4).containsOnly(old + 1);
      assertThat(Runs.files(work.resolve("run/fits"))).hasSize(2);
    }
    assertThat(seen).containsExactlyInAnyOrder(Set.of(0L), Set.of(1L));
  }

  @Test
  void retriedTasksChangeNothing() {
    Runs.fit(Beacon.SETTINGS, input, work.resolve("whole"));
    FaultyFileSystem.failFirstAttempts();
    Runs.fit(Beacon.SETTINGS, input, faulty("retried"));
    assertThat(FaultyFileSystem.heal()).isEqualTo(4);
    assertSameRun("retried", "whole");
  }

  @ParameterizedTest
  @CsvSource({"true, 1.csv", "false, 1.csv", "false, 1.csv.gz", "false, parquet"})
  void passingReadErrorIsRetriedAndALastingOneFailsTheJob(boolean onSpark, String file)
      throws IOException {
    Path source = work.resolve("other").resolve(file);
    Path csv = Files.createDirectories(source.getParent()).resolveSibling("in/1.csv");
    if (file.equals("parquet")) {
      SharedSpark.session()
          .read()
          .option("header", true)
          .csv(csv.toString())
          .write()
          .parquet(source.toString());
    } else {
      try (OutputStream plain = Files.newOutputStream(source);
          OutputStream out = file.endsWith(".gz") ? new GZIPOutputStream(plain) : plain) {
        Files.copy(csv, out);
      }
    }
    FitJob job = onSpark ? Runs.job(work.resolve("run")) : Runs.onThreads(work.resolve("run"));
    Input flaky = Input.path("faulty:" + source);

    FaultyFileSystem.failReads(Integer.MAX_VALUE);
    assertThatThrownBy(() -> job.fit(Beacon.SETTINGS, flaky))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll(file, "connection reset");

    FaultyFileSystem.failReads(1);
    RunSummary summary = job.fit(Beacon.SETTINGS, flaky);
    assertThat(summary.warnings()).isEmpty();
    assertThat(summary.statuses()).containsEntry(Status.OK, 15L);
  }

  @Test
  void jobThatLostItsFolderReplacesNoCommitOfTheOther() {
    Folder state = Runs.folderAt(work.resolve("state"));
    CommitLog slow = new CommitLog(state);
    CommitLog quick = new CommitLog(state);
    for (byte commit = 1; commit <= 3; commit++) {
      assertThat(quick.append(new byte[] {commit})).isTrue();
      assertThat(slow.append(new byte[] {-1})).isFalse();
      assertThat(slow.latest().orElseThrow()).containsExactly(commit);
    }
    assertThat(state.names()).hasSize(1);
  }

  @Test
  void inputOutputAndMemoryCanLieOnHdfs() throws IOException {
    Configuration conf = new Configuration();
    conf.set(MiniDFSCluster.HDFS_MINIDFS_BASEDIR, work.resolve("hdfs").toString());
    try (MiniDFSCluster cluster = new MiniDFSCluster.Builder(conf).build()) {
      String root = cluster.getURI().toString();
      Folder.at(root + "/in", conf).write("1.csv", Files.readAllBytes(input.resolve("1.csv")));
      Runs.job(root + "/run")
          .memory(root + "/memory")
          .fit(Beacon.SETTINGS, Input.path(root + "/in/*.csv"));
      Runs.fit(Beacon.SETTINGS, input, work.resolve("local"));
      assertThat(Runs.rows(root + "/run")).isEqualTo(Runs.rows(work.resolve("local")));
      assertThat(MemoryFolder.at(root + "/memory", conf, warning -> {}).latest()).isPresent();
    }
  }

  @Test
  void liveJobKeepsOthersOutAndDeadOneDoesNot() throws IOException {
    Folder output = Folder.at(work.resolve("run").toString(), new Configuration());
    try (RunFolder held = RunFolder.claim(output, new Configuration(), false)) {
      assertThatThrownBy(() -> Runs.fit(Beacon.SETTINGS, input, held.location()))
          .hasMessageContaining("Another job");
      Files.writeString(work.resolve("run/_reflexfit/claim"), "999999999 1 elsewhere");
      assertThatThrownBy(held::commit).hasMessageContaining("taken over");
    }
    assertThat(Runs.fit(Beacon.SETTINGS, input, work.resolve("run")).observations()).isEqualTo(15);
  }

  @Test
  void damagedOrNewerManifestIsRefusedUntilOverwritten() throws IOException {
    Path run = work.resolve("run");
    Runs.fit(Beacon.SETTINGS, input, run);
    Folder state = Runs.folderAt(run.resolve(RunFolder.STATE));
    Runs.alter(run, manifest -> manifest.format++);
    assertThatThrownBy(() -> Runs.fit(Beacon.SETTINGS, input, run))
        .hasMessageContaining("newer reflexfit");
    state.write(new CommitLog(state).lastName(), new byte[] {1, 2, 3});
    assertThatThrownBy(() -> Runs.fit(Beacon.SETTINGS, input, run)).hasMessageContaining("damaged");
    Runs.job(run).overwrite(true).fit(Beacon.SETTINGS, Input.path(input.toString()));
    assertThat(Runs.folder(run, "fits").count()).isEqualTo(15);
  }

  private boolean dies(int changes, String run, Function<FitJob, RunSummary> work) {
    FaultyFileSystem.dieAfter(changes);
    try {
      return work.apply(Runs.job(faulty(run))) == null;
    } catch (UncheckedIOException | InvalidInputException e) {
      assertThat(e.getMessage()).containsAnyOf("dead", "torn");
      return true;
    } finally {
      FaultyFileSystem.heal();
    }
  }

  private String faulty(String run) {
    return "faulty:" + work.resolve(run);
  }

  private void assertSameRun(String run, String whole) {
    assertThat(Runs.rows(work.resolve(run)))
        .as(run)
        .containsExactlyEntriesOf(Runs.rows(work.resolve(whole)));
    for (String table : List.of("fits", "profiles")) {
      assertThat(Runs.files(work.resolve(run).resolve(table)))
          .as(run)
          .hasSameSizeAs(Runs.files(work.resolve(whole).resolve(table)));
    }
    assertThat(memoryOf(run)).as(run).isEqualTo(memoryOf(whole));
    assertThat(work.resolve(run).resolve("summary.json")).content().endsWith("}\n");
  }

  private byte[] memoryOf(String run) {
    return MemoryFolder.at(work.resolve(run).toString(), FaultyFileSystem.hadoop(), warning -> {})
        .latest()
        .orElseThrow()
        .toBytes();
  }
}
