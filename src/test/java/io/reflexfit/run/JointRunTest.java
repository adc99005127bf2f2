package io.reflexfit.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.run.staging.Input;
import io.reflexfit.search.Fit;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.Beacon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Shared values, populations, channels and instruments, as parts of a run. */
class JointRunTest {
  private static final String HEADER = "id,plate,x,y,sigma";
  private static final Settings BY_PLATE = lines("b { start = 0, shared = [plate] }, a.start = 0");

  @TempDir Path work;

  private static Settings lines(String parameters) {
    return Settings.parse(
        "model = formula, batch-size = 40, input.labels = [plate], formula { expression = \"a + b*x\", parameters { %s } }"
            .formatted(parameters));
  }

  /** Two points, so that a plate's slope is the mean of its curves' rises. */
  private static List<String> curve(int id, String plate, double rise) {
    return List.of(
        "%d,%s,0,%d,1".formatted(id, plate, id % 7),
        "%d,%s,1,%s,1".formatted(id, plate, id % 7 + rise));
  }

  private static double rise(int id) {
    return 2 + new SplittableRandom(id).nextDouble(-1, 1);
  }

  private static double meanRise(IntStream ids) {
    return ids.mapToDouble(JointRunTest::rise).average().orElseThrow();
  }

  private void save(String file, IntStream ids, IntFunction<String> plate) {
    Runs.save(
        work.resolve("in").resolve(file),
        HEADER,
        ids.boxed().flatMap(id -> curve(id, plate.apply(id), rise(id)).stream()).toList());
  }

  private Input input() {
    return Input.path(work.resolve("in").toString());
  }

  private RunSummary fit(Settings settings) {
    return Runs.onThreads(work.resolve("run")).fit(settings, input());
  }

  private Fit row(Object id) {
    return FinishedRun.open(work.resolve("run").toString()).fit(id.toString()).orElseThrow();
  }

  @Test
  void largeGroupIsSolvedOverAllItsCurvesAlikeOnSparkAndAfterAKill() throws IOException {
    save("1.csv", IntStream.range(0, 2600), id -> id < 2500 ? "large" : "small");
    Settings settings = BY_PLATE.with("batch-size", 200);

    assertThatThrownBy(
            () ->
                Runs.onThreads(work.resolve("run"))
                    .listener(Runs.killedAt("Sharing parameters, round 1"))
                    .fit(settings, input()))
        .hasMessage("killed");
    fit(settings);
    Runs.job(work.resolve("spark")).fit(settings, input());

    assertThat(Runs.rows(work.resolve("run")))
        .hasSize(2600)
        .isEqualTo(Runs.rows(work.resolve("spark")));
    assertThat(row(7).value("b")).isCloseTo(meanRise(IntStream.range(0, 2500)), within(1e-6));
    assertThat(row(7).error("b")).isCloseTo(Math.sqrt(2.0 / 2500), within(1e-6));
    assertThat(row(2507).value("b")).isCloseTo(meanRise(IntStream.range(2500, 2600)), within(1e-6));
    assertThat(Files.readAllLines(work.resolve("run/joint.csv")))
        .satisfiesExactly(
            line -> assertThat(line).isEqualTo("group,parameter,quantity,other,value,error,curves"),
            line -> assertThat(line).startsWith("plate=large,b,shared,,").endsWith(",2500"),
            line -> assertThat(line).startsWith("plate=small,b,shared,,").endsWith(",100"));
    assertThat(Files.readString(work.resolve("run/report.html"))).contains("plate=large");
  }

  @Test
  void newCurvesChangeOnlyTheRowsOfTheirGroup() {
    save("1.csv", IntStream.range(0, 10), id -> "p");
    fit(BY_PLATE);
    save("2.csv", IntStream.range(10, 20), id -> "q");
    fit(BY_PLATE);
    String ofOtherGroup = Runs.rows(work.resolve("run")).get("12");

    save("3.csv", IntStream.range(20, 25), id -> "p");
    assertThat(fit(BY_PLATE).fitted()).isEqualTo(5);

    double slope = meanRise(IntStream.concat(IntStream.range(0, 10), IntStream.range(20, 25)));
    assertThat(row(3).value("b")).isCloseTo(slope, within(1e-6)).isEqualTo(row(22).value("b"));
    assertThat(Runs.rows(work.resolve("run"))).hasSize(25).containsEntry("12", ofOtherGroup);
  }

  @Test
  void largeGroupKeepsItsValuesUntilATenthOfItIsNew() {
    Settings settings = BY_PLATE.with("batch-size", 500);
    save("1.csv", IntStream.range(0, 2100), id -> "p");
    fit(settings);
    double before = row(0).value("b");

    save("2.csv", IntStream.range(2100, 2250), id -> "p");
    fit(settings);
    assertThat(row(2200).value("b")).isEqualTo(before).isEqualTo(row(0).value("b"));

    save("3.csv", IntStream.range(2250, 2400), id -> "p");
    fit(settings);
    assertThat(row(0).value("b"))
        .isCloseTo(meanRise(IntStream.range(0, 2400)), within(1e-6))
        .isEqualTo(row(2200).value("b"));
  }

