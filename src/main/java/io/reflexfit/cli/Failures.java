package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.run.task.JobStoppedException;
import io.reflexfit.run.task.NotEnoughMemoryException;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/** Tells a person why a command failed: briefly on the terminal, with the trace in the log. */
final class Failures {
  private static final String RESUME = " Repeat the command to resume.";
  private static final int LONGEST = 300;

  private Failures() {}

  /** Returns the exit status. */
  static int explain(Throwable failure, PrintWriter err) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(50).toList();
    Optional<Throwable> refusal = first(causes, InvalidInputException.class);
    if (refusal.isPresent()) {
      err.println("reflexfit: " + refusal.get().getMessage());
      return ExitCode.USAGE;
    }
    err.println("reflexfit: " + describe(causes) + JobLog.record(failure));
    return ExitCode.SOFTWARE;
  }

  private static String describe(List<Throwable> causes) {
    if (first(causes, NotEnoughMemoryException.class)
        .or(() -> first(causes, OutOfMemoryError.class))
        .isPresent()) {
      return "there is not enough memory. Give Java more, as with REFLEXFIT_JAVA_OPTS=-Xmx8g or"
          + " Spark's memory settings, or use fewer cores."
          + RESUME;
    }
    if (first(causes, JobStoppedException.class).isPresent()) {
      return "stopped." + RESUME;
    }
    return first(causes, IOException.class)
        .map(
            io ->
                "a file could not be read or written: "
                    + brief(io.getClass() == IOException.class ? io.getMessage() : io)
                    + "."
                    + RESUME)
        .orElseGet(
            () ->
                "the command failed, through no fault of its input: "
                    + brief(causes.get(causes.size() - 1))
                    + ".");
  }

  private static Optional<Throwable> first(
      List<Throwable> causes, Class<? extends Throwable> kind) {
    return causes.stream().filter(kind::isInstance).findFirst();
  }

  private static String brief(@Nullable Object cause) {
    String line = String.valueOf(cause).lines().findFirst().orElse("");
    return line.length() > LONGEST ? line.substring(0, LONGEST) + "…" : line;
  }
}
