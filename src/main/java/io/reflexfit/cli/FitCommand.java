package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.staging.Input;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Folder;
import io.reflexfit.storage.Locations;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit fit}. */
@Command(
    name = "fit",
    sortOptions = false,
    defaultValueProvider = FitCommand.Defaults.class,
    description = {
      "Fit every observation of an input.",
      "Run it again to resume after a failure, or to fit the files that are new."
    })
final class FitCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "PATH",
      arity = "0..1",
      description =
          "The input, as for --input. With it, --output defaults to a new folder NAME-fit, with CSV tables.")
  private @Nullable String path;

  @Option(
      names = "--formula",
      paramLabel = "TEXT",
      description =
          "A formula in x, such as \"a*exp(-k*x) + c\". Its other names are the parameters.")
  private @Nullable String formula;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description =
          "A file, folder or glob of text, workbooks or Parquet, or a Delta or Iceberg table. Quote a glob.")
  private @Nullable String input;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A catalog table, in place of --input.")
  private @Nullable String table;

  @Mixin private FitOptions options = new FitOptions();

  @Option(
      names = "--overwrite",
      description = "Discard the run in the output folder and start afresh.")
  private boolean overwrite;

  @Override
  public Integer call() {
    if (Stream.of(path, input, table).filter(Objects::nonNull).count() != 1) {
      throw new InvalidInputException("Give one input: a PATH, --input PATH or --table NAME.");
    }
    CommandSpec command = requireNonNull(spec);
    PrintWriter out = command.commandLine().getOut();
    Settings given = options.settings();
    if (path != null && formula == null && !given.has("model")) {
      throw new InvalidInputException(
          "No model is set. Give --formula TEXT, or --config FILE; `reflexfit init` writes such a file.");
    }
    int status =
        options.run(
            command,
            (job, spark) -> {
              String location = path != null ? path : input;
              Input source =
                  location != null ? spark.input(location) : spark.table(requireNonNull(table));
              return job.overwrite(overwrite).fit(withFormula(given, source, out), source);
            });
    if (formula != null || path != null) {
      FinishedRun run = FinishedRun.open(options.output());
      FirstRows.print(run, out);
      out.printf("%nOpen the report: %s%n", run.report());
    }
    return status;
  }

  private Settings withFormula(Settings given, Input source, PrintWriter out) {
    if (formula == null) {
      return given;
    }
    TypedFormula typed = new TypedFormula(formula, given, TypedFormula.headingsOf(source, given));
    out.println(typed.meaning());
    return typed.settings();
  }

  /**
   * A first fit needs no --output. It gets a folder that is new, with tables that people can open.
   */
  static final class Defaults implements IDefaultValueProvider {
    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
      CommandSpec command = argument.command();
      FitCommand fit = (FitCommand) command.userObject();
      String location = fit.path != null || fit.formula == null ? fit.path : fit.input;
      if (location == null
          || !(argument instanceof OptionSpec option)
          || !command.findOption("--output").originalStringValues().isEmpty()) {
        return null;
      }
      return switch (option.longestName()) {
        case "--output" -> folderFor(location);
        case "--format" -> "csv";
        default -> null;
      };
    }

    private static String folderFor(String input) {
      String name = input.replaceFirst("/+$", "").replaceFirst("(?s).*/", "");
      String stem = name.replaceFirst("(?s)\\..*", "").replaceAll("[^\\p{L}\\p{N}_-]+", "");
      String first = (stem.isEmpty() ? "data" : stem) + "-fit";
      String folder = first;
      for (int n = 2; Folder.at(folder, Locations.hadoop()).exists(); n++) {
        folder = first + "-" + n;
      }
      return folder;
    }
  }
}
