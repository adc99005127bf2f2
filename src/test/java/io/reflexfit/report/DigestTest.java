package io.reflexfit.report;

import static io.reflexfit.report.Fits.RADAR;
import static io.reflexfit.report.Fits.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Status;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DigestTest {
  private static final int SIZE = 9600;
  private static final Shown SHOWN = Fits.SHOWN;
  private static final List<Digest> BATCHES =
      IntStream.range(0, SIZE / 240)
          .mapToObj(i -> Digest.of(Fits.SHOWN, Fits.radar(240 * i, 240 * i + 240), SIZE))
          .toList();
  private static final Digest WHOLE = BATCHES.stream().reduce(Digest.empty(), Digest::merge);

  @Property(tries = 8, seed = "3")
  void orderOfMergingAndStoringDoesNotMatter(@ForAll long seed) {
    Random random = new Random(seed);
    List<Digest> left = new ArrayList<>(BATCHES);
    while (left.size() > 1) {
      Digest one = left.remove(random.nextInt(left.size()));
      Digest other = left.remove(random.nextInt(left.size()));
      left.add(Digest.fromBytes(one.toBytes()).merge(other));
    }
    assertThat(Arrays.mismatch(left.get(0).toBytes(), WHOLE.toBytes())).isEqualTo(-1);
  }

  @Test
  void statusesAndReasonsAreCountedExactly() {
    assertThat(WHOLE.size()).isEqualTo(SIZE);
    assertThat(WHOLE.statusCounts()).containsEntry(Status.POOR_FIT, SIZE / 50L);
    assertThat(WHOLE.reasons.of(Status.POOR_FIT))
        .containsExactly(
            new Reasons.Reason(SIZE / 50, "2014-06-14T01:13:30Z", "Reduced chi2 is 49."));
  }

  @Test
  void reasonsIgnoreFileNamesAndQuotedCells() {
    List<Fit> fits =
        List.of(
            Fits.invalid("a", START, "one.csv, line 3: 'x' is not a number."),
            Fits.invalid("b", START, "two.csv, line 41: 'abc' is not a number."),
            Fits.invalid("c", START, "two.csv, line 42: the line is cut off."));
    assertThat(Digest.of(Fits.SHOWN, fits, 3).reasons.of(Status.INVALID))
        .extracting(Reasons.Reason::count)
        .containsExactly(2L, 1L);
  }

  @Test
  void spreadIsThatOfASine() {
    Spread fof2 =
        Spread.of(
                Spread.sample(WHOLE).stream().map(fit -> SampledFit.unpack(fit, SHOWN)).toList(),
                SHOWN)
            .get(0);
    assertThat(Spread.quantile(fof2.values(), 0.5)).isCloseTo(6, within(0.15));
    assertThat(Spread.quantile(fof2.values(), 0.25)).isCloseTo(6 - Math.sqrt(2), within(0.1));
    assertThat(Arrays.stream(fof2.histogram().counts()).sum()).isEqualTo(fof2.values().length);
  }

  @Test
  void worstFitComesFirst() {
    assertThat(Example.unpack(WHOLE.worst.get(0).content(), SHOWN).reducedChi2())
        .isEqualTo(SIZE - 1);
    assertThat(WHOLE.typical)
        .hasSize(4)
        .allMatch(entry -> Example.unpack(entry.content(), SHOWN).status().equals("ok"));
  }

  @Test
  void batchOfALongRunIsSmallAndEvaluatesOneCurve() {
    AtomicInteger evaluated = new AtomicInteger();
    List<Fit> batch =
        Fits.radar(0, 240).stream()
            .map(
                f ->
                    new Fit(
                        f.observation(),
                        RADAR,
                        f.outcome(),
                        f.numbers(),
                        f.profiles(),
                        () -> {
                          evaluated.incrementAndGet();
                          return f.curve();
                        }))
            .toList();
    assertThat(Digest.of(Fits.SHOWN, batch, 3_500_000).toBytes()).hasSizeLessThan(20_000);
    assertThat(evaluated).hasValue(1);
  }

  @Test
  void modelThatFailsOnItsCurveCostsOnlyThePicture() {
    Fit good = Fits.radar(0, 1).get(0);
    Fit failing =
        new Fit(
            good.observation(),
            RADAR,
            good.outcome(),
            good.numbers(),
            good.profiles(),
            () -> {
              throw new IllegalStateException();
            });
    assertThat(Digest.of(Fits.SHOWN, List.of(failing), 1).size()).isOne();
  }

  @Test
  void mapIsGreyWhereThePriorDecidesAndBrightestAtThePeak() {
    ColourMap ne = Overview.of(WHOLE, SHOWN).orElseThrow().maps().get(0);
    int[] first = IntStream.range(0, 91).map(row -> Byte.toUnsignedInt(ne.cells()[row])).toArray();
    assertThat(Arrays.stream(first, 0, 61).max()).hasValue(first[20]);
    assertThat(first[20]).isLessThan(ColourMap.SHADES).isGreaterThan(first[10]);
    assertThat(Arrays.stream(first, 61, 91))
        .allMatch(i -> i >= ColourMap.SHADES && i < ColourMap.BLANK);
  }

  @Test
  void longRunShowsOneTimeOfDay() {
    List<Keepsake> hourly =
        IntStream.range(0, 24 * 300)
            .mapToObj(i -> new Keepsake(START.toEpochMilli() + 3_600_000L * i, 0, new byte[0]))
            .toList();
    assertThat(new Timeline(0, hourly).merge(Timeline.EMPTY, 200).entries())
        .hasSizeBetween(150, 151)
        .allMatch(entry -> entry.key() % Duration.ofDays(1).toMillis() == 0);
  }

  @Test
  void shortGapKeepsItsWidthButYearsAreCut() {
    long[] times =
        IntStream.range(0, 410)
            .filter(i -> i < 50 || i >= 60)
            .mapToLong(i -> 1000L * i + (i >= 200 ? 100_000_000_000L : 0))
            .toArray();
    TimeGrid grid = TimeGrid.of(times);
    assertThat(grid.columnAt(60_000)).isEqualTo(60);
    assertThat(grid.resumes()).containsExactly(204);
    assertThat(grid.size()).isEqualTo(414);
  }

  @Test
  void packedCurveKeepsSmallChangesOnALargeOffset() {
    double[] values = {1e9 + 0.001, 1e9 + 0.002, Double.NaN};
    double[] back = Packer.readRough(ByteBuffer.wrap(new Packer().rough(values).toBytes()));
    assertThat(back[1] - back[0]).isCloseTo(0.001, within(1e-6));
    assertThat(back[2]).isNaN();
  }

  @Test
  void damagedOrNewerDigestIsRefused() {
    byte[] bytes = BATCHES.get(0).toBytes();
    assertThatThrownBy(() -> Digest.fromBytes(Arrays.copyOf(bytes, 5000)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("damaged");
    bytes[7]++;
    assertThatThrownBy(() -> Digest.fromBytes(bytes)).hasMessageContaining("format 3");
  }
}
