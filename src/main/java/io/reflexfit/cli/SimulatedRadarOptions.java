package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that choose a simulated radar. */
final class SimulatedRadarOptions {
  @Option(
      names = "--radar",
      paramLabel = "NAME",
      description = "usual, hard, worn or irkutsk. Default: usual.")
  private String radar = "usual";

  @Option(
      names = "--fault",
      paramLabel = "KEY=VALUE",
      description = "A fault of the radar, such as fading-depth=0.8. It may be repeated.")
  private List<String> faults = new ArrayList<>();

  Simulator simulator(long seed) {
    Settings given = Settings.empty();
    for (String fault : faults) {
      given = given.assign(fault);
    }
    for (Simulator.Kind kind : Simulator.Kind.values()) {
      if (kind.toString().equals(radar)) {
        return new Simulator(seed, kind, given);
      }
    }
    throw new InvalidInputException(
        "--radar must be one of "
            + Arrays.toString(Simulator.Kind.values())
            + ", not '"
            + radar
            + "'.");
  }
}
