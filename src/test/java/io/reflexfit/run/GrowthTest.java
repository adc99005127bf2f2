package io.reflexfit.run;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.run.staging.Input;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.Beacon;
import io.reflexfit.spark.FrameRows;
import io.reflexfit.spark.SharedSpark;
import io.reflexfit.table.TableFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GrowthTest {
  @TempDir Path work;
  private Path in;
  private Path run;

  @BeforeEach
  void name() {
    in = work.resolve("in");
    run = work.resolve("run");
  }

  @Test
  void rerunFitsOnlyNewFilesAndNeedsNoSparkWithoutAny() throws IOException {
    Path first = Runs.save(in.resolve("1.csv"), "id,x,y", Runs.line("a", 1));
    Runs.fit(Runs.LINE, in, run);
    Runs.save(in.resolve("2.csv"), "id,x,y", Runs.line("b", 2));
    assertThat(Runs.fit(Runs.LINE, in, run).fitted()).isEqualTo(1);

    Files.setLastModifiedTime(first, FileTime.fromMillis(0));
    Files.move(in.resolve("2.csv"), in.resolve("renamed.csv"));
    FitJob withoutSpark =
        new FitJob(
            run.toString(),
            new Configuration(),
            () -> {
              throw new AssertionError("asked for Spark");
            });
    assertThat(withoutSpark.fit(Runs.LINE, Input.path(in.toString())).warnings()).isEmpty();
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 1L), entry("b", 2L));

    Files.delete(first);
    assertThat(Runs.fit(Runs.LINE, in, run).warnings())
        .singleElement()
        .asString()
        .contains("1.csv");
  }

  @Test
  void lateDataUpdatesItsNeighboursAndNoOtherRow() {
    Beacon.save(
        in.resolve("1.csv"), Beacon.rows(IntStream.range(0, 60).filter(i -> i != 29 && i != 32)));
    Runs.fit(Beacon.SETTINGS, in, run);
    List<String> partsBefore = Runs.files(run.resolve("fits"));
    Map<String, String> before = Runs.rows(run);
    Beacon.save(in.resolve("late.csv"), Beacon.rows(IntStream.of(29, 32)));
    assertThat(Runs.fit(Beacon.SETTINGS, in, run).fitted()).isEqualTo(2);
    Runs.fit(Beacon.SETTINGS, in, work.resolve("atOnce"));

    String neighbour = Beacon.time(28).toString();
    assertThat(Runs.rows(run).get(neighbour)).isNotEqualTo(before.get(neighbour));
    assertThat(Runs.files(run.resolve("fits")))
        .contains(partsBefore.get(0), partsBefore.get(partsBefore.size() - 1));
    assertThat(Runs.folder(run, "profiles").count()).isEqualTo(60 * 3);
    List<Fit> grown = Runs.fits(run);
    List<Fit> atOnce = Runs.fits(work.resolve("atOnce"));
    for (int i = 0; i < 60; i++) {
      assertThat(grown.get(i).numbers())
          .as("row " + i)
          .containsExactly(atOnce.get(i).numbers(), within(1e-6));
    }
  }

  @Test
  void laterPiecesJoinTheirCurveAndACorrectionReplacesOnlyItsOwn() {
    Runs.save(in.resolve("1.csv"), "id,x,y", List.of("a,1,10", "a,-1,-10"));
    Runs.fit(Runs.LINE, in, run);
    Path second = Runs.save(in.resolve("2.csv"), "id,x,y", List.of("a,1,20", "a,-1,-20"));
    Runs.fit(Runs.LINE, in, run);
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 15L));
    Runs.save(second, "id,x,y", List.of("a,1,50", "a,-1,-50"));
    Runs.job(run).correct(Settings.empty(), Input.path(second.toString()));
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 30L));
  }

  @Test
  void changedSettingsFormatOrInputAreNamedAndRefused() {
    Runs.save(in.resolve("day.csv"), "id,x,y", Runs.line("a", 1));
    Runs.fit(Runs.LINE, in, run);
    assertThatThrownBy(() -> Runs.fit(Runs.LINE.with("max-iterations", 7), in, run))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("max-iterations", "is now 7");
    assertThatThrownBy(
            () -> Runs.job(run).format(TableFormat.CSV).fit(Runs.LINE, Input.path(in.toString())))
        .hasMessageContaining("--format");
    Path other = Runs.save(work.resolve("other/b.csv"), "id,x,y", Runs.line("b", 22));
    assertThatThrownBy(() -> Runs.fit(Runs.LINE, other, run))
        .hasMessageContaining("none of the files");
    Runs.save(in.resolve("day.csv"), "id,x,y", Runs.line("a", 4));
    assertThatThrownBy(() -> Runs.fit(Runs.LINE, in, run))
        .hasMessageContainingAll("changed", "day.csv");
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 1L));
  }

  @Test
  void overwriteStartsAfreshButKeepsTheUsersFilesAndWaitsForGoodInput() throws IOException {
    Runs.save(in.resolve("day.csv"), "id,x,y", Runs.line("a", 1));
    Runs.fit(Runs.LINE, in, run);
    Files.writeString(run.resolve("fits/notes.txt"), "mine");
    Path bad = Runs.save(work.resolve("bad.csv"), "name,colour", List.of("a,red"));
    assertThatThrownBy(
            () -> Runs.job(run).overwrite(true).fit(Runs.LINE, Input.path(bad.toString())))
        .hasMessageContaining("bad.csv");
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 1L));

    Runs.save(in.resolve("day.csv"), "id,x,y", Runs.line("b", 4));
    Runs.job(run).overwrite(true).format(TableFormat.CSV).fit(Runs.LINE, Input.path(in.toString()));
    assertThat(Runs.slopes(run)).containsOnly(entry("b", 4L));
    assertThat(Runs.files(run.resolve("fits"))).hasSize(2).contains("notes.txt");
    assertThat(Runs.files(run.resolve("memory"))).hasSize(1);
  }

  @Test
  void widerPeriodAddsWhatTheLastOneLeftOut() {
    Beacon.save(in.resolve("1.csv"), Beacon.rows(IntStream.range(0, 12)));
    Input input = Input.path(in.toString());
    Runs.job(run)
        .period(Period.between(Beacon.time(4), Beacon.time(7)))
        .fit(Beacon.SETTINGS, input);
    assertThat(Runs.fits(run))
        .extracting(fit -> fit.time().orElseThrow())
        .containsExactly(Beacon.time(4), Beacon.time(5), Beacon.time(6));
    assertThat(Runs.job(run).fit(Beacon.SETTINGS, input).fitted()).isEqualTo(9);
    assertThat(Runs.rows(run)).hasSize(12);
  }

  @Test
  void tableMayGrowByLaterRowsButNotChange() {
    BiFunction<Integer, Integer, Input> table =
        (days, slope) ->
            FrameRows.input(
                "t",
                () ->
                    SharedSpark.session()
                        .range(0, 2 * days, 1, days)
                        .selectExpr(
                            "timestamp_seconds(86400 * (id % " + days + ")) time",
                            "1 + id div " + days + " x")
                        .selectExpr("*", slope + " * x y"));
    Runs.job(run).fit(Runs.LINE, table.apply(2, 1));
    assertThat(Runs.job(run).fit(Runs.LINE, table.apply(3, 1)).fitted()).isEqualTo(1);
    assertThatThrownBy(() -> Runs.job(run).fit(Runs.LINE, table.apply(3, 5)))
        .hasMessageContaining("table t has changed");
    Runs.job(run).correct(Settings.empty(), table.apply(3, 5));
    assertThat(Runs.slopes(run).values()).containsExactly(5L, 5L, 5L);
    assertThat(Runs.job(run).fit(Runs.LINE, table.apply(3, 5)).fitted()).isZero();
  }

  @Test
  void refitByStatusWithOtherSettingsReplacesThoseRowsOnly() {
    List<String> rows = new ArrayList<>(Beacon.rows(IntStream.range(0, 12)));
    rows.set(6 * Beacon.POINTS, Beacon.time(6) + ",0.0,2.5,0.05");
    Beacon.save(in.resolve("1.csv"), rows);
    Runs.fit(Beacon.SETTINGS, in, run);
    Map<String, String> before = Runs.rows(run);
    String stray = Beacon.time(6).toString();
    assertThat(Runs.fits(run).get(6).status()).isEqualTo(Status.POOR_FIT);

    RunSummary summary =
        Runs.job(run)
            .refit(
                Settings.parse("errors = scaled"),
                new RefitChoice(Set.of(Status.POOR_FIT), Set.of(), Period.ALL));
    assertThat(summary.fitted()).isEqualTo(1);
    assertThat(summary.statuses()).containsEntry(Status.OK, 12L);
    before.remove(stray);
    assertThat(Runs.rows(run)).hasSize(12).containsAllEntriesOf(before);
    assertThat(Runs.folder(run, "fits").groupBy("settings_id").count().collectAsList())
        .extracting(row -> row.getLong(1))
        .containsExactlyInAnyOrder(1L, 11L);
    assertThat(Runs.fit(Beacon.SETTINGS, in, run).fitted()).isZero();
  }

  @Test
  void refitByIdMayChangeTheFormulaButNotTheColumns() {
    Runs.save(
        in.resolve("1.csv"),
        "id,x,y",
        Stream.of("=a", "b").flatMap(id -> Runs.line(id, 8).stream()).toList());
    Runs.job(run).format(TableFormat.CSV).fit(Runs.LINE, Input.path(in.toString()));
    Function<String, RefitChoice> id = one -> new RefitChoice(Set.of(), Set.of(one), Period.ALL);
    Runs.job(run).refit(Settings.parse("formula.expression = \"2*a*x\""), id.apply("=a"));
    assertThat(Runs.slopes(run)).containsOnly(entry("=a", 4L), entry("b", 8L));
    assertThatThrownBy(
            () -> Runs.job(run).refit(Settings.parse("output.curves = true"), id.apply("b")))
        .hasMessageContaining("output.curves");
    assertThatThrownBy(() -> Runs.job(run).refit(Settings.empty(), id.apply("nobody")))
        .hasMessageContaining("nobody");
  }

  @Test
  void correctedFileLosesAndGainsRowsAndOneFromElsewhereOverrides() {
    Path day = Runs.save(in.resolve("1.csv"), "id,1,2,3", List.of("a,1,2,3", "b,2,4,6"));
    Runs.save(in.resolve("2.csv"), "id,1,2,3", List.of("c,3,6,9"));
    Runs.fit(Runs.LINE, in, run);
    Runs.save(day, "id,1,2,3", List.of("a,7,14,21", "d,4,8,12"));
    assertThat(Runs.job(run).correct(Settings.empty(), Input.path(in.toString())).fitted())
        .isEqualTo(2);
    Path fix = Runs.save(work.resolve("fix.csv"), "id,1,2,3", List.of("c,9,18,27"));
    Runs.job(run).correct(Settings.empty(), Input.path(fix.toString()));
    assertThat(Runs.fit(Runs.LINE, in, run).warnings()).isEmpty();
    assertThat(Runs.slopes(run)).containsOnly(entry("a", 7L), entry("c", 9L), entry("d", 4L));
  }
}
