package io.reflexfit.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.search.Fit;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.CommitLog;
import io.reflexfit.storage.Folder;
import io.reflexfit.table.TableFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run's folder and its input, after people have been in them. */
class KeepingTest {
  @TempDir Path work;
  private Path in;
  private Path run;

  @BeforeEach
  void name() {
    in = work.resolve("in");
    run = work.resolve("run");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sorted", "cut", "deleted", "record deleted"})
  void spoiltPartIsWrittenAgainAndAnEditIsKept(String fate) throws IOException {
    Path part = started();
    List<String> before = Runs.csvRows(run, "fits");
    List<String> lines = Files.readAllLines(part);
    switch (fate) {
      case "sorted" ->
          Runs.save(part, lines.get(0), List.of(lines.get(3), lines.get(2), lines.get(1)));
      case "cut" -> Runs.save(part, lines.get(0), lines.subList(1, 2));
      case "deleted" -> Files.delete(part);
      default ->
          Files.delete(
              run.resolve(RunFolder.STATE)
                  .resolve(part.getFileName().toString().replace(".csv", ".rows")));
    }
    Optional<String> edit =
        fate.contains("deleted") ? Optional.empty() : Optional.of(Files.readString(part));

    assertThat(fit().fitted()).isZero();

    assertThat(Runs.csvRows(run, "fits")).isEqualTo(before);
    Path kept = run.resolve("set-aside/fits").resolve(part.getFileName());
    edit.ifPresentOrElse(
        text -> assertThat(kept).hasContent(text), () -> assertThat(kept).doesNotExist());
  }

  @Test
  void refitAfterASortPutsEachResultOnItsOwnId() throws IOException {
    Path part = started();
    List<String> lines = Files.readAllLines(part);
    Runs.save(part, lines.get(0), List.of(lines.get(3), lines.get(2), lines.get(1)));

    Runs.onThreads(run)
        .refit(
            Settings.parse("formula.expression = \"a*x/2\""),
            new RefitChoice(Set.of(), Set.of("c1"), Period.ALL));

    assertThat(Runs.slopes(run)).isEqualTo(Map.of("c1", 2L, "c2", 2L, "c3", 3L, "c4", 4L));
  }

  @Test
  void touchedPartIsKnownByItsChecksumAndStays() throws IOException {
    Path part = started();
    Files.setLastModifiedTime(part, java.nio.file.attribute.FileTime.fromMillis(0));

    assertThat(fit().warnings()).isEmpty();

    assertThat(part).exists();
  }

  @Test
  void runWithoutItsManifestIsRefusedAndUntouched() throws IOException {
    started();
    List<String> before = Runs.csvRows(run, "fits");
    Folder state = Runs.folderAt(run.resolve(RunFolder.STATE));
    state.delete(new CommitLog(state).lastName());
    List<String> records = state.names();

    assertThatThrownBy(this::fit)
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("manifest");

    assertThat(Runs.csvRows(run, "fits")).isEqualTo(before);
    assertThat(state.names()).isEqualTo(records);
  }

  @Test
  void filesThatAreOnlyNamedLikeOursStay() throws IOException {
    Path part = started();
    List<Path> mine =
        List.of(
            part.resolveSibling("part-list.xlsx"),
            part.resolveSibling("part-000007-0123456789abcdef.csv"),
            run.resolve(RunFolder.STATE).resolve("first-thoughts.txt"));
    for (Path file : mine) {
      Files.writeString(file, "mine");
    }
    save("b.csv", Stream.of("c1"), 5);

    assertThat(fit().warnings()).singleElement().asString().contains("0123456789abcdef.csv");

    assertThat(part).doesNotExist();
    assertThat(mine).allSatisfy(file -> assertThat(file).hasContent("mine"));
  }

  @ParameterizedTest
  @CsvSource({
    "link, false",
    "cycle, false",
    "copy, false",
    "copy, true",
    "packed, true",
    "longer, false",
    "longer, true"
  })
  void dataThatIsThereTwiceCountsOnce(String way, boolean later) throws IOException {
    List<String> points = List.of("a,1,1.1", "a,2,1.9", "a,3,3.2");
    Path file = Runs.save(in.resolve("2024/a.csv"), "id,x,y", points);
    Runs.save(in.resolve("2024/wide.csv"), "id,1,2,3", List.of("w,2,4,6.1", "w,2,4,6.1"));
    Runs.onThreads(later ? run : work.resolve("once")).fit(Runs.LINE, Input.path(in.toString()));
    Map<String, Double> once = errors(later ? run : work.resolve("once"));
    switch (way) {
      case "link" -> Files.createSymbolicLink(in.resolve("0-latest"), in.resolve("2024"));
      case "cycle" -> Files.createSymbolicLink(in.resolve("2024/all"), in);
      case "copy" -> {
        Files.copy(file, in.resolve("a (1).csv"));
        Files.copy(file.resolveSibling("wide.csv"), in.resolve("wide.csv"));
      }
      case "packed" -> {
        try (OutputStream out =
            new GZIPOutputStream(Files.newOutputStream(in.resolve("a.csv.gz")))) {
          Files.copy(file, out);
        }
      }
      default -> Runs.save(in.resolve("start.csv"), "id,x,y", points.subList(0, 2));
    }

    RunSummary summary = Runs.onThreads(run).fit(Runs.LINE, Input.path(in.toString()));

    assertThat(errors(run)).containsOnlyKeys("a", "w", "w#repeat2").isEqualTo(once);
    assertThat(summary.warnings().stream().anyMatch(w -> w.contains("count once")))
        .isEqualTo(!List.of("link", "cycle").contains(way));
  }

  @Test
  void rowThatMovesToAnotherFileIsNeitherDoubledNorLost() {
    Runs.save(in.resolve("1.csv"), "id,1,2,3", List.of("a,1,2,3", "b,2,4,6"));
    fit();
    Runs.save(in.resolve("2.csv"), "id,1,2,3", List.of("b,2,4,6"));
    fit();
    Runs.save(in.resolve("1.csv"), "id,1,2,3", List.of("a,1,2,3"));

    Runs.onThreads(run).correct(Settings.empty(), Input.path(in.toString()));

    assertThat(Runs.slopes(run)).isEqualTo(Map.of("a", 1L, "b", 2L));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void incrementOfUnorderedIdsAndTimesNeitherReadsNorWritesOldRows(boolean timed)
      throws IOException {
    Random random = new Random(3);
    IntFunction<String> row =
        i ->
            Long.toHexString(random.nextLong())
                + ","
                + (timed ? Instant.ofEpochSecond(1_500_000_000L + random.nextInt(1_000_000)) : "")
                + ",1,2,3";
    Runs.save(in.resolve("1.csv"), "id,time,1,2,3", IntStream.range(0, 30).mapToObj(row).toList());
    fit();
    List<String> parts = Runs.files(run.resolve("fits"));
    for (String name : Runs.files(run.resolve(RunFolder.STATE))) {
      if (name.startsWith("staged")) {
        Files.writeString(
            run.resolve(RunFolder.STATE).resolve(name), "a job that read this would fail");
      }
    }
    Runs.save(in.resolve("2.csv"), "id,time,1,2,3", IntStream.range(0, 9).mapToObj(row).toList());

    assertThat(fit().fitted()).isEqualTo(9);

    assertThat(Runs.files(run.resolve("fits"))).containsAll(parts);
    assertThat(Runs.fits(run).stream().map(fit -> Period.timeOf(fit.observation())).toList())
        .hasSize(39)
        .isSorted();
  }

  /** Any order of arrival must give the rows of fitting all the files at once. */
  @Test
  void randomIncrementsLoseAndDoubleNothing() {
    Random random = new Random(12);
    for (int file = 0; file < 12; file++) {
      List<String> rows = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        int id = random.nextInt(25);
        rows.add(
            "c"
                + id
                + ","
                + (1 + rows.size() + 10 * file)
                + ","
                + id * (1 + rows.size() + 10 * file));
      }
      Runs.save(in.resolve(file + ".csv"), "id,x,y", rows);
      fit();
    }
    Runs.onThreads(work.resolve("atOnce")).fit(Runs.LINE, Input.path(in.toString()));

    assertThat(Runs.csvRows(run, "fits")).hasSameSizeAs(Runs.fits(work.resolve("atOnce")));
    assertThat(Runs.slopes(run)).isEqualTo(Runs.slopes(work.resolve("atOnce")));
  }

  private static Map<String, Double> errors(Path run) {
    return Runs.fits(run).stream()
        .collect(Collectors.toMap(Fit::id, fit -> (double) (float) fit.error("a")));
  }

  /** Fits c1 to c4, with the slopes 1 to 4, and returns the part that has the first three. */
  private Path started() {
    IntStream.rangeClosed(1, 4).forEach(i -> save(i + ".csv", Stream.of("c" + i), i));
    fit();
    return run.resolve("fits").resolve(Runs.files(run.resolve("fits")).get(0));
  }

  private void save(String file, Stream<String> ids, double slope) {
    Runs.save(
        in.resolve(file), "id,x,y", ids.flatMap(id -> Runs.line(id, slope).stream()).toList());
  }

  private RunSummary fit() {
    return Runs.onThreads(run).format(TableFormat.CSV).fit(Runs.LINE, Input.path(in.toString()));
  }
}
