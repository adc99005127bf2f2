package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.run.FinishedRun;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit report}. */
@Command(name = "report", description = "Write a finished run's report.html again.")
final class ReportCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The run's folder.")
  private String folder = "";

  @Override
  public Integer call() {
    String page = FinishedRun.open(folder).writeReport();
    requireNonNull(spec).commandLine().getOut().println("Wrote " + page);
    return 0;
  }
}
