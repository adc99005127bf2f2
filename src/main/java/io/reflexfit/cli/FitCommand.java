package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Settings;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code reflexfit fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    description = {
      "Fit every observation of an input.",
      "Run it again to resume after a failure, or to fit the files that are new."
    })
final class FitCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description =
          "A file, folder or glob of text or Parquet, or a Delta or Iceberg table. Quote a glob.")
  private @Nullable String input;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A catalog table, in place of --input.")
  private @Nullable String table;

  @Mixin private FitOptions options = new FitOptions();

  @Option(
      names = "--overwrite",
      description = "Discard the run in the output folder and start afresh.")
  private boolean overwrite;

  @Override
  public Integer call() {
    if ((input == null) == (table == null)) {
      throw new InvalidInputException("Give either --input PATH or --table NAME.");
    }
    Settings given = options.settings();
    return options.run(
        requireNonNull(spec),
        (job, spark) ->
            job.overwrite(overwrite)
                .fit(
                    given,
                    input != null ? spark.input(input) : spark.table(requireNonNull(table))));
  }
}
