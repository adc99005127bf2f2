package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.reproduce.Comparison;
import io.reflexfit.reproduce.Paper;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** {@code reflexfit reproduce}. */
@Command(
    name = "reproduce",
    description = "Rerun the five papers' experiments, beside their published figures.")
final class ReproduceCommand implements Callable<Integer> {
  private static final String FILE = "tables.csv";

  @Spec private @Nullable CommandSpec spec;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The local folder for " + FILE + ".")
  private Path output = Path.of("");

  @Option(
      names = "--only",
      split = ",",
      converter = PaperName.class,
      paramLabel = "PAPER",
      description = "Only these papers: ${COMPLETION-CANDIDATES}.")
  private List<Paper> only = new ArrayList<>();

  @Option(names = "--overwrite", description = "Replace " + FILE + " if it exists.")
  private boolean overwrite;

  /** Picocli's own message for an enum would list the constants' Java names. */
  static final class PaperName implements ITypeConverter<Paper> {
    @Override
    public Paper convert(String name) {
      return Arrays.stream(Paper.values())
          .filter(paper -> paper.toString().equalsIgnoreCase(name))
          .findFirst()
          .orElseThrow(
              () ->
                  new TypeConversionException(
                      "'" + name + "' is not one of " + Arrays.toString(Paper.values())));
    }
  }

  @Override
  public Integer call() {
    PrintWriter out = requireNonNull(spec).commandLine().getOut();
    NewFile file = new NewFile(output.resolve(FILE), overwrite);
    Comparison table = new Comparison();
    // Written first and after each paper: a bad folder shows at once, and a stop loses one paper.
    save(table, file);
    for (Paper paper : only.isEmpty() ? EnumSet.allOf(Paper.class) : EnumSet.copyOf(only)) {
      out.println("Running the experiments of the " + paper + " paper.");
      paper.reproduce(table);
      save(table, file);
    }
    out.println("Wrote " + table.size() + " rows to " + output.resolve(FILE));
    return 0;
  }

  private static void save(Comparison table, NewFile file) {
    file.write(path -> Files.writeString(path, table.toCsv()));
  }
}
