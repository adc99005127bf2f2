package io.reflexfit.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalFilesTest {
  private static final int CHUNK = UncachedOutput.CHUNK_BYTES;

  @TempDir Path work;

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 300_001, CHUNK, 2 * CHUNK + 700_003})
  void uncachedFileHoldsItsBytesWhetherOrNotTheDiskIsWaitedFor(int size) throws IOException {
    Random random = new Random(size);
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    for (long patience : new long[] {0, Long.MAX_VALUE / 2}) {
      Path file = work.resolve("patience-" + patience);

      try (OutputStream out =
          new UncachedOutput(file, new ForcedOutput(file.toFile()), new AtomicLong(patience))) {
        for (int done = 0, part; done < size; done += part) {
          part = Math.min(size - done, 1 + random.nextInt(CHUNK / 2));
          out.write(bytes[done]);
          out.write(bytes, done + 1, part - 1);
        }
      }

      assertThat(Arrays.mismatch(Files.readAllBytes(file), bytes)).isEqualTo(-1);
    }
  }

  @Test
  void diskThatRefusesIsNotAskedAgainAndLosesNothing() throws IOException {
    byte[] bytes = new byte[CHUNK + 5];
    new Random(1).nextBytes(bytes);
    Path file = work.resolve("file");
    AtomicLong patience = new AtomicLong(1_000_000_000);

    try (OutputStream out =
        new UncachedOutput(
            work.resolve("cannot be opened"), new ForcedOutput(file.toFile()), patience)) {
      out.write(bytes);
    }

    assertThat(Arrays.mismatch(Files.readAllBytes(file), bytes)).isEqualTo(-1);
    assertThat(patience).hasValue(0);
  }

  @Test
  void anyStretchIsReadAndOnePastTheEndIsRefused() throws IOException {
    byte[] bytes = new byte[200_000];
    new Random(2).nextBytes(bytes);
    Files.write(work.resolve("file"), bytes);
    Folder folder = Folder.at(work.toString(), new Configuration());

    assertThat(folder.read("file", 7, 150_000)).isEqualTo(Arrays.copyOfRange(bytes, 7, 150_007));
    assertThatThrownBy(() -> folder.read("file", 199_999, 2))
        .hasCauseInstanceOf(EOFException.class);
    assertThatThrownBy(() -> folder.stored("gone", () -> folder.read("gone", 0, 1)))
        .hasMessageContaining("missing or damaged");
  }
}
