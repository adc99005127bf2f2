package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.export.MadrigalFile;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.search.Fit;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit export}. */
@Command(
    name = "export",
    sortOptions = false,
    description = "Write a finished radar run as HDF5, with Madrigal's names and units.")
final class ExportCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The run's folder.")
  private String folder = "";

  @Option(
      names = "--output",
      paramLabel = "PATH",
      required = true,
      description = "The file, or with --daily the folder.")
  private Path output = Path.of("");

  @Mixin private PeriodOptions period = new PeriodOptions();

  @Option(names = "--daily", description = "One file for each UTC day, such as 2014-06-14.h5.")
  private boolean daily;

  @Option(
      names = "--keep-flagged",
      description = "Write the results of fits that are not ok, in place of NaN.")
  private boolean keepFlagged;

  @Option(names = "--overwrite", description = "Replace files that exist.")
  private boolean overwrite;

  private @Nullable NewFile current;
  private @Nullable LocalDate day;
  private long profiles;
  private long untimed;

  @Override
  public Integer call() {
    FinishedRun run = FinishedRun.open(folder);
    MadrigalFile file = new MadrigalFile(run.schema(), run.settings(), keepFlagged);
    current = daily ? null : new NewFile(output, overwrite);
    run.forEach(period.from(), period.until(), fit -> add(file, fit));
    if (profiles == 0) {
      throw new InvalidInputException("No profile of the run has a time in that period.");
    }
    requireNonNull(current).write(file::writeTo);
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    out.println("Wrote " + profiles + " profiles to " + output);
    if (untimed > 0) {
      out.println("Rows left out because they have no time: " + untimed);
    }
    return 0;
  }

  private void add(MadrigalFile file, Fit fit) {
    if (fit.time().isEmpty()) {
      untimed++;
      return;
    }
    LocalDate date = LocalDate.ofInstant(fit.time().get(), ZoneOffset.UTC);
    if (daily && !date.equals(day)) {
      if (current != null) {
        current.write(file::writeTo);
      }
      day = date;
      current = new NewFile(output.resolve(date + ".h5"), overwrite);
    }
    file.add(fit);
    profiles++;
  }
}
