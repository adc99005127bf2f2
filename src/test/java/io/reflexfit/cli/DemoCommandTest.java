package io.reflexfit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.spark.SharedSpark;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class DemoCommandTest {
  @Test
  void demoSolvesItsTwoDaysAndLeavesAReport(@TempDir Path folder) {
    SharedSpark.session();
    StringWriter said = new StringWriter();
    CommandLine demo = new CommandLine(new DemoCommand()).setOut(new PrintWriter(said));

    assertThat(demo.execute("--output", folder.toString())).isZero();

    assertThat(said.toString())
        .contains("over 1920 profiles")
        .containsPattern("right and ok +(99|100)\\.")
        .containsPattern("error of foF2 +0\\.");
    assertThat(folder.resolve("run/report.html")).isNotEmptyFile();
  }
}
