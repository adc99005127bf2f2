package io.reflexfit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigUtil;
import io.reflexfit.InvalidInputException;
import io.reflexfit.run.staging.Input;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit init}. */
@Command(
    name = "init",
    sortOptions = false,
    description = "Write a commented settings file to start from.")
final class InitCommand implements Callable<Integer> {
  private static final String EXAMPLE = "a*exp(-k*x) + c";

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      paramLabel = "formula|faraday",
      arity = "0..1",
      description = "The model: a formula, which is the default, or the Faraday radar.")
  private String model = "formula";

  @Option(names = "--formula", paramLabel = "TEXT", description = "Your formula. Default: a decay.")
  private @Nullable String formula;

  @Option(
      names = "--input",
      paramLabel = "PATH",
      description = "Your data, so that its columns are not taken for parameters.")
  private @Nullable String input;

  @Option(names = "--output", paramLabel = "FILE", description = "Default: MODEL.conf.")
  private @Nullable Path output;

  @Option(names = "--overwrite", description = "Replace the file.")
  private boolean overwrite;

  @Override
  public Integer call() throws IOException {
    String name = model.equals("radar") ? "faraday" : model;
    if (!name.equals("formula") && (!name.equals("faraday") || formula != null)) {
      throw new InvalidInputException(
          "`init` writes the settings of formula, or with no --formula those of faraday.");
    }
    Path path = output == null ? Path.of(name + ".conf") : output;
    NewFile file = new NewFile(path, overwrite);
    String start = resource(name + "-start.conf");
    String text =
        (name.equals("formula") ? withFormula(start) : start)
            + "\n# Below are the model's keys and the input's, with their defaults. To change one,\n"
            + "# remove the ## before it. docs/settings.md has those of the search and the output.\n\n"
            + commentedOut(resource("/io/reflexfit/models/" + name + "/reference.conf"))
            + "\n"
            + commentedOut(resource("/io/reflexfit/input.conf"));
    file.write(to -> Files.writeString(to, text));
    requireNonNull(spec)
        .commandLine()
        .getOut()
        .printf("Wrote %s. Edit it, then run: reflexfit fit DATA --config %s%n", path, path);
    return 0;
  }

  private String withFormula(String template) {
    Settings none = Settings.empty();
    TypedFormula typed =
        new TypedFormula(
            formula == null ? EXAMPLE : formula,
            none,
            input == null ? List.of() : TypedFormula.headingsOf(Input.path(input), none));
    String expression = typed.settings().text("formula.expression");
    return template
        .replace(
            "PARAMETERS",
            typed.parameters().stream()
                .map(name -> Settings.key(name) + " { start = 1 }")
                .collect(Collectors.joining("\n    ")))
        .replace("EXPRESSION", ConfigUtil.quoteString(expression));
  }

  /** Each value of a reference file as a comment. Its blocks stay, so a line can be restored. */
  static String commentedOut(String reference) {
    StringBuilder text = new StringBuilder();
    int depth = 0;
    for (String line : reference.lines().toList()) {
      String bare = line.strip();
      boolean opens = depth == 0 && bare.matches("[\\w.-]+ \\{");
      boolean closes = depth == 1 && line.equals("}");
      depth += opens ? 1 : closes ? -1 : 0;
      boolean stays = opens || closes || bare.isEmpty() || bare.startsWith("#");
      text.append(stays ? line : line.replaceFirst("^\\s*", "$0## ")).append('\n');
    }
    return text.toString();
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(InitCommand.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
