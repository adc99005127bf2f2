package io.reflexfit.cli;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.input.InputFile;
import io.reflexfit.problem.ModelProvider;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import io.reflexfit.text.InputFormat;
import java.util.List;
import java.util.ServiceLoader;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code reflexfit inspect}. */
@Command(
    name = "inspect",
    sortOptions = false,
    description = {
      "Say how an input will be read: dialect, layout, columns, time span and doubts.",
      "Give it the settings of the fit, or it looks for the usual columns."
    })
final class InspectCommand implements Callable<Integer> {
  private static final int MOST_FILES = 60;
  private static final long MOST_CELLS = 15_000_000;

  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = "A file, folder or glob. Quote a glob.")
  private String input = "";

  @Mixin private SettingsOptions settings = new SettingsOptions();

  @Option(names = "--all", description = "Read all of every file, not a sample.")
  private boolean all;

  @Override
  public Integer call() {
    Inspection inspection = new Inspection(format(settings.read()));
    List<InputFile> files = InputFile.list(input);
    int count = all ? files.size() : Math.min(MOST_FILES, files.size());
    for (int i = 0; i < count; i++) {
      // Evenly spread, with the first and the last, which usually bound the time span.
      long index = (long) i * (files.size() - 1) / Math.max(1, count - 1);
      inspection.add(files.get((int) index), all ? Long.MAX_VALUE : MOST_CELLS / count);
    }
    inspection.print(requireNonNull(spec).commandLine().getOut(), files.size());
    if (inspection.isEmpty()) {
      throw new InvalidInputException("No observation can be read from '" + input + "'.");
    }
    return 0;
  }

  private static InputFormat format(Settings given) {
    if (given.has("model")) {
      Settings resolved = Engine.resolve(given);
      return InputFormat.of(resolved, Engine.of(resolved).model());
    }
    Settings defaults = Settings.resource(InspectCommand.class, "/io/reflexfit/reference.conf");
    given.requireKnownTo(defaults);
    for (String key : List.of("input.x", "input.y")) {
      defaults = defaults.with(key, namesThatAnyModelReads(key, defaults));
    }
    return InputFormat.of(given.over(defaults), List.of());
  }

  private static List<String> namesThatAnyModelReads(String key, Settings defaults) {
    return Stream.concat(
            Stream.of(defaults),
            ServiceLoader.load(ModelProvider.class).stream().map(model -> model.get().defaults()))
        .filter(settings -> settings.has(key))
        .flatMap(settings -> settings.texts(key).stream())
        .distinct()
        .toList();
  }
}
