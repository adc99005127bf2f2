package io.reflexfit.run;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.input.Period;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Key;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.FrameRows;
import io.reflexfit.spark.SharedSpark;
import io.reflexfit.storage.Mapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CorrectionTest {
  @TempDir Path work;
  private Path in;
  private Path run;

  @BeforeEach
  void name() {
    in = work.resolve("in");
    run = work.resolve("run");
  }

  @Test
  void idsThatEndInANumberAreNoRepeats() {
    save(
        "in/1.csv",
        "sample#1,1,2,3",
        "sample#7,2,4,6",
        "sample,3,6,9",
        "#12,4,8,12",
        "#13,5,10,15");
    Runs.fit(Runs.LINE, in, run);
    correct(save("fix.csv", "sample#7,7,14,21", "#12,8,16,24"));
    assertThat(Runs.slopes(run))
        .isEqualTo(Map.of("sample#1", 1L, "sample#7", 7L, "sample", 3L, "#12", 8L, "#13", 5L));
    assertThat(Key.stemOf("sample#1")).isNotEqualTo(Key.stemOf("sample#2"));
  }

  @Test
  void correctionOfARepeatReplacesItAloneAndOneOfItsIdReplacesAll() {
    save("in/1.csv", "p,1,2,3", "p,1,2,3");
    Runs.fit(Runs.LINE, in, run);
    correct(save("one.csv", "p#repeat2,5,10,15"));
    assertThat(Runs.slopes(run)).containsOnly(entry("p", 1L), entry("p#repeat2", 5L));
    correct(save("all.csv", "p,6,12,18"));
    assertThat(Runs.slopes(run)).containsOnly(entry("p", 6L));
  }

  @Test
  void fileOfCorrectionsCanGrow() {
    save("in/1.csv", "a,1,2,3", "b,2,4,6");
    Runs.fit(Runs.LINE, in, run);
    correct(save("fixes.csv", "a,5,10,15"));
    correct(save("fixes.csv", "a,5,10,15", "b,6,12,18"));
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 5L), entry("b", 6L));
  }

  @Test
  void correctionOutlivesItsLineUntilTheOriginalIsReadAgain() {
    Path original = save("in/1.csv", "a,1,2,3", "b,2,4,6");
    Runs.fit(Runs.LINE, in, run);
    correct(save("fixes.csv", "a,5,10,15", "extra,9,18,27"));
    correct(save("fixes.csv", "b,6,12,18"));
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 5L), entry("b", 6L));
    correct(original);
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 1L), entry("b", 2L));
  }

  @Test
  void tableOfCorrectionsCanGrow() {
    Runs.job(run).fit(Runs.LINE, days("all", 3, 1));
    Runs.job(run).correct(Settings.empty(), days("fixes", 1, 5));
    Runs.job(run).correct(Settings.empty(), days("fixes", 2, 5));
    assertThat(Runs.slopes(run).values()).containsExactlyInAnyOrder(5L, 5L, 1L);
  }

  @Test
  void periodRemovesNoRowOfACorrectedTable() {
    Runs.job(run).fit(Runs.LINE, days("t", 3, 1));
    Runs.job(run)
        .period(Period.between(Instant.ofEpochSecond(86400), Instant.ofEpochSecond(86401)))
        .correct(Settings.empty(), days("t", 3, 5));
    assertThat(Runs.slopes(run).values()).containsExactly(5L, 5L, 5L);
    assertThat(Runs.job(run).fit(Runs.LINE, days("t", 4, 5)).fitted()).isEqualTo(1);
  }

  @Test
  void unreadableFileStopsACorrectionOnlyIfItHasRowsOrIsNamed() throws IOException {
    Path day = save("in/1.csv", "a,1,2,3");
    Path readme = Files.writeString(in.resolve("README"), "Nothing but words.\n");
    Runs.fit(Runs.LINE, in, run);
    save("in/1.csv", "a,5,10,15");
    assertThat(correct(in).warnings()).singleElement().asString().contains("README");
    assertThatThrownBy(() -> correct(readme)).hasMessageContaining("Nothing was replaced");
    Files.writeString(day, "Nothing but words.\n");
    assertThatThrownBy(() -> correct(in)).hasMessageContainingAll("Nothing was replaced", "1.csv");
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 5L));
  }

  @Test
  void interruptedRefitStoresNoIdsAndResumesWithTheChosenRows() throws IOException {
    save("in/1.csv", "a,2,4,6", "b-chosen,4,8,12", "c-the-last,6,12,18");
    Runs.fit(Runs.LINE, in, run);
    Settings halving = Settings.parse("formula.expression = \"2*a*x\"");
    RefitChoice chosen = new RefitChoice(Set.of(Status.OK), Set.of("b-chosen"), Period.ALL);
    assertThatThrownBy(
            () -> Runs.job(run).listener(Runs.killedAt("Finishing")).refit(halving, chosen))
        .hasMessage("killed");

    assertThat(Mapper.JSON.writeValueAsString(Manifest.latestIn(Runs.folderAt(run)).orElseThrow()))
        .doesNotContain("b-chosen");
    Runs.fit(Runs.LINE, in, run);
    assertThat(Runs.slopes(run)).isEqualTo(Map.of("a", 2L, "b-chosen", 2L, "c-the-last", 6L));
  }

  private Path save(String file, String... rows) {
    return Runs.save(work.resolve(file), "id,1,2,3", List.of(rows));
  }

  private RunSummary correct(Path input) {
    return Runs.job(run).correct(Settings.empty(), Input.path(input.toString()));
  }

  private static Input days(String table, int days, int slope) {
    return FrameRows.input(
        table,
        () ->
            SharedSpark.session()
                .range(0, days, 1, 1)
                .selectExpr("timestamp_seconds(86400 * id) time", "explode(array(1, 2)) x")
                .selectExpr("*", slope + " * x y"));
  }
}
