package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.memory.Memory;
import io.reflexfit.run.state.MemoryFolder;
import io.reflexfit.storage.Locations;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit memory}. */
@Command(name = "memory", description = "Show what a memory holds.")
final class MemoryCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "A memory's folder, or a run's.")
  private String folder = "";

  @Override
  public Integer call() {
    CommandLine line = requireNonNull(spec).commandLine();
    Memory memory =
        MemoryFolder.at(
                folder, Locations.hadoop(), warning -> line.getErr().println("Warning: " + warning))
            .latest()
            .orElseThrow(() -> new InvalidInputException("'" + folder + "' holds no memory."));
    line.getOut().println(memory.describe().stripTrailing());
    return 0;
  }
}
