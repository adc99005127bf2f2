package io.reflexfit.spark;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.cli.Main;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.Runs;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class WatchTest {
  private static final Duration TICK = Duration.ofMillis(100);

  private final StringWriter printed = new StringWriter();
  @TempDir Path dir;
  private Path in;
  private Path out;

  @BeforeEach
  void makeFolders() throws IOException {
    SharedSpark.session();
    in = Files.createDirectory(dir.resolve("in"));
    out = in.resolve("run"); // which must never be taken for input
    Files.writeString(dir.resolve("line.conf"), Runs.LINE.toString());
  }

  private Path save(String name, String id, double slope) {
    return Runs.save(in.resolve(name), "id,x,y", Runs.line(id, slope));
  }

  /** Starts the command, and lets it stop when it has caught up. */
  private int watch(String... more) {
    List<String> args = new ArrayList<>(List.of("watch", "--config", dir + "/line.conf"));
    args.addAll(List.of("--input", in.toString(), "--output", out.toString()));
    args.addAll(List.of("--interval", "0.1", "--settle", "0.1", "--stop-when-idle", "0"));
    args.addAll(List.of(more));
    printed.getBuffer().setLength(0);
    PrintWriter writer = new PrintWriter(printed, true);
    return Main.run(writer, writer, args.toArray(String[]::new));
  }

  @Test
  void filesAreFittedAsTheyArriveAndTheMemoryGoesOnLearning() throws InterruptedException {
    BlockingQueue<Long> rows = new LinkedBlockingQueue<>();
    FolderWatch watch =
        new FolderWatch(Runs.job(out), Runs.LINE, in.toString(), out.toString(), null)
            .reporting(summary -> rows.add(summary.observations()), warning -> {});
    Thread thread =
        new Thread(
            () -> watch.follow(SharedSpark::session, new FolderWatch.Pace(TICK, TICK, null)));
    thread.start();
    try {
      save("one.csv", "a", 2);
      assertThat(rows.poll(120, SECONDS)).isEqualTo(1);
      save("deep/12:00 [two].csv", "b", 3);
      assertThat(rows.poll(120, SECONDS)).isEqualTo(2);
    } finally {
      thread.interrupt();
      thread.join();
    }

    assertThat(Runs.slopes(out)).isEqualTo(Map.of("a", 2L, "b", 3L));
    assertThat(FinishedRun.open(out.toString()).memory().census().saves()).isEqualTo(2);
    assertThat(SharedSpark.session().streams().active()).isEmpty();
  }

  @Test
  void eachObservationHasOneRowAcrossRestartsWhateverBefallsItsFile() throws IOException {
    Path grown = save("grown.csv", "a", 1);
    Path moved = save("moved.csv", "b", 2);
    Path touched = save("touched.csv", "c", 3);
    Path deleted = save("deleted.csv", "d", 4);
    Path rotated = save("today.csv", "e", 5);
    Path emptied = save("log.csv", "i", 9);
    assertThat(watch()).as("%s", printed).isZero();

    Files.move(emptied, in.resolve("log.1.csv"));
    Files.createFile(emptied);
    Files.write(grown, Runs.line("f", 6), APPEND);
    Files.move(moved, in.resolve("renamed.csv"));
    Files.setLastModifiedTime(touched, FileTime.fromMillis(0));
    Files.delete(deleted);
    Files.move(rotated, in.resolve("yesterday.csv"));
    save("today.csv", "g", 17);
    Files.setLastModifiedTime(save("old.csv", "h", 8), FileTime.fromMillis(0));
    assertThat(watch()).as("%s", printed).isZero();

    Map<String, Long> all =
        Map.of("a", 1L, "b", 2L, "c", 3L, "d", 4L, "e", 5L, "f", 6L, "g", 17L, "h", 8L, "i", 9L);
    assertThat(Runs.slopes(out)).isEqualTo(all);
    assertThat(watch()).isZero();
    assertThat(printed.toString()).contains("Nothing new to fit");
    assertThat(Runs.folder(out, "fits").count()).isEqualTo(all.size());
  }

  @Test
  void aRenamedFileKeepsItsPieceOfACurveEvenIfItGrew() throws IOException {
    save("first.csv", "a", 10);
    Path piece = save("second.csv", "a", 20);
    Path growing = Runs.save(in.resolve("today.csv"), "id,1,2,3", List.of("b,2,4,6"));
    assertThat(watch()).as("%s", printed).isZero();

    Files.move(piece, in.resolve("renamed.csv"));
    Files.write(growing, List.of("c,3,6,9"), APPEND);
    Files.move(growing, in.resolve("monday.csv"));

    assertThat(watch()).as("%s", printed).isZero();
    assertThat(Runs.slopes(out)).isEqualTo(Map.of("a", 15L, "b", 2L, "c", 3L));
  }

  @Test
  void aBatchThatWasCutShortIsFinishedByTheNextStart() {
    save("one.csv", "a", 2);
    FitJob dying = Runs.job(out).listener(Runs.killedAt("Fitting"));
    FolderWatch watch = new FolderWatch(dying, Runs.LINE, in.toString(), out.toString(), null);
    assertThatThrownBy(
            () -> watch.follow(SharedSpark::session, new FolderWatch.Pace(TICK, TICK, TICK)))
        .hasRootCauseMessage("killed");
    save("two.csv", "b", 3);

    assertThat(watch()).as("%s", printed).isZero();
    assertThat(Runs.slopes(out)).isEqualTo(Map.of("a", 2L, "b", 3L));
  }

  @Test
  void anUnreadableFileIsNamedAndCostsNoOther() throws IOException {
    Files.writeString(in.resolve("notes.txt"), "Nothing but words.\n");
    assertThat(watch()).isEqualTo(2);
    assertThat(printed.toString()).contains("notes.txt", "Nothing to fit arrived");

    Path spoilt = save("spoilt.csv", "a", 1);
    save("mended.csv", "b", 2);
    assertThat(watch()).isZero();
    Files.writeString(spoilt, "Nothing but words again.\n");
    save("mended.csv", "b", 20);

    assertThat(watch()).isZero();
    assertThat(printed.toString()).contains("spoilt.csv");
    assertThat(Runs.slopes(out)).isEqualTo(Map.of("a", 1L, "b", 20L));
    assertThat(watch("--set", "tolerance=0.01")).isEqualTo(2);
    assertThat(printed.toString()).contains("tolerance").doesNotContain("Watching");
  }

  @Test
  void aWrongCallIsRefusedBeforeAnythingArrives() throws IOException {
    assertThat(watch("--set", "formula.expression=a*")).isEqualTo(2);
    assertThat(printed.toString()).doesNotContain("Watching");
    Files.delete(in);
    assertThat(watch()).isEqualTo(2);
    assertThat(printed.toString()).contains("does not exist");
  }
}
