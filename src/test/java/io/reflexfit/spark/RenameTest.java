package io.reflexfit.spark;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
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
  void renamedFileKeepsItsPieceOfACurveAndTheIdFromItsName() throws IOException {
    save("1.csv", "a", 10);
    save("2.csv", "a", 20);
    Runs.save(in.resolve("unnamed.csv"), "x,y", List.of("1,3", "2,6"));
    Runs.fit(Runs.LINE, in, run);
    Map<String, Long> before = Runs.slopes(run);
    move("2.csv", "second.csv");
    move("unnamed.csv", "other.csv");

    assertThat(correct().fitted()).isZero();
    assertThat(Runs.slopes(run)).isEqualTo(before).containsEntry("a", 15L);
    assertThat(Runs.fit(Runs.LINE, in, run).warnings()).isEmpty();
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
  void copyBesideItsOriginalAndAFileWithALostHeaderAreNew() throws IOException {
    Path original = Runs.save(in.resolve("1.csv"), "id,1,2,3", List.of("a,1,2,3"));
    Path header = Runs.save(in.resolve("header.csv"), "id,1,2,3", List.of());
    Runs.fit(Runs.LINE, in, run);
    Files.delete(header);
    Path copy = Files.copy(original, in.resolve("copy.csv"));

    assertThat(Runs.job(run).fit(Runs.LINE, Input.files(List.of(copy.toString()))).fitted())
        .isEqualTo(1);
    assertThat(Runs.slopes(run)).hasSize(2);
  }

  @Test
  void fileThatVanishesBeforeItsChecksumIsNamedAndKeepsItsRows() throws IOException {
    Path file = save("1.csv", "a", 1);
    Runs.fit(Runs.LINE, in, run);
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
    save("2.csv", "b", 2);
    List<InputFile> listed = InputFile.list(in.toString());
    Files.delete(file);

    assertThat(Runs.job(run).keepUp(Runs.LINE, listed).warnings())
        .singleElement()
        .asString()
        .contains("1.csv");
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 1L), entry("b", 2L));
  }

  @Test
  void fileTooLargeForTheDriverIsRecognisedByATask() throws IOException {
    save("1.csv", "a", 1);
    Runs.fit(Runs.LINE, in, run);
    Path large = work.resolve("large.csv");
    try (RandomAccessFile sparse = new RandomAccessFile(large.toFile(), "rw")) {
      sparse.setLength(257 << 20);
    }
    InputFile file = InputFile.list(large.toString()).get(0);
    Source source =
        Source.unread(0, "file:" + work.resolve("former.csv"), file.length(), 0, false)
            .read(file.checksum(), Period.ALL, List.of(Period.ALL), List.of());
    Configuration hadoop = new Configuration();
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(SharedSpark.session().sparkContext());

    try (RunFolder folder = RunFolder.claim(Folder.at(run.toString(), hadoop), hadoop, false);
        Cluster cluster = new Cluster(() -> context, folder)) {
      assertThat(new FileChanges(List.of(source), List.of(file), false, cluster).same).hasSize(1);
    }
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
