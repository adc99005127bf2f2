package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.Period;
import io.reflexfit.run.RefitChoice;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code reflexfit refit}. */
@Command(
    name = "refit",
    sortOptions = false,
    description = {
      "Fit some rows of a run again, and replace them.",
      "Choose them by status, id and period, or give corrected input. Settings are laid over the run's."
    })
final class RefitCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;
  @Mixin private JobOptions options = new JobOptions();

  @Option(
      names = "--status",
      paramLabel = "STATUS",
      split = ",",
      description =
          "Rows with one of these: ok, poor_fit, not_converged, ambiguous, no_signal, invalid.")
  private List<Status> statuses = new ArrayList<>();

  @Option(names = "--id", paramLabel = "ID", description = "The row with this id. Repeatable.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "A corrected file; or a folder or glob, for its changed and new files.")
  private @Nullable String input;

  @Option(names = "--table", paramLabel = "NAME", description = "A corrected catalog table.")
  private @Nullable String table;

  @Mixin private SettingsOptions settings = new SettingsOptions();

  @Override
  public Integer call() {
    boolean chosen = !statuses.isEmpty() || !ids.isEmpty();
    long ways = Stream.of(chosen, input != null, table != null).filter(given -> given).count();
    if (ways > 1) {
      throw new InvalidInputException(
          "Give --status and --id, or --input, or --table, but not together.");
    }
    if (ways == 0 && options.period().equals(Period.ALL)) {
      throw new InvalidInputException(
          "Say which rows to refit, with --status, --id, --from, --to, --input or --table.");
    }
    Settings changes = settings.read();
    return options.run(
        requireNonNull(spec),
        (job, spark) -> {
          if (input != null) {
            return job.correct(changes, spark.input(input));
          }
          return table != null
              ? job.correct(changes, spark.table(table))
              : job.refit(
                  changes,
                  new RefitChoice(Set.copyOf(statuses), Set.copyOf(ids), options.period()));
        });
  }
}
