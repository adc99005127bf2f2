package io.reflexfit.run;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.jhdf.HdfFile;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.reflexfit.InvalidInputException;
import io.reflexfit.export.MadrigalFile;
import io.reflexfit.input.Period;
import io.reflexfit.run.staging.Input;
import io.reflexfit.run.state.Manifest;
import io.reflexfit.run.state.Recipe;
import io.reflexfit.run.state.RunFolder;
import io.reflexfit.search.Fit;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.Beacon;
import io.reflexfit.spark.Decays;
import io.reflexfit.spark.FitResult;
import io.reflexfit.spark.FrameRows;
import io.reflexfit.spark.SharedSpark;
import io.reflexfit.spark.SimulatedRadar;
import io.reflexfit.spark.ml.ReflexFitEstimator;
import io.reflexfit.spark.ml.ReflexFitModel;
import io.reflexfit.storage.Mapper;
import io.reflexfit.table.TableFormat;
import io.reflexfit.table.TableLayout;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs and a stage that the releases wrote. Never write them anew: users have ones like them. */
class StoredRunTest {
  private static final Path STORED = Path.of("src/test/resources/io/reflexfit/run");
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
  void runKeepsTheDefaultsThatItWasMadeWithAndTakesThoseOfNewSettings() throws IOException {
    copy(STORED.resolve("format-1"));
    Settings stored = FinishedRun.open(run.toString()).settings();
    Settings older = stored.without("epochs.daily").with("epochs.max", 77);
    Runs.alter(
        run,
        manifest ->
            manifest.recipe = new Recipe(TableFormat.CSV, List.of(Recipe.Version.of(older, 0)), 0));

    assertThat(extend(stored.without("epochs")).warnings())
        .anyMatch(w -> w.contains("epochs.max was 77"));

    assertThat(FinishedRun.open(run.toString()).settings().number("epochs.max")).isEqualTo(77);
    assertThatThrownBy(() -> extend(stored.with("epochs.max", 78)))
        .hasMessageContaining("other settings");
  }

  @Test
  void rowsAreImportedByIdFromAPartThatWasSortedAndCut() throws IOException {
    copy(STORED.resolve("format-1"));
    Path part = run.resolve("fits").resolve(Runs.files(run.resolve("fits")).get(0));
    List<String> lines = Files.readAllLines(part);
    Runs.save(
        part, lines.get(0), List.of(lines.get(3), lines.get(1), lines.get(2).substring(0, 20)));

    RunSummary summary =
        Runs.job(run).refit(Settings.empty(), new RefitChoice(Set.of(), Set.of("a"), Period.ALL));

    assertThat(Runs.slopes(run)).isEqualTo(Map.of("a", 1L, "c", 3L, "d", 4L));
    assertThat(Runs.csvRows(run, "fits")).hasSize(3);
    assertThat(summary.warnings()).singleElement().asString().contains("set-aside");
  }

  @Test
  void oldRowsKeepTheirCellsAndGetEmptyOnesInNewColumns() throws IOException {
    copy(STORED.resolve("format-1"));
    Path part = run.resolve("fits").resolve(Runs.files(run.resolve("fits")).get(0));
    Map<String, String> before = firstRow(part);

    assertThat(extend(FinishedRun.open(run.toString()).settings()).warnings()).isEmpty();

    Map<String, String> after =
        firstRow(run.resolve("fits").resolve(Runs.files(run.resolve("fits")).get(0)));
    assertThat(after).containsAllEntriesOf(before);
    after.keySet().removeAll(before.keySet());
    assertThat(after.values()).isNotEmpty().allMatch(String::isEmpty);
    assertThat(Runs.csvRows(run, "fits").stream().map(row -> row.split(",", -1).length))
        .hasSize(4)
        .containsOnly(before.size() + after.size());
  }

