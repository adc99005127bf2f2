package io.reflexfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.run.FitJob;
import io.reflexfit.spark.OwnSpark;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The command line. Exit status: 0 for a finished job, 2 for a wrong call or input, else 1. */
@Internal
@Command(
    name = "reflexfit",
    description = "Fits one nonlinear model to very many measurements, and learns where to start.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nRun `reflexfit COMMAND --help` for a command's options.")
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          InitCommand.class,
          FitCommand.class,
          RefitCommand.class,
          WatchCommand.class,
          InspectCommand.class,
          MemoryCommand.class,
          PredictCommand.class,
          ReportCommand.class,
          PlotCommand.class,
          ExportCommand.class,
          SimulateCommand.class,
          ReproduceCommand.class);

  private Main() {}

  public static void main(String[] args) {
    JobLog.silence();
    // Or picocli would look through every jar for Groovy.
    System.setProperty("picocli.disable.closures", "true");
    LazySpark.shareHadoopSettings();
    if (args.length > 0 && List.of("fit", "refit").contains(args[0]) && !JobLog.submitted()) {
      HeadStart.begin();
    }
    int status =
        run(
            new PrintWriter(System.out, true, UTF_8),
            new PrintWriter(System.err, true, UTF_8),
            args);
    // YARN takes any exit of the driver's process, even with 0, for a failure.
    if (status != 0 || !JobLog.submitted()) {
      System.exit(status);
    }
    if (System.getProperty("spark.yarn.app.id") != null) { // set only in an application master
      OwnSpark.reportToYarn();
    }
  }

  /** Runs a command in this process, and returns its exit status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine line = new CommandLine(new Main());
    line.getCommandSpec().mixinStandardHelpOptions(true).version("reflexfit " + FitJob.version());
    // Building a command takes reflection, so only the one that is called is built.
    List<Class<?>> called =
        COMMANDS.stream().filter(type -> args.length > 0 && nameOf(type).equals(args[0])).toList();
    (called.isEmpty() ? COMMANDS : called).forEach(type -> line.addSubcommand(nameOf(type), type));
    for (CommandLine command : line.getSubcommands().values()) {
      CommandSpec spec = command.getCommandSpec().version(line.getCommandSpec().version());
      if (spec.findOption("--help") == null) {
        spec.mixinStandardHelpOptions(true);
      }
    }
    line.setOut(out)
        .setErr(err)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((wrong, given) -> explain(wrong, given.length == 0))
        .setExecutionExceptionHandler((failure, command, parsed) -> Failures.explain(failure, err));
    int status;
    try {
      status = line.execute(args);
    } catch (Error e) { // picocli handles only exceptions
      status = Failures.explain(e, err);
    }
    out.flush();
    err.flush();
    return status;
  }

  private static String nameOf(Class<?> command) {
    return requireNonNull(command.getAnnotation(Command.class)).name();
  }

  private static int explain(CommandLine.ParameterException wrong, boolean bare) {
    CommandLine command = wrong.getCommandLine();
    PrintWriter err = command.getErr();
    if (bare) {
      command.usage(err);
    } else {
      err.println("reflexfit: " + String.valueOf(wrong.getMessage()).replaceFirst("^Error: ", ""));
      CommandLine.UnmatchedArgumentException.printSuggestions(wrong, err);
      err.println("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
    }
    return CommandLine.ExitCode.USAGE;
  }
}
