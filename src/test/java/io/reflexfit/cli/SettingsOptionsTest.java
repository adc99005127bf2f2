package io.reflexfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.InvalidInputException;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class SettingsOptionsTest {
  private static Settings read(Path folder, String hocon) throws IOException {
    Path file = Files.writeString(folder.resolve("job.conf"), hocon);
    return CommandLine.populateCommand(new SettingsOptions(), "--config", file.toString()).read();
  }

  @Test
  void includedFileIsFoundBesideTheOneThatNamesIt(@TempDir Path folder) throws IOException {
    Path site = Files.createDirectory(folder.resolve("site"));
    Files.writeString(site.resolve("common.conf"), "include \"base\"\na = 1, b = ${c}");
    Files.writeString(site.resolve("base.conf"), "d = 4");
    Settings settings = read(folder, "include \"site/common.conf\"\na = 2, c = 3");
    assertThat(settings.toString()).isEqualTo("{\"a\":2,\"b\":3,\"c\":3,\"d\":4}");
  }

  @Test
  void shippedSettingsCanBeIncluded(@TempDir Path folder) throws IOException {
    Settings settings = read(folder, "include classpath(\"io/reflexfit/reference.conf\")");
    assertThat(settings.has("tolerance")).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"absent.conf\"|absent.conf",
        "file(\"absent.conf\")|absent.conf",
        "classpath(\"absent.conf\")|absent.conf",
        "url(\"file:/absent.conf\")|absent.conf",
        "\"job.conf\"|includes itself"
      })
  void includeThatCannotBeReadIsRefused(String included, String cause, @TempDir Path folder) {
    assertThatThrownBy(() -> read(folder, "include " + included))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(cause);
  }
}
