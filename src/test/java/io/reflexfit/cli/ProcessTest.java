package io.reflexfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.run.Runs;
import io.reflexfit.run.task.ThreadRunner;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What only a process of its own shows: the classes that it loads, and how it ends. */
class ProcessTest {
  @TempDir Path work;

  /** Asks for more memory than there is. */
  public static final class Greedy implements Model {
    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.of("a", 1));
    }

    @Override
    public Forward forward(Observation observation) {
      long[] hoard = new long[Integer.MAX_VALUE / 2];
      return (unknowns, y) -> Arrays.fill(y, hoard.length);
    }
  }

  @BeforeEach
  void saveInput() throws IOException {
    Runs.save(work.resolve("in.csv"), "id,x,y", Runs.line("a", 2));
    Files.writeString(work.resolve("line.conf"), Runs.LINE.toString());
    Files.writeString(work.resolve("greedy.conf"), "model = \"" + Greedy.class.getName() + "\"");
  }

  @Test
  void smallJobLoadsNoSparkClass() throws Exception {
    assertThat(fit("line.conf")).isZero();

    assertThat(Runs.slopes(work.resolve("run"))).containsOnly(entry("a", 2L));
    assertThat(Files.readAllLines(work.resolve("classes.log")))
        .anyMatch(line -> line.contains(ThreadRunner.class.getName()))
        .noneMatch(line -> line.contains(" org.apache.spark.") || line.contains(" scala."));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tooLittleMemoryIsAShortMessageWithStatus1AndItsTraceInTheLog(boolean onSpark)
      throws Exception {
    assertThat(onSpark ? fit("greedy.conf", "--master", "local[1]") : fit("greedy.conf")).isOne();

    assertThat(work.resolve("said"))
        .content()
        .contains("not enough memory", "spark.log")
        .doesNotContain("\tat ");
    assertThat(work.resolve("run/spark.log")).content().contains("Greedy.forward");
  }

  @Test
  void writeErrorNamesItsFileWithoutATrace() throws Exception {
    Files.createDirectories(work.resolve("run/_reflexfit"));
    Files.createDirectory(work.resolve("run/report.html"));

    assertThat(fit("line.conf")).isOne();

    assertThat(work.resolve("said"))
        .content()
        .contains("could not be read or written", "report.html")
        .doesNotContain("\tat ");
  }

  private int fit(String settings, String... more) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.startsWith("--add-"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-Xlog:class+load:file=classes.log",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "fit",
            "--config",
            settings,
            "--input",
            "in.csv",
            "--output",
            "run"));
    command.addAll(List.of(more));
    return new ProcessBuilder(command)
        .directory(work.toFile())
        .redirectErrorStream(true)
        .redirectOutput(work.resolve("said").toFile())
        .start()
        .waitFor();
  }
}
