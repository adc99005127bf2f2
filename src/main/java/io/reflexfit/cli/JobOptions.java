package io.reflexfit.cli;

import io.reflexfit.input.Period;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.RunSummary;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options that every command that writes a run has, and the running of its job. */
final class JobOptions {
  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      description = "The run's folder.")
  private String output = "";

  @Option(
      names = "--memory",
      paramLabel = "DIR",
      description = "Where the memory is read and saved. Default: `memory` in the run's folder.")
  private @Nullable String memory;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description =
          "Spark's master, such as local[4]. Default: spark-submit's, or every core, with no Spark for a small job.")
  private @Nullable String master;

  @Mixin private PeriodOptions period = new PeriodOptions();

  String output() {
    return output;
  }

  @Nullable String memory() {
    return memory;
  }

  Period period() {
    return Period.between(period.from(), period.until());
  }

  /** Runs a job with a progress line, and prints how it ended. */
  int run(CommandSpec command, BiFunction<FitJob, LazySpark, RunSummary> work) {
    Terminal terminal =
        new Terminal(command.commandLine().getOut(), command.commandLine().getErr());
    try (LazySpark spark = new LazySpark(master, output);
        terminal) {
      FitJob job = spark.job().memory(memory).period(period()).listener(terminal);
      terminal.summarise(work.apply(job, spark), output);
    }
    return 0;
  }
}
