package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.run.RunSummary;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import io.reflexfit.spark.FolderWatch;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code reflexfit watch}. */
@Command(
    name = "watch",
    sortOptions = false,
    description = {
      "Follow a folder, fit what arrives in it, and go on learning.",
      "Stop it at any moment: the same command carries on, with no row lost or doubled."
    })
final class WatchCommand implements Callable<Integer> {
  private static final double MOST_SECONDS = 1e9;

  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      required = true,
      description = "The folder or glob to follow. Quote a glob.")
  private String input = "";

  @Mixin private FitOptions options = new FitOptions();

  @Option(
      names = "--interval",
      paramLabel = "SECONDS",
      description = "How often to list the folder. Default: 5.")
  private double interval = 5;

  @Option(
      names = "--settle",
      paramLabel = "SECONDS",
      description = "How long a file must stay unchanged before it is read. Default: 10.")
  private double settle = 10;

  @Option(
      names = "--stop-when-idle",
      paramLabel = "SECONDS",
      description = "Stop once nothing has arrived for this long. Default: never.")
  private @Nullable Double idle;

  @Override
  public Integer call() {
    CommandSpec command = requireNonNull(spec);
    LazySpark.require("`watch`");
    Settings given = options.settings();
    FolderWatch.Pace pace =
        new FolderWatch.Pace(
            seconds("--interval", interval, 0.1),
            seconds("--settle", settle, 0),
            idle == null ? null : seconds("--stop-when-idle", idle, 0));
    PrintWriter out = command.commandLine().getOut();
    Terminal terminal = new Terminal(out, command.commandLine().getErr());
    return options.run(
        command,
        (job, spark) ->
            new FolderWatch(
                    job.threadsIfSmall(false), given, input, options.output(), options.memory())
                .reporting(summary -> out.println(line(summary)), terminal::warn)
                .follow(spark.session(() -> out.println("Watching " + input)), pace)
                .orElseThrow(
                    () -> new InvalidInputException("Nothing to fit arrived in '" + input + "'.")));
  }

  private static String line(RunSummary summary) {
    return String.format(
        Locale.ROOT,
        "%s  Fitted %,d. The run has %,d rows, %,d of them ok.",
        Instant.now().truncatedTo(ChronoUnit.SECONDS),
        summary.fitted(),
        summary.observations(),
        summary.statuses().getOrDefault(Status.OK, 0L));
  }

  private static Duration seconds(String option, double value, double least) {
    if (!(value >= least && value <= MOST_SECONDS)) {
      throw new InvalidInputException(
          "%s must be from %s to %s seconds, not %s."
              .formatted(option, least, MOST_SECONDS, value));
    }
    return Duration.ofMillis(Math.round(1000 * value));
  }
}
