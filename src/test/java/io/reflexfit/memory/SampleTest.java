package io.reflexfit.memory;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.problem.Observation;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SampleTest {
  private static Specimen specimen(double lot, Observation observation) {
    double[] solution = {lot};
    return new Specimen(
        lot, observation, solution, 1, Image.of(solution, solution, 1, Store.ACQUIRED), false);
  }

  private static Observation curve(int points) {
    return Observation.of("c", new double[points], new double[points]);
  }

  @Property(tries = 6, seed = "3")
  void isBoundedByCountAndByPointsAndMergesInAnyOrder(
      @ForAll long seed, @ForAll boolean longCurves) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Lessons> parts = Stream.generate(Lessons::none).limit(3).toList();
    Lessons whole = Lessons.none();
    for (int i = 0; i < 900; i++) {
      Specimen specimen =
          specimen(
              random.nextDouble(), curve(longCurves && i % 2 == 0 ? random.nextInt(25_000) : 4));
      parts.get(i % 3).sample(specimen);
      whole.sample(specimen);
    }
    List<Specimen> kept = whole.sample().specimens();
    assertThat(kept).hasSizeBetween(16, Sample.MOST_SPECIMENS);
    assertThat(kept.stream().mapToInt(Specimen::values).sum())
        .isLessThanOrEqualTo(Sample.MOST_VALUES);
    Lessons forwards = Lessons.none();
    Lessons backwards = Lessons.none();
    for (int i = 0; i < parts.size(); i++) {
      forwards.add(parts.get(i));
      backwards.add(Lessons.fromBytes(parts.get(parts.size() - 1 - i).toBytes()));
    }
    assertThat(Arrays.equals(forwards.toBytes(), whole.toBytes())).isTrue();
    assertThat(Arrays.equals(backwards.toBytes(), whole.toBytes())).isTrue();
  }

  @Test
  void anObservationComesBackWhole() {
    Observation full =
        Observation.of("é", new double[] {1, 2}, new double[] {3, Double.NaN})
            .withSigma(new double[] {0.1, 0.2})
            .withTime(Instant.ofEpochSecond(-5, 7))
            .withCorrelation(0.3)
            .withColumn("dose", 4)
            .withLabel("plate", "A");
    Observation bare = Observation.of("bare", full.x(), new double[] {5, 6});
    Lessons lessons = Lessons.none();
    lessons.sample(specimen(0.1, full));
    lessons.sample(specimen(0.2, bare));
    assertThat(Lessons.fromBytes(lessons.toBytes()).sample().specimens())
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(lessons.sample().specimens());
  }
}
