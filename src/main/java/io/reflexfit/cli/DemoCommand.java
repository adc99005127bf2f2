package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.models.faraday.Accuracy;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.models.faraday.Simulator.Sounding;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.staging.Input;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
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

  @Override
  public Integer call() throws IOException {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    String folder =
        output != null ? output : Files.createTempDirectory("reflexfit-demo-").toString();
    Simulator simulator = new Simulator(1, true);
    SimulatedArchive archive = new SimulatedArchive(simulator, folder);
    out.printf("Simulating %d days of power profiles in %s%n", DAYS, folder);
    out.flush();
    List<Sounding> truth =
        IntStream.range(0, DAYS)
            .parallel()
            .mapToObj(archive::writeDay)
            .flatMap(List::stream)
            .toList();
    String run = folder + "/run";
    try (LazySpark spark = new LazySpark(null, run);
        Terminal terminal = new Terminal(out, spec.commandLine().getErr())) {
      terminal.summarise(
          spark.job().listener(terminal).fit(simulator.radar(), Input.path(archive.archive())),
          run);
    }
    Accuracy accuracy = new Accuracy(truth);
    FinishedRun.open(run).forEach(null, null, accuracy::add);
    out.printf("%n%s", accuracy.describe());
    return 0;
  }
}