  @Test
  void curveThatIsMovedToAnotherGroupChangesBoth() {
    save("1.csv", IntStream.range(0, 10), id -> id < 5 ? "p" : "q");
    save("2.csv", IntStream.of(10), id -> "p");
    fit(BY_PLATE);

    save("2.csv", IntStream.of(10), id -> "q");
    Runs.onThreads(work.resolve("run"))
        .correct(Settings.empty(), Input.path(work.resolve("in/2.csv").toString()));

    assertThat(row(0).value("b")).isCloseTo(meanRise(IntStream.range(0, 5)), within(1e-6));
    assertThat(row(5).value("b")).isCloseTo(meanRise(IntStream.range(5, 11)), within(1e-6));
  }

  @Test
  void populationIsSavedWithTheMemoryForALaterRun() {
    Settings settings = lines("a.start = 0, b { start = 0, population = normal }");
    String memory = work.resolve("memory").toString();
    save("1.csv", IntStream.range(0, 300), id -> "p");
    Runs.onThreads(work.resolve("first")).memory(memory).fit(settings, input());
    Input one = Input.path(Runs.save(work.resolve("one.csv"), HEADER, curve(1, "p", 4)).toString());

    RunSummary alone = Runs.onThreads(work.resolve("alone")).fit(settings, one);
    Runs.onThreads(work.resolve("run")).memory(memory).fit(settings, one);

    assertThat(Runs.fits(work.resolve("alone")).get(0).value("b")).isCloseTo(4, within(1e-6));
    assertThat(alone.warnings()).anyMatch(warning -> warning.contains("population"));
    assertThat(row(1).value("b")).isBetween(1.8, 2.5);
  }

  /**
   * Each curve is a noisy point on a circle of radius 5. Their mean distance from the centre, which
   * is the least-squares radius, is too long by σ²/2r.
   */
  @Test
  void biasThatOutgrowsTheErrorIsReported() throws IOException {
    Random random = new Random(1);
    List<String> rows =
        IntStream.range(0, 3000)
            .boxed()
            .flatMap(
                id ->
                    Stream.of(
                        id + ",0," + (3 + random.nextGaussian() * 0.7) + ",0.7",
                        id + ",1," + (4 + random.nextGaussian() * 0.7) + ",0.7"))
            .toList();
    Runs.save(work.resolve("in/1.csv"), "id,x,y,sigma", rows);

    RunSummary summary =
        fit(
            Settings.parse(
                """
                model = formula, scan.enabled = false
                formula.expression = "r * if(x == 0, cos(angle), sin(angle))"
                formula.parameters { r { start = 4, shared = true }, angle.start = 1 }
                """));

    assertThat(summary.warnings()).singleElement().asString().contains("'r' has a bias");
    String[] bias = Files.readAllLines(work.resolve("run/joint.csv")).get(2).split(",", -1);
    assertThat(bias[2]).isEqualTo("bias");
    assertThat(Double.parseDouble(bias[4])).isCloseTo(0.7 * 0.7 / (2 * 5), within(0.003));
  }

  @Test
  void labelThatNoFileHasIsRefused() {
    save("1.csv", IntStream.range(0, 3), id -> "p");

    assertThatThrownBy(() -> fit(lines("a.start = 0, b { start = 0, shared = [plates] }")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'plates'", "plate");
  }

  @Test
  void channelsInSeveralFilesAndLayoutsAreOneRow() {
    Settings settings =
        Settings.parse(
            """
            model = formula, input.channel = detector, output.curves = true
            formula.channels { near.expression = "a*x", far.expression = "a*x + b" }
            formula.parameters { a.start = 0, b.start = 0 }
            """);
    Runs.save(work.resolve("in/near.csv"), "id,detector,1,2", List.of("s,near,3,6", "t,near,1,2"));
    Runs.save(
        work.resolve("in/far.csv"),
        "id,detector,x,y",
        List.of("s,far,10,35", "u,side,1,1", "u,side,2,2", "u,side,3,3"));
    fit(settings);
    assertThat(row("s").value("a")).isCloseTo(3, within(1e-6));
    assertThat(row("s").value("b")).isCloseTo(5, within(1e-6));
    assertThat(row("u").message()).contains("no formula for the channel 'side'");

    Runs.save(work.resolve("in/late.csv"), "id,detector,x,y", List.of("t,far,4,2"));
    assertThat(fit(settings).observations()).isEqualTo(3);

    assertThat(row("t").value("b")).isCloseTo(-2, within(1e-6));
    assertThat(
            Runs.folder(work.resolve("run"), "curves")
                .where("id = 't' and channel = 'far'")
                .count())
        .isEqualTo(1);
  }

  @Test
  void instrumentsThatTakeTurnsGetTheRowsThatEachGetsAlone() {
    Map<String, Double> gains = Map.of("a", 2.0, "b", 2.2);
    Settings settings = Beacon.SETTINGS.with("input.labels", List.of("site", "note"));
    gains.forEach(
        (site, gain) ->
            Runs.save(
                work.resolve("in/" + site + ".csv"),
                "time,x,y,sigma,site,note",
                IntStream.range(0, 80)
                    .filter(i -> (i % 2 == 0) == site.equals("a"))
                    .boxed()
                    .flatMap(
                        i -> Beacon.rows(i, gain).stream().map(row -> row + "," + site + ",n" + i))
                    .toList()));

    assertThat(fit(settings).warnings())
        .singleElement()
        .asString()
        .contains("apart for each site.");

    for (String site : gains.keySet()) {
      Runs.onThreads(work.resolve(site))
          .fit(settings, Input.path(work.resolve("in/" + site + ".csv").toString()));
      for (Fit alone : Runs.fits(work.resolve(site))) {
        assertThat(row(alone.id()).value("gain")).isCloseTo(alone.value("gain"), within(1e-4));
      }
    }
  }
}
