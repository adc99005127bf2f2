package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.run.FitJob;
import io.reflexfit.run.RunSummary;
import io.reflexfit.spark.CatalogTables;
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

  @Option(
      names = "--output-table",
      paramLabel = "NAME",
      description =
          "Also write `fits` to this catalog table, and the others to NAME_profiles and NAME_curves.")
  private @Nullable String outputTable;

  @Option(
      names = "--output-table-format",
      paramLabel = "FORMAT",
      description =
          "Such as delta or iceberg. Default: what the table has, or the catalog's choice.")
  private @Nullable String outputTableFormat;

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
    if (outputTable == null && outputTableFormat != null) {
      throw new InvalidInputException("--output-table-format needs --output-table.");
    }
    Terminal terminal =
        new Terminal(command.commandLine().getOut(), command.commandLine().getErr());
    try (LazySpark spark = new LazySpark(master, output);
        terminal) {
      FitJob job = spark.job().memory(memory).period(period()).listener(terminal);
      Runnable save = outputTable == null ? () -> {} : catalog(command, spark, outputTable);
      terminal.summarise(work.apply(job, spark), output);
      save.run();
    }
    return 0;
  }

  /** What copies a run's tables to the catalog. A name that cannot be used is refused first. */
  private Runnable catalog(CommandSpec command, LazySpark spark, String name) {
    if (command.name().equals("watch")) {
      throw new InvalidInputException(
          "`watch` takes no --output-table. Run `fit` with it when the table is wanted.");
    }
    LazySpark.require("--output-table");
    CatalogTables tables = new CatalogTables(spark.session(), name, outputTableFormat, output);
    return () ->
        command
            .commandLine()
            .getOut()
            .println("Wrote " + String.join(", ", tables.write()) + " to the catalog.");
  }
}