  @Test
  void runWithAColumnThatIsNoLongerWrittenIsNotExtended() throws IOException {
    copy(STORED.resolve("format-1"));
    Runs.alter(
        run,
        manifest ->
            manifest.layout =
                TableLayout.of(manifest.layout().schema(), List.of("colour"), false, false));

    assertThatThrownBy(() -> extend(FinishedRun.open(run.toString()).settings()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("columns", "colour");
  }

  @Test
  void summaryHasEveryKeyOfTheReleasesWithItsType() throws IOException {
    copy(STORED.resolve("format-1"));
    extend(FinishedRun.open(run.toString()).settings());

    ObjectNode released =
        (ObjectNode) Mapper.JSON.readTree(STORED.resolve("format-1-summary.json").toFile());
    released.putObject("settings");
    assertHasShapeOf(released, Mapper.JSON.readTree(run.resolve(RunFolder.SUMMARY).toFile()), "");
  }

  @Test
  void exportOfAStoredRunHasAllThatTheReleasesHad() throws IOException {
    unpack("format-1-radar.zip");
    FinishedRun stored = FinishedRun.open(run.toString());
    MadrigalFile export = new MadrigalFile(stored.schema(), stored.settings(), false);
    stored.forEach(null, null, export::add);
    export.writeTo(work.resolve("now.h5"));

    try (HdfFile then = new HdfFile(STORED.resolve("format-1-export.h5"));
        HdfFile now = new HdfFile(work.resolve("now.h5"))) {
      assertThat(assertHasDataOf(then, now)).isGreaterThan(10);
    }
  }

  /** The run has the two simulated profiles from 04:00, and the next two are added. */
  @ParameterizedTest
  @ValueSource(strings = {"format-1-radar.zip", "format-2-radar.zip"})
  void radarRunInParquetCanBeReadAndExtended(String sample) throws IOException {
    unpack(sample);
    FinishedRun stored = FinishedRun.open(run.toString());
    assertThat(FitResult.open(SharedSpark.session(), run.toString()).profiles().count())
        .isEqualTo(2 * RADAR_HEIGHTS);
    assertThat(stored.writeReport()).endsWith("report.html");
    Dataset<Row> day =
        SimulatedRadar.observations(SharedSpark.session(), 1, 1).where("hour(time) = 4");
    Dataset<Row> later = day.where("minute(time) between 3 and 5");

    assertThat(Runs.job(run).fit(stored.settings(), FrameRows.input("later", () -> later)).fitted())
        .isEqualTo(2);
    assertThat(Runs.folder(run, "profiles").count()).isEqualTo(4 * RADAR_HEIGHTS);
    assertThat(Runs.fits(run))
        .hasSize(4)
        .allSatisfy(fit -> assertThat(fit.value("fof2_mhz")).isBetween(1.0, 20.0));
  }

  /** Its 40 lines have the slopes 1 to 40, as a population, and share an offset of 5. */
  @Test
  void pooledRunOfFormat2CanBeReadAndExtended() throws IOException {
    unpack("format-2-pooled.zip");
    Path late =
        Runs.save(work.resolve("late.csv"), "id,x,y", List.of("41,0,5", "41,1,46.01", "41,2,87"));
    Settings settings = FinishedRun.open(run.toString()).settings();

    Runs.job(run).fit(settings, Input.files(List.of(late.toString())));

    assertThat(Runs.fits(run))
        .hasSize(41)
        .allSatisfy(
            fit -> {
              assertThat(fit.value("a")).isCloseTo(Double.parseDouble(fit.id()), within(0.05));
              assertThat(fit.value("b")).isCloseTo(5, within(0.05));
            });
  }

  /** The job was killed in its second epoch, on the {@link Beacon}'s first 15 observations. */
  @Test
  void interruptedRunIsResumedAndExtended() throws IOException {
    copy(STORED.resolve("format-1-interrupted"));
    assertThatThrownBy(() -> FinishedRun.open(run.toString())).hasMessageContaining("not finished");

    Settings settings = Manifest.latestIn(Runs.folderAt(run)).orElseThrow().recipe().settings(0);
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

  private void unpack(String sample) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(STORED.resolve(sample))) {
      copy(zip.getPath("/"));
    }
  }

  private void copy(Path stored) throws IOException {
    try (Stream<Path> files = Files.walk(stored)) {
      for (Path file : files.toList()) {
        Files.copy(file, run.resolve(stored.relativize(file).toString()));
      }
    }
  }

  private RunSummary extend(Settings settings) {
    Path late = Runs.save(work.resolve("late.csv"), "id,x,y", Runs.line("b", 2));
    RunSummary summary = Runs.job(run).fit(settings, Input.files(List.of(late.toString())));
    assertThat(summary.fitted()).isEqualTo(1);
    assertThat(Runs.slopes(run))
        .containsOnly(entry("a", 1L), entry("b", 2L), entry("c", 3L), entry("d", 4L));
    return summary;
  }

  private static Map<String, String> firstRow(Path csv) throws IOException {
    List<String[]> lines =
        Files.readAllLines(csv).stream().map(line -> line.split(",", -1)).toList();
    return IntStream.range(0, lines.get(0).length)
        .boxed()
        .collect(Collectors.toMap(i -> lines.get(0)[i], i -> lines.get(1)[i]));
  }

  private static void assertHasShapeOf(JsonNode released, JsonNode now, String path) {
    assertThat(now.getNodeType()).as(path).isEqualTo(released.getNodeType());
    released
        .fieldNames()
        .forEachRemaining(
            key -> assertHasShapeOf(released.get(key), now.path(key), path + "/" + key));
    if (released.isArray() && !released.isEmpty()) {
      assertHasShapeOf(released.get(0), now.path(0), path + "/0");
    }
  }

  /** Returns the number of arrays of numbers that it compared. */
  private static int assertHasDataOf(Node then, HdfFile now) {
    Node same = then instanceof HdfFile ? now : now.getByPath(then.getPath().replaceAll("/$", ""));
    assertThat(same.getAttributes().keySet()).containsAll(then.getAttributes().keySet());
    if (then instanceof Group group) {
      return group.getChildren().values().stream()
          .mapToInt(child -> assertHasDataOf(child, now))
          .sum();
    }
    if (((io.jhdf.api.Dataset) then).getJavaType() == String.class) {
      return 0;
    }
    assertThat(((io.jhdf.api.Dataset) same).getData())
        .as(then.getPath())
        .isEqualTo(((io.jhdf.api.Dataset) then).getData());
    return 1;
  }
}
