package io.reflexfit.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.cli.Main;
import io.reflexfit.report.Plot;
import io.reflexfit.report.Tools;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the tutorial in an empty folder. Each line of an {@code sh} block is run, a {@code hocon}
 * block is saved under the name in its first line, and each line of a {@code text output} block
 * must have been printed, where {@code ...} stands for anything.
 */
class TutorialTest {
  private static final Pattern FENCE = Pattern.compile("(?ms)^```([^\\n]*)\\n(.*?)^```");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");

  @Test
  void commandsPrintWhatThePageShows(@TempDir Path folder) throws Exception {
    Tools.require(Plot.canDraw(), "fonts");
    Files.copy(Path.of("docs/samples/assay.csv"), folder.resolve("assay.csv"));
    String page = Files.readString(Path.of("docs/tutorial.md"));
    StringBuilder printed = new StringBuilder();
    int compared = 0;
    for (MatchResult block : FENCE.matcher(page).results().toList()) {
      List<String> lines = block.group(2).lines().filter(line -> !line.isBlank()).toList();
      if (block.group(1).equals("sh")) {
        printed.setLength(0);
        for (String line : lines) {
          printed.append(run(line, folder));
        }
      } else if (block.group(1).equals("hocon")) {
        Files.writeString(folder.resolve(lines.get(0).substring(2)), block.group(2));
      } else if (block.group(1).equals("text output")) {
        lines.forEach(line -> assertThat(printed.toString()).containsPattern(patternOf(line)));
        compared++;
      }
    }
    assertThat(compared).isEqualTo(4);
    assertThat(folder.resolve("assay-fit/report.html")).content().contains("What to do");
    assertThat(folder.resolve("assay-fit/fits")).isDirectoryContaining("glob:**.csv");
    assertThat(folder.resolve("drug-a.png")).isNotEmptyFile();
  }

  private static String patternOf(String line) {
    return Stream.of(line.split("\\.\\.\\.", -1))
        .map(
            part ->
                Stream.of(part.strip().split(" +"))
                    .map(Pattern::quote)
                    .collect(Collectors.joining(" +")))
        .collect(Collectors.joining(".*"));
  }

  private static String run(String line, Path folder) throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                    .map(entry -> Path.of(entry).toAbsolutePath().toString())
                    .collect(Collectors.joining(File.pathSeparator)),
                Main.class.getName()));
    assertThat(line).startsWith("reflexfit ");
    WORD.matcher(line)
        .results()
        .skip(1)
        .forEach(w -> command.add(w.group(w.group(1) == null ? 2 : 1)));
    Path said = folder.resolve("said.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(said.toFile())
            .start();
    assertThat(process.waitFor()).as(line + "\n" + Files.readString(said)).isZero();
    return Files.readString(said);
  }
}
