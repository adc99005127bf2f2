package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.models.faraday.Simulator;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code reflexfit simulate}. */
@Command(
    name = "simulate",
    sortOptions = false,
    description = "Write a simulated radar archive, its settings and its truth.")
final class SimulateCommand implements Callable<Integer> {
  private static final int MOST_DAYS = 10_000;

  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      required = true,
      description = "A new or empty folder.")
  private String output = "";

  @Option(names = "--days", paramLabel = "N", description = "Days of 960 profiles. Default: 2.")
  private int days = 2;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the days and the noise. Default: 1.")
  private long seed = 1;

  @Mixin private SimulatedRadarOptions radar = new SimulatedRadarOptions();

  @Override
  public Integer call() {
    if (days < 1 || days > MOST_DAYS) {
      throw new InvalidInputException(
          "--days must be from 1 to " + MOST_DAYS + ", not " + days + ".");
    }
    new SimulatedArchive(radar.simulator(seed), output).writeDays(days, day -> {});
    requireNonNull(spec)
        .commandLine()
        .getOut()
        .printf(
            "Wrote %d profiles to %s/archive, with radar.conf and truth beside it.%n",
            days * Simulator.PROFILES_A_DAY, output);
    return 0;
  }
}
