package io.reflexfit.cli;

import io.reflexfit.run.FitJob;
import io.reflexfit.run.RunSummary;
import io.reflexfit.settings.Settings;
import io.reflexfit.table.TableFormat;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options of the commands that can begin a run: {@code fit} and {@code watch}. */
final class FitOptions {
  @Mixin private SettingsOptions settings = new SettingsOptions();
  @Mixin private JobOptions job = new JobOptions();

  @Option(
      names = "--format",
      paramLabel = "parquet|csv",
      description = "The tables' format. Default: parquet.")
  private @Nullable TableFormat format;

  Settings settings() {
    return settings.read();
  }

  String output() {
    return job.output();
  }

  @Nullable String memory() {
    return job.memory();
  }

  /** As {@link JobOptions#run}, with the tables' format set. */
  int run(CommandSpec command, BiFunction<FitJob, LazySpark, RunSummary> work) {
    return job.run(command, (fit, spark) -> work.apply(fit.format(format), spark));
  }
}
