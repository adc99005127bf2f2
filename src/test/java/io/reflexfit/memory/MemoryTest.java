package io.reflexfit.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MemoryTest {
  private static final StoreRules PAPER = new StoreRules(0.8, 1000);

  /** A memory as format 1 stores it. Every later release must open it. */
  private static final String FORMAT_1 =
      "52464d4d00000001000000016d000000016100000007000000000000000300000001000000000000"
          + "00630000000140040000000000000000000140040000000000003ff0000000000000503fd0000000"
          + "0000000000000000000000000000022838ef50";

  private final Memory memory = new Memory("m", "a", 7);

  private static Image image(double value) {
    return Image.of(new double[] {value}, new double[] {value}, 1, Store.ACQUIRED);
  }

  private void save(int times, Consumer<Lessons> teacher) {
    for (int i = 0; i < times; i++) {
      Lessons lessons = Lessons.none();
      teacher.accept(lessons);
      memory.learn(Lessons.fromBytes(lessons.toBytes()), PAPER);
    }
  }

  private Image only() {
    assertThat(memory.population().images()).hasSize(1);
    return memory.population().images().get(0);
  }

  @Test
  void onlyANoticeablyDifferentSolutionEnters() {
    save(1, lessons -> lessons.offer(image(0)));
    save(1, lessons -> Stream.of(0.5, 3.0).forEach(value -> lessons.offer(image(value))));
    assertThat(memory.population().images())
        .extracting(image -> image.unknowns()[0])
        .containsExactlyInAnyOrder(0.0, 3.0);
  }

  @Test
  void aWinAddsOneAndASaveMultipliesByFourFifths() {
    save(1, lessons -> lessons.offer(image(0)));
    save(1, lessons -> lessons.won(image(0)));
    save(1, lessons -> {});
    assertThat(only().uses()).isCloseTo((0.8 + 1) * 0.8, within(1e-12));
  }

  @Test
  void forgottenImageMovesToPastExperienceAndIsLostAfterAHundredSaves() {
    save(1, lessons -> lessons.offer(image(0)));
    save(90, lessons -> {});
    assertThat(only().store()).isEqualTo(Store.PAST);
    save(20, lessons -> {});
    assertThat(memory.population().images()).isEmpty();
  }

  @Test
  void pastImageThatWinsIsAcquiredAgain() {
    save(1, lessons -> lessons.offer(image(0)));
    save(10, lessons -> {});
    save(1, lessons -> lessons.won(image(0)));
    assertThat(only().store()).isEqualTo(Store.ACQUIRED);
  }

  @Test
  void longLivedFrequentWinnerIsPromotedAndStays() {
    save(1, lessons -> lessons.offer(image(0)));
    save(25, lessons -> IntStream.range(0, 3).forEach(i -> lessons.won(image(0))));
    save(200, lessons -> {});
    assertThat(memory.census()).isEqualTo(new Memory.Census(226, 8, 0, 0));
  }

  @Test
  void imageThatLeadsToRejectedFitsIsDropped() {
    save(1, lessons -> lessons.offer(image(0)));
    save(1, lessons -> lessons.misled(image(0)));
    assertThat(only().blame()).isEqualTo(1);
    save(1, lessons -> lessons.misled(image(0)));
    assertThat(memory.population().images()).isEmpty();
  }

  @Test
  void storesAreCutToTheirCapacity() {
    Lessons lessons = Lessons.none();
    IntStream.range(0, 30).forEach(i -> lessons.offer(image(2 * i)));
    memory.learn(lessons, new StoreRules(0.8, 10));
    assertThat(memory.census()).isEqualTo(new Memory.Census(1, 7, 10, 10));
  }

  @Test
  void mutationAddsASmallSineToAFunction() {
    Unknowns unknowns =
        Unknowns.of(List.of(), List.of(UnknownFunction.uniform("f", 0, 1, 18).logarithmic()));
    double[] change = Breeding.mutate(new double[20], unknowns, Seeds.forId("a"));
    // Samples of a sine obey s[k-1] + s[k+1] = 2 cos(w) s[k].
    double twiceCos = (change[0] + change[2]) / change[1];
    for (int k = 1; k < 19; k++) {
      assertThat(change[k - 1] + change[k + 1]).isCloseTo(twiceCos * change[k], within(1e-9));
      assertThat(Math.abs(change[k])).isLessThanOrEqualTo(0.2);
    }
  }

  @Property(tries = 5, seed = "1")
  void lessonsAreBoundedAndMergeInAnyOrder(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Lessons> parts = Stream.generate(Lessons::none).limit(3).toList();
    for (int i = 0; i < 2000; i++) {
      parts.get(i % 3).offer(image(random.nextInt(3000)));
      parts.get(i % 3).won(image(random.nextInt(10)));
    }
    Lessons merged = Lessons.none().add(parts.get(0)).add(parts.get(1)).add(parts.get(2));
    assertThat(merged.candidates()).hasSize(Lessons.MOST_CANDIDATES);
    assertThat(merged.toBytes())
        .isEqualTo(parts.get(2).add(parts.get(1).add(parts.get(0))).toBytes());
  }

  @Test
  void priorsAndScanCountsOutliveSaves() {
    memory.keepPriors(new byte[] {1, 2, 3});
    save(2, lessons -> lessons.scanned(new ScanRecord(5000, 3, 10, 1)));
    Memory stored = Memory.fromBytes(memory.toBytes());
    assertThat(stored.priors()).containsExactly(1, 2, 3);
    assertThat(Population.fromBytes(stored.population().toBytes()).scans())
        .isEqualTo(new ScanRecord(5000, 3, 20, 2));
  }

  /** What an interrupted run stored: an offer that won three times, and a crossover. */
  @Test
  void lessonsOfFormatOneAreRead() {
    memory.learn(
        Lessons.fromBytes(
            HexFormat.of()
                .parseHex(
                    "00000001619d3ba34c5da9e50000000140040000000000000000000140040000000000003ff00000"
                        + "00000000410000000000000000000000000000000000000000fbfa5f6c87f2fb6e00000000000000"
                        + "0100000000000000000000000000000000619d3ba34c5da9e5000000000000000300000000000000"
                        + "000000000000000001")),
        PAPER);
    assertThat(only().unknowns()).containsExactly(2.5);
    assertThat(only().uses()).isEqualTo(3);
  }

  @Test
  void formatOneOpens() {
    Memory stored = Memory.fromBytes(HexFormat.of().parseHex(FORMAT_1));
    stored.requireSameKindAs(memory);
    assertThat(stored.census()).isEqualTo(new Memory.Census(3, 7, 0, 1));
    assertThat(stored.population().images().get(0).unknowns()).containsExactly(2.5);
    assertThat(stored.describe()).contains("Past experience: 1 images", "uses    0.25", "[2.500]");
    assertThat(Memory.fromBytes(stored.toBytes()).describe()).isEqualTo(stored.describe());
  }

  @Property(tries = 40, seed = "2")
  void anyChangedOrMissingByteIsNoticed(@ForAll @IntRange(max = 90) int at) {
    byte[] bytes = HexFormat.of().parseHex(FORMAT_1);
    assertThatThrownBy(() -> Memory.fromBytes(Arrays.copyOf(bytes, at)))
        .isInstanceOf(DamagedMemoryException.class);
    bytes[at] ^= 4;
    assertThatThrownBy(() -> Memory.fromBytes(bytes)).isInstanceOf(DamagedMemoryException.class);
  }

  @Test
  void newerFormatIsRefusedAndNotTakenForDamage() {
    ByteBuffer bytes = ByteBuffer.wrap(memory.toBytes()).putInt(4, 3);
    CRC32 crc = new CRC32();
    crc.update(bytes.array(), 0, bytes.limit() - 4);
    bytes.putInt(bytes.limit() - 4, (int) crc.getValue());
    assertThatThrownBy(() -> Memory.fromBytes(bytes.array()))
        .isExactlyInstanceOf(InvalidInputException.class)
        .hasMessageContaining("format 3");
  }

  @Test
  void memoryOfAnotherModelOrParametrisationIsRefused() {
    assertThatThrownBy(() -> memory.requireSameKindAs(new Memory("n", "a", 7)))
        .hasMessageContaining("model 'm', not 'n'");
    assertThatThrownBy(() -> memory.requireSameKindAs(new Memory("m", "a, b", 7)))
        .hasMessageContaining("another parametrisation");
  }
}
