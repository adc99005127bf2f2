package io.reflexfit.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.input.InputFile;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class FolderLooksTest {
  private static InputFile.Listed file(String name, long length) {
    return new InputFile.Listed("file:/in/" + name, length, 0, Map.of());
  }

  @Property(tries = 200, seed = "6")
  void eachSizeThatLastsIsReportedOnceAndNoOther(
      @ForAll @Size(min = 1, max = 8) List<@IntRange(min = 1, max = 6) Integer> looksAtEachSize) {
    FolderLooks looks = new FolderLooks(Duration.ofNanos(3));
    long now = 0;
    for (int size = 1; size <= looksAtEachSize.size(); size++) {
      List<InputFile.Listed> listing = List.of(file("a.csv", size));
      for (int age = 0; age < looksAtEachSize.get(size - 1); age++) {
        assertThat(looks.next(listing, now++))
            .isEqualTo(new FolderLooks.Look(age == 3 ? listing : List.of(), age < 3));
      }
    }
  }

  @Test
  void emptyFilesAndUnfinishedCopiesAreNotWaitedFor() {
    List<InputFile.Listed> listing =
        List.of(file("a.csv", 0), file("b.csv.part", 9), file("c.csv._COPYING_", 9));

    assertThat(new FolderLooks(Duration.ZERO).next(listing, 0))
        .isEqualTo(new FolderLooks.Look(List.of(), false));
  }
}
