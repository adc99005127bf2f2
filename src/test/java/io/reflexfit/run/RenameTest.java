package io.reflexfit.run;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.input.InputFile;
import io.reflexfit.input.Period;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Source;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.SharedSpark;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RenameTest {
  @TempDir Path work;
  private Path in;
  private Path run;

  @BeforeEach
  void name() {
    in = work.resolve("in");
    run = work.resolve("run");
  }

  @Test
  void renamedFileKeepsItsPieceOfACurveAndAMovedOneItsId() throws IOException {
    save("1.csv", "a", 10);
    save("2.csv", "a", 20);
    Runs.save(in.resolve("unnamed.csv"), "x,y", List.of("1,3", "2,6"));
    Runs.fit(Runs.LINE, in, run);
    Map<String, Long> before = Runs.slopes(run);
    move("2.csv", "second.csv");
    Files.createDirectory(in.resolve("old"));
    move("unnamed.csv", "old/unnamed.csv");

    assertThat(correct().fitted()).isZero();

    assertThat(Runs.slopes(run)).isEqualTo(before).containsEntry("a", 15L);
    assertThat(Runs.fit(Runs.LINE, in, run).warnings()).isEmpty();
  }

  @Test
  void dateOrIdThatIsCorrectedInANameReplacesTheRows() throws IOException {
    Runs.save(in.resolve("2014-06-14.csv"), "time,1,2,3", List.of("07:05,2,4,6"));
    Runs.save(in.resolve("mouse.csv"), "x,y", List.of("1,3", "2,6"));
    Runs.fit(Runs.LINE, in, run);
    move("2014-06-14.csv", "2014-07-14.csv");
    move("mouse.csv", "rat.csv");

    assertThat(Runs.fit(Runs.LINE, in, run).warnings()).anyMatch(w -> w.contains("2014-07-14.csv"));

    assertThat(Runs.slopes(run))
        .isEqualTo(Map.of("2014-07-14T07:05:00Z", 2L, in.resolve("rat.csv").toString(), 3L));
  }

  @Test
  void renamedPartitionFolderReplacesTheRows() throws IOException {
    SharedSpark.session()
        .sql("select 'A' plate, 7 well, array(1, 2) x, array(2, 4) y")
        .write()
        .partitionBy("plate")
        .parquet(in.toString());
    Settings byPlate = Runs.LINE.with("input.id", List.of("plate", "well"));
    Runs.fit(byPlate, in, run);
    move("plate=A", "plate=B");

    Runs.fit(byPlate, in, run);

    assertThat(Runs.slopes(run)).containsOnly(entry("B/7", 2L));
  }

  @Test
  void fileThatGrewAndWasRenamedHasChanged() throws IOException {
    Path file = Runs.save(in.resolve("today.csv"), "id,1,2,3", List.of("a,1,2,3"));
    save("other.csv", "c", 3);
    Runs.fit(Runs.LINE, in, run);
    Files.write(file, List.of("b,2,4,6"), APPEND);
    move("today.csv", "monday.csv");

    assertThatThrownBy(() -> Runs.fit(Runs.LINE, in, run))
        .hasMessageContainingAll("has changed", "monday.csv");
    correct();
    assertThat(Runs.slopes(run)).isEqualTo(Map.of("a", 1L, "b", 2L, "c", 3L));
    assertThat(Runs.fit(Runs.LINE, in, run).warnings()).isEmpty();
  }

  @Test
  void rotatedFilesAreFollowedAlongTheirChainOfNames() throws IOException {
    save("log.1.csv", "a", 1);
    save("log.csv", "bb", 2);
    Runs.fit(Runs.LINE, in, run);
    move("log.1.csv", "log.2.csv");
    move("log.csv", "log.1.csv");
    save("log.csv", "ccc", 3);

    assertThat(Runs.fit(Runs.LINE, in, run).fitted()).isEqualTo(1);
    assertThat(Runs.slopes(run)).isEqualTo(Map.of("a", 1L, "bb", 2L, "ccc", 3L));
  }

  @Test
  void fileMovedOverAnotherReplacesIt() throws IOException {
    save("1.csv", "a", 1);
    Runs.save(in.resolve("2.csv"), "id,1,2,3", List.of("b,2,4,6"));
    Runs.fit(Runs.LINE, in, run);
    move("2.csv", "1.csv");

    assertThatThrownBy(() -> Runs.fit(Runs.LINE, in, run)).hasMessageContaining("has changed");
    correct();
    assertThat(Runs.slopes(run)).containsOnly(entry("b", 2L));
    assertThat(Runs.fit(Runs.LINE, in, run).warnings()).isEmpty();
  }

  @Test
  void fileThatVanishesAfterTheListingFailsTheJobAndKeepsItsRows() throws IOException {
    Path file = save("1.csv", "a", 1);
    Runs.fit(Runs.LINE, in, run);
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    List<InputFile> listed = InputFile.list(in.toString());
    Files.delete(file);

    assertThatThrownBy(() -> Runs.job(run).keepUp(Runs.LINE, listed))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("1.csv");

    assertThat(Runs.slopes(run)).containsOnly(entry("a", 1L));
  }

  @Test
  void fileTooLargeForTheDriverIsRecognisedByATask() throws IOException {
    save("1.csv", "a", 1);
    Runs.fit(Runs.LINE, in, run);
    Path large = in.resolve("large.csv");
    int mebibytes = 257;
    CRC32C zeros = new CRC32C();
    IntStream.range(0, mebibytes).forEach(i -> zeros.update(new byte[1 << 20]));
    try (RandomAccessFile sparse = new RandomAccessFile(large.toFile(), "rw")) {
      sparse.setLength(mebibytes << 20);
    }
    Source known =
        Source.unread(9, "file:" + work.resolve("large.csv"), mebibytes << 20, 0, false)
            .read(zeros.getValue(), Period.ALL, List.of(Period.ALL), List.of());
    Runs.alter(run, manifest -> manifest.sources.add(known));

    assertThat(Runs.fit(Runs.LINE, in, run).warnings()).isEmpty();
  }

  private Path save(String name, String id, double slope) {
    return Runs.save(in.resolve(name), "id,x,y", Runs.line(id, slope));
  }

  private void move(String from, String to) throws IOException {
    Files.move(in.resolve(from), in.resolve(to), StandardCopyOption.REPLACE_EXISTING);
  }

  private RunSummary correct() {
    return Runs.job(run).correct(Settings.empty(), Input.path(in.toString()));
  }
}
