package io.reflexfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.problem.Observation;
import io.reflexfit.report.Plot;
import io.reflexfit.report.Tools;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.spark.SharedSpark;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code inspect}, {@code report}, {@code plot} and {@code export}, on one small radar run. */
class ViewingCommandsTest {
  @TempDir static Path work;

  @BeforeAll
  static void fitTwoSparseDays() throws IOException {
    SharedSpark.session();
    Simulator simulator = new Simulator(1, true);
    List<Simulator.Sounding> day = simulator.day(0);
    StringBuilder text = new StringBuilder("time" + cells(day.get(0).observation().x()));
    for (int i = 0; i < 8; i++) {
      Observation profile = day.get(240 * i % day.size()).observation();
      text.append(Instant.parse("2014-06-14T00:00:00Z").plusSeconds(21_600L * i));
      text.append(cells(profile.y()));
    }
    Files.createDirectory(work.resolve("in"));
    Files.writeString(work.resolve("in/days.csv"), text + "2014-06-1");
    Files.writeString(work.resolve("in/open.csv"), "time,160,162\n03/04/2015,1,2\n");
    Files.writeString(work.resolve("radar.conf"), simulator.radar().toString());
    succeed("fit --config @radar.conf --input @in --output @run");
  }

  private static String cells(double[] values) {
    return Arrays.stream(values).mapToObj(v -> "," + v).collect(Collectors.joining("", "", "\n"));
  }

  @Test
  void inspectTellsTheDialectTheSpanAndTheDamage() {
    assertThat(succeed("inspect @in --config @radar.conf"))
        .contains(
            "UTF-8, comma-separated",
            "wide, 650 points",
            "2014-06-14T00:00:00Z to 2014-06-15T18:00:00Z",
            "days.csv, line 10: the line is cut off",
            "open.csv: '03/04/2015' is ambiguous");
  }

  @Test
  void inspectReadsTheSamplesAsTheManualSays() {
    assertThat(succeed("inspect docs/samples/radar-long.csv"))
        .contains("x = 'range_km'", "Observations  3", "No doubts.");
    assertThat(
            succeed(
                "inspect docs/samples/plates.csv --set input.id=[plate,well]"
                    + " --set input.x=dose_um --set input.y=viability"))
        .contains("Observations  3", "ignored: 'compound'", "no times");
  }

  @Test
  void inspectNamesTheColumnsOfParquet() {
    assertThat(succeed("inspect @run/profiles --set input.x=height_km --set input.y=ne_m3"))
        .contains("Parquet", "y = 'ne_m3'", "ignored: 'ne_m3_err'", "Observations  8");
  }

  @Test
  void inspectSaysWhenItOnlySampled() throws IOException {
    Path many = Files.createDirectory(work.resolve("many"));
    for (int i = 0; i < 70; i++) {
      Files.writeString(many.resolve(i + ".csv"), "id,x,y\nc" + i + ",1,2\n");
    }
    assertThat(succeed("inspect @many")).contains("59 more like it", "from 60 of 70 files");
    assertThat(succeed("inspect @many --all")).contains("Observations  70").doesNotContain("--all");
  }

  @Test
  void reportIsRebuiltAsTheRunWroteIt() throws IOException {
    Path page = work.resolve("run/report.html");
    String original = Files.readString(page);
    Files.delete(page);
    succeed("report @run");
    assertThat(Files.readString(page).equals(original)).isTrue();
    assertThat(original.substring(0, original.indexOf("</main>")))
        .contains("9 observations", "open.csv", "days.csv:10", "How the memory learned");
  }

  @Test
  void plotDrawsAPeriodOrAnObservationAndReplacesNothingUnasked() throws IOException {
    Tools.require(Plot.canDraw(), "a font, and a JDK that can draw");
    succeed("plot @run --output @new/p.png --to 14.06.2014 --width 600");
    assertThat(call("plot @run --output @new/p.png", 2)).contains("--overwrite");
    assertThat(ImageIO.read(work.resolve("new/p.png").toFile()).getWidth()).isEqualTo(600);
    succeed("plot @run --output @new/p.png --overwrite --id 2014-06-14T06:00 --width 700");
    assertThat(ImageIO.read(work.resolve("new/p.png").toFile()).getWidth()).isEqualTo(700);
    assertThat(call("plot @run --output @q.png --id nobody", 2)).contains("'nobody'");
  }

  @Test
  void exportWritesTheRunsValuesDayByDay() {
    assertThat(succeed("export @run --output @days --daily")).contains("8 profiles", "no time: 1");
    double fitted =
        FinishedRun.open(work.resolve("run").toString())
            .fit("2014-06-15T06:00:00Z")
            .orElseThrow()
            .value("fof2_mhz");
    try (HdfFile file = new HdfFile(work.resolve("days/2014-06-15.h5"))) {
      double[] fof2 =
          (double[]) file.getDatasetByPath("Data/Array Layout/1D Parameters/fof2").getData();
      assertThat(fof2).hasSize(4);
      assertThat(fof2[1]).isFinite().isEqualTo(fitted);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          inspect @nowhere                                  | nowhere
          inspect @in/open.csv                              | No observation
          inspect @in --set input.decimel=comma             | input.decimal
          report @in                                        | not the output folder
          plot @run --output @p.svg                         | .png
          plot @run --output @p.png --width 9               | --width
          plot @run --output @p.png --id a --to 2014-06-14  | not both
          export @run --output @radar.conf                  | --overwrite
          export @run --output @in                          | folder
          export @run --output @a.h5 --from 2030-01-01      | period
          export @run --output @a.h5 --from 03/04/2015      | --from
          """)
  void wrongCallExitsWithTwoAndNamesTheCause(String call, String cause) {
    assertThat(call(call, 2)).contains(cause).doesNotContain("\tat ");
    assertThat(work.resolve("a.h5")).doesNotExist();
  }

  private static String succeed(String call) {
    return call(call, 0);
  }

  /** All that the call prints. An {@code @} stands for the working folder. */
  private static String call(String call, int status) {
    StringWriter printed = new StringWriter();
    PrintWriter writer = new PrintWriter(printed);
    String[] words = call.split(" ", -1);
    Arrays.setAll(words, i -> words[i].replace("@", work + "/"));
    assertThat(Main.run(writer, writer, words)).as(printed::toString).isEqualTo(status);
    return printed.toString();
  }
}
