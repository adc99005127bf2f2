package io.reflexfit.spark;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.search.Fit;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.ml.ReflexFitEstimator;
import io.reflexfit.spark.ml.ReflexFitModel;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs and a stage that release 1.0 wrote. Never write them anew: users have ones like them. */
class StoredRunTest {
  private static final Path STORED = Path.of("src/test/resources/io/reflexfit/spark");
  private static final long RADAR_HEIGHTS = 19;

  @TempDir Path work;
  private Path run;

  @BeforeEach
  void name() {
    run = work.resolve("run");
  }

  @Test
  void runOfFormat1CanBeReadAndExtended() throws IOException {
    copy(STORED.resolve("format-1"));
    FinishedRun stored = FinishedRun.open(run.toString());
    assertThat(stored.fit("c").flatMap(Fit::curve).orElseThrow().y()).containsExactly(3, 6);
    extend(stored.settings());
  }

  @Test
  void settingThatTheRunsReleaseLackedIsNoChange() throws IOException {
    copy(STORED.resolve("format-1"));
    Folder state = Folder.at(run.resolve(RunFolder.STATE).toString(), new Configuration());
    Manifest older = ManifestFiles.latest(state).orElseThrow();
    Settings lacking = older.recipe().settings(0).without("epochs.daily");
    older.recipe = new Recipe(TableFormat.CSV, List.of(Recipe.Version.of(lacking, 0)), 0);
    ManifestFiles.write(state, ManifestFiles.numbers(state).get(0), older);
    extend(lacking);
  }

  @Test
  void runWhoseTablesHaveOtherColumnsIsNotExtended() throws IOException {
    copy(STORED.resolve("format-1"));
    Folder state = Folder.at(run.resolve(RunFolder.STATE).toString(), new Configuration());
    Manifest older = ManifestFiles.latest(state).orElseThrow();
    older.layout = TableLayout.of(older.layout().schema(), List.of("colour"), false);
    ManifestFiles.write(state, ManifestFiles.numbers(state).get(0), older);
    assertThatThrownBy(() -> extend(older.recipe().settings(0)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("columns", "colour");
  }

  /** The run has the two simulated profiles from 04:00, and the next two are added. */
  @Test
  void radarRunInParquetCanBeReadAndExtended() throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(STORED.resolve("format-1-radar.zip"))) {
      copy(zip.getPath("/"));
    }
    FinishedRun stored = FinishedRun.open(run.toString());
    assertThat(stored.table(SharedSpark.session(), "profiles").count())
        .isEqualTo(2 * RADAR_HEIGHTS);
    assertThat(stored.writeReport()).endsWith("report.html");
    Dataset<Row> day =
        SimulatedRadar.observations(SharedSpark.session(), 1, 1).where("hour(time) = 4");
    Dataset<Row> later = day.where("minute(time) between 3 and 5");

    assertThat(Runs.job(run).fit(stored.settings(), Input.table("later", () -> later)).fitted())
        .isEqualTo(2);
    assertThat(Runs.folder(run, "profiles").count()).isEqualTo(4 * RADAR_HEIGHTS);
    assertThat(Runs.fits(run))
        .hasSize(4)
        .allSatisfy(fit -> assertThat(fit.value("fof2_mhz")).isBetween(1.0, 20.0));
  }

  /** The job was killed in its second epoch, on the {@link Beacon}'s first 15 observations. */
  @Test
  void interruptedRunIsResumedAndExtended() throws IOException {
    copy(STORED.resolve("format-1-interrupted"));
    assertThatThrownBy(() -> FinishedRun.open(run.toString())).hasMessageContaining("not finished");
    Folder state = Folder.at(run.resolve(RunFolder.STATE).toString(), new Configuration());
    Settings settings = ManifestFiles.latest(state).orElseThrow().recipe().settings(0);
    Path later = Beacon.save(work.resolve("later.csv"), Beacon.rows(IntStream.range(15, 17)));

    assertThat(Runs.job(run).fit(settings, Input.files(List.of(later.toString()))).fitted())
        .isEqualTo(5 + 2);
    assertThat(Runs.fits(run))
        .hasSize(17)
        .allSatisfy(fit -> assertThat(fit.value("gain")).isCloseTo(2, within(0.2)));
  }

  /** The model was trained on the first 12 {@link Decays}. */
  @Test
  void savedModelFitsNewDataAndItsMemoryGoesOnLearning() {
    SharedSpark.session();
    ReflexFitModel model = ReflexFitModel.load(STORED.resolve("format-1-model").toString());
    assertThat(Decays.numbers(model.transform(Decays.between(20, 22))))
        .isEqualTo(Decays.expected(20, 22));

    String memory = work.resolve("memory").toString();
    model.saveMemory(memory);
    ReflexFitEstimator next =
        new ReflexFitEstimator().setSettings(model.getSettings()).setInitialMemory(memory);
    assertThat(next.fit(Decays.between(30, 32)).describeMemory()).contains("after 3 saves");
  }

  private void copy(Path stored) throws IOException {
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, run.resolve(stored.relativize(file).toString()));
      }
    }
  }

  private void extend(Settings settings) {
    Path late = Runs.save(work.resolve("late.csv"), "id,x,y", Runs.line("b", 2));
    assertThat(Runs.job(run).fit(settings, Input.files(List.of(late.toString()))).fitted())
        .isEqualTo(1);
    assertThat(Runs.slopes(run))
        .containsOnly(entry("a", 1L), entry("b", 2L), entry("c", 3L), entry("d", 4L));
  }
}
