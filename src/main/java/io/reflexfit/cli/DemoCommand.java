package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.models.faraday.Accuracy;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.staging.Input;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code reflexfit demo}. */
@Command(
    name = "demo",
    description = "Simulate two radar days, fit them, and print the accuracy against the truth.")
final class DemoCommand implements Callable<Integer> {
  private static final int DAYS = 2;

  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "A new or empty folder. Default: a new temporary one.")
  private @Nullable String output;

  @Mixin private SimulatedRadarOptions radar = new SimulatedRadarOptions();

  @Override
  public Integer call() throws IOException {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    String folder =
        output != null ? output : Files.createTempDirectory("reflexfit-demo-").toString();
    SimulatedArchive archive = new SimulatedArchive(radar.simulator(1), folder);
    out.printf("Simulating %d days of power profiles in %s%n", DAYS, folder);
    out.flush();
    List<Sounding> truth = Collections.synchronizedList(new ArrayList<>());
    archive.writeDays(DAYS, truth::addAll);
    String run = folder + "/run";
    try (LazySpark spark = new LazySpark(null, run);
        Terminal terminal = new Terminal(out, spec.commandLine().getErr())) {
      terminal.summarise(
          spark.job().listener(terminal).fit(archive.settings(), Input.path(archive.archive())),
          run);
    }
    Accuracy accuracy = new Accuracy(truth);
    FinishedRun.open(run).forEach(null, null, accuracy::add);
    out.printf("%n%s", accuracy.describe());
    return 0;
  }
}
