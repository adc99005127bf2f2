package io.reflexfit.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reflexfit.run.Runs;
import io.reflexfit.storage.Locations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InputListingTest {
  @TempDir Path work;

  private void make(String... files) {
    Stream.of(files).forEach(file -> Runs.save(work.resolve(file), "x,y", List.of()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "/site=A", "/*/*/*.parquet", "/site=A/*", "/site=A/plate=1/p.parquet"})
  void keyValueFoldersAreColumnsHoweverTheFileIsNamed(String rest) {
    make("sigma=9/table/site=A/plate=1/p.parquet");

    assertThat(InputFile.list(work + "/sigma=9/table" + rest).get(0).listed().partition())
        .isEqualTo(Map.of("site", "A", "plate", "1"));
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, Delta",
    "metadata/v1.metadata.json, Iceberg",
    "metadata/00001-a.gz.metadata.json, Iceberg"
  })
  void noPartOfALakeTableIsReadAsPlainFiles(String log, String format) throws IOException {
    make("lake/t/" + log, "lake/t/day=1/p.parquet");
    Files.createSymbolicLink(work.resolve("link"), work.resolve("lake/t/day=1"));

    for (String input :
        List.of(
            "lake",
            "lake/t",
            "lake/t/day=1",
            "lake/t/day=1/p.parquet",
            "*/*/*/*.parquet",
            "link")) {
      assertThatThrownBy(() -> InputFile.list(work + "/" + input), input)
          .hasMessageContaining(format + " table '" + work.resolve("lake/t"));
    }
  }

  @Test
  void aFolderThatIsMerelyCalledMetadataIsInput() {
    make("metadata/notes.metadata.json", "a.csv");

    assertThat(InputFile.list(work.toString())).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*/*.csv",
        "[ab]/?.*",
        "{a,c}/d/*",
        "{a/d,b}/*",
        "*/d",
        "*/1.csv",
        "z/*",
        "a/[*]*"
      })
  void aGlobMatchesWhatHadoopsOwnDoes(String pattern) throws IOException {
    make("a/1.csv", "a/2.txt", "a/*.csv", "a/d/3.csv", "b/1.csv", "c/d/4.csv", "e.csv");
    var glob = Locations.qualify(work + "/" + pattern, Locations.hadoop());
    FileSystem disk = Locations.fileSystem(glob, Locations.hadoop());

    try (Lister lister = new Lister(disk)) {
      assertThat(lister.matches(glob))
          .containsExactlyInAnyOrder(
              Objects.requireNonNullElse(disk.globStatus(glob), new FileStatus[0]));
    }
  }

  @Test
  void foldersAreAskedAboutAtOnce() throws IOException {
    CountDownLatch all = new CountDownLatch(8);

    try (Lister lister = new Lister(FileSystem.getLocal(Locations.hadoop()))) {
      List<Boolean> met =
          lister.ask(
              Collections.nCopies(8, all),
              latch -> {
                latch.countDown();
                try {
                  return latch.await(1, TimeUnit.MINUTES);
                } catch (InterruptedException e) {
                  throw new IOException(e);
                }
              });
      assertThat(met).containsOnly(true);
    }
  }
}
