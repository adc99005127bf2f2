package io.reflexfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.run.FinishedRun;
import io.reflexfit.spark.SharedSpark;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JobCommandsTest {
  @TempDir Path work;
  private StringWriter out;
  private StringWriter err;

  @BeforeEach
  void saveInput() throws IOException {
    SharedSpark.session();
    Files.writeString(
        work.resolve("line.conf"),
        "model = formula, formula { expression = \"a*x\", parameters.a.start = 1 }");
    Files.writeString(
        work.resolve("in.csv"),
        "time,1,2,3\n2020-01-01T12:00:00Z,1,2,3\n2020-01-02T12:00:00Z,2,4,6\n2020-01-03T12:00:00Z,,,\n");
    Files.createDirectory(work.resolve("vacant"));
    Files.writeString(work.resolve("headless.csv"), "id,x,y\n");
    Files.writeString(Files.createDirectory(work.resolve("taken")).resolve("thesis.txt"), "mine");
  }

  @Test
  void fitShowsItsProgressAndCountsEachStatus() {
    assertThat(run("fit --config @line.conf --input @in.csv --output @run --format csv")).isZero();
    assertThat(out.toString()).containsPattern("ok +2\\R").containsPattern("invalid +1\\R");
    assertThat(err.toString()).contains("Fitting: 3 of 3 observations");
    assertThat(run("fit --config @line.conf --input @in.csv --output @run")).isZero();
    assertThat(out.toString()).startsWith("Nothing new");
    assertThat(run("refit --output @run --status invalid,poor_fit --set max-iterations=5"))
        .isZero();
    assertThat(out.toString()).startsWith("Fitted 1 ");
    assertThat(run("memory @run")).isZero();
    assertThat(out.toString()).contains("formula");
  }

  @Test
  void dateAfterToIncludesItsWholeDay() {
    assertThat(
            run(
                "fit --config @line.conf --input @in.csv --output @run --from 2020-01-02 --to 2020-01-02"))
        .isZero();
    assertThat(out.toString()).contains("has 1 row");
  }

  @Test
  void catalogTableIsAnInput() {
    SharedSpark.session()
        .sql("select 'c' id, id + 1 x, 3 * id + 3 y from range(4)")
        .createOrReplaceTempView("plates");
    assertThat(run("fit --config @line.conf --table plates --output @run")).isZero();
    assertThat(FinishedRun.open(work.resolve("run").toString()).fit("c").orElseThrow().value("a"))
        .isCloseTo(3, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fit --config @line.conf --input @nowhere --output @run                          | nowhere
          fit --config @line.conf --input @*.none --output @run                           | matches no file
          fit --config @line.conf --input @vacant --output @run                           | empty
          fit --config @line.conf --input @headless.csv --output @run                     | headless.csv
          fit --config @lost.conf --input @in.csv --output @run                           | lost.conf
          fit --config @line.conf --input @in.csv --output @run --set batch-sise=3        | batch-size
          fit --config @line.conf --input @in.csv --output @run --set epochs.max=0        | epochs.max
          fit --config @line.conf --input @in.csv --output @run --set model=formla        | formula
          fit --config @line.conf --input @in.csv --output @run --from soon               | --from
          fit --config @line.conf --input @in.csv --output @run --from 2031-01-01         | period
          fit --config @line.conf --input @in.csv --output @run --format xml              | --format
          fit --config @line.conf --input nfs9://loopback/in --output @run                | nfs9
          fit --config @line.conf --input @in.csv --output @taken --overwrite             | taken
          fit --config @line.conf --input @in.csv --output @line.conf                     | is a file
          fit --config @line.conf --table absent --output @run                            | absent
          fit --config @line.conf --output @run                                           | --input
          refit --output @taken --status ok                                               | no run
          refit --output @run                                                             | which rows
          memory @vacant                                                                  | no memory
          fti                                                                             | fit
          """)
  void wrongCallExitsWith2NamesTheCauseAndTouchesNothing(String call, String cause) {
    assertThat(run(call)).isEqualTo(2);
    assertThat(err.toString()).contains(cause).doesNotContain("\tat ");
    assertThat(work.resolve("run")).doesNotExist();
    assertThat(work.resolve("taken").toFile().list()).containsExactly("thesis.txt");
  }

  @Test
  void helpListsTheCommandsAndTheirOptions() {
    assertThat(run("--help")).isZero();
    assertThat(out.toString()).contains("fit", "refit", "memory");
    assertThat(run("fit --help")).isZero();
    assertThat(out.toString()).contains("--overwrite", "--memory");
    assertThat(run("--version")).isZero();
    assertThat(out.toString()).startsWith("reflexfit ");
  }

  @Test
  void progressLineHasTheRateAndTheTimeLeft() {
    assertThat(Terminal.line("Fitting", "observations", 2000, 152_000, 2))
        .isEqualTo("Fitting: 2,000 of 152,000 observations, 1,000 a second, 2 min 30 s left");
  }

  /** An {@code @} stands for the working folder. */
  private int run(String call) {
    out = new StringWriter();
    err = new StringWriter();
    String[] words =
        Arrays.stream(call.split(" ", -1))
            .map(word -> word.replace("@", work + "/"))
            .toArray(String[]::new);
    return Main.run(new PrintWriter(out), new PrintWriter(err), words);
  }
}
