package io.reflexfit.cli;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Settings;
import io.reflexfit.storage.Locations;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --config} and {@code --set}. */
final class SettingsOptions {
  @Option(names = "--config", paramLabel = "FILE", description = "Settings, in HOCON or JSON.")
  private @Nullable String config;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One setting, laid over the file's. Repeatable.")
  private List<String> assignments = new ArrayList<>();

  /** The user's settings, without any defaults. */
  Settings read() {
    Settings settings = Settings.empty();
    if (config != null) {
      String file = config;
      settings =
          Settings.load(file, path -> Locations.read(path, Locations.hadoop()))
              .withFiles(path -> named(path, file));
    }
    for (String assignment : assignments) {
      settings = settings.assign(assignment);
    }
    return settings;
  }

  /** A file that the settings name: in the working folder, or else beside the settings. */
  private static byte[] named(String path, String settingsFile) {
    String beside = settingsFile.substring(0, settingsFile.lastIndexOf('/') + 1) + path;
    return Locations.read(path, Locations.hadoop())
        .or(() -> Locations.read(beside, Locations.hadoop()))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    "'" + settingsFile + "' names the file '" + path + "', which does not exist."));
  }
}
