package io.reflexfit.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Observation;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** On a line, where an image's misfit is its distance, and each whole number is a valley. */
class EvolutionTest {
  private static final StoreRules RULES = new StoreRules(0.8, 1000);
  private static final long PLENTY = 100_000_000;

  private static final Nursery NURSERY =
      new Nursery() {
        @Override
        public Optional<Image> cross(Image one, Image other, SplittableRandom random) {
          return Optional.of(image(Breeding.cross(one.unknowns(), other.unknowns())[0]));
        }

        @Override
        public Optional<Image> mutate(Image parent, SplittableRandom random) {
          return Optional.of(image(parent.unknowns()[0] + 0.1 * random.nextGaussian()));
        }
      };

  private final Memory memory = new Memory("m", "a", 0);
  private int rounds;

  private static Image image(double value) {
    return Image.of(new double[] {value}, new double[] {10 * value}, 1, Store.ACQUIRED);
  }

  private List<byte[]> answer(List<byte[]> requests) {
    rounds++;
    return requests.stream().map(Trial::fromBytes).map(EvolutionTest::answer).toList();
  }

  private static byte[] answer(Trial trial) {
    boolean screens = trial.kind() == Trial.Kind.SCREEN;
    int width = screens ? trial.images().size() : 1;
    float[] scores = new float[width * trial.specimens().size()];
    for (int i = 0; i < scores.length; i++) {
      double solution = trial.specimens().get(i / width).solution()[0];
      double start = trial.images().get(screens ? i % width : i).unknowns()[0];
      scores[i] =
          screens
              ? (float) Math.log(0.5 + Math.pow(start - solution, 2))
              : Math.rint(start) == Math.rint(solution) ? 1 : 0;
    }
    return new Trial.Answer(scores, scores.length).toBytes();
  }

  /** Forty solutions in each valley, which lie on its two flanks and never at its centre. */
  private static Lessons solved(long evaluations, int... valleys) {
    SplittableRandom random = new SplittableRandom(valleys[0]);
    Lessons lessons = Lessons.none();
    for (int i = 0; i < 40 * valleys.length; i++) {
      Image image = image(valleys[i / 40] + (i % 2 == 0 ? 1 : -1) * random.nextDouble(0.15, 0.3));
      lessons.offer(image);
      lessons.sample(
          new Specimen(
              random.nextDouble(),
              Observation.of("o", new double[1], new double[1]),
              image.unknowns(),
              1,
              image,
              false));
    }
    lessons.worked(evaluations);
    return lessons;
  }

  private void evolve(Lessons lessons, int places, boolean breeds) {
    memory.learn(
        lessons, RULES, new CoverageEvolution(places, breeds, breeds, NURSERY), this::answer);
  }

  private double[] in(Store store) {
    return memory.population().images().stream()
        .filter(image -> image.store() == store)
        .mapToDouble(image -> image.unknowns()[0])
        .sorted()
        .toArray();
  }

  @Test
  void selectionKeepsAnImageForEachValleyAndRetiresTheRest() {
    evolve(solved(PLENTY, 0, 3, 6, 9), 4, false);
    assertThat(in(Store.ACQUIRED)).containsExactly(new double[] {0, 3, 6, 9}, within(0.3));
    Memory.Census census = memory.census();
    assertThat(census.bred()).isZero();
    assertThat(census.kept()).isEqualTo(4);
    assertThat(census.retired()).isPositive().isEqualTo(census.past());
    // The four specimens that the images came from are not theirs to cover.
    assertThat(census.covered()).isEqualTo(156.0 / 160);
  }

  @Test
  void childrenReplaceTheirParentsWhereNoSolutionIsTheBestStart() {
    for (int generation = 0; generation < 3; generation++) {
      evolve(solved(PLENTY, 0, 3, 6, 9), 4, true);
    }
    assertThat(in(Store.ACQUIRED)).containsExactly(new double[] {0, 3, 6, 9}, within(0.1));
    assertThat(memory.generations().get(0).keptChildren()).isPositive();
    assertThat(Memory.fromBytes(memory.toBytes()).describe())
        .containsPattern("save +1 +bred +\\d+ +kept +4 .* covered 100%");
  }

  @Test
  void coveredShareCountsTheValleysThatHaveNoPlace() {
    evolve(solved(PLENTY, 0, 3, 6, 9), 2, false);
    assertThat(memory.census().covered()).isCloseTo(0.5, within(0.02));
  }

  @Test
  void anEarlierEpochsValleysStayCovered() {
    evolve(solved(PLENTY, 0, 3), 4, true);
    evolve(solved(PLENTY, 6, 9), 4, true);
    assertThat(in(Store.ACQUIRED)).containsExactly(new double[] {0, 3, 6, 9}, within(0.3));
  }

  @Test
  void imageThatServesNoObservationIsRetiredHoweverOftenItWon() {
    Lessons lessons = solved(PLENTY, 0, 3);
    lessons.offer(image(50));
    IntStream.range(0, 1000).forEach(i -> lessons.won(image(50)));
    evolve(lessons, 4, true);
    assertThat(in(Store.ACQUIRED)).doesNotContain(50);
    assertThat(in(Store.PAST)).contains(50);
  }

  @Test
  void trialsWaitUntilTheFitsHaveEarnedThem() {
    evolve(solved(100_000, 0, 3), 4, true);
    assertThat(rounds).isZero();
    assertThat(memory.census().covered()).isNull();
    evolve(solved(PLENTY, 0, 3), 4, true);
    assertThat(rounds).isEqualTo(3);

    // What the long epoch left over is not spent on a short one, whose solution waits in the past.
    Lessons single = Lessons.none();
    single.offer(image(20));
    evolve(single, 4, true);
    assertThat(rounds).isEqualTo(3);
    assertThat(in(Store.PAST)).contains(20);
  }

  @Test
  void publishedCrossoverRetiresOnlyImagesThatShareAValley() {
    memory.learn(solved(PLENTY, 0, 3, 6), RULES, new ValleyCrossing(NURSERY), this::answer);
    assertThat(memory.census().retired()).isPositive();
    for (int save = 0; save < 3; save++) {
      Lessons lessons = Lessons.none();
      lessons.worked(PLENTY);
      memory.learn(lessons, new StoreRules(1, 1000), new ValleyCrossing(NURSERY), this::answer);
    }
    assertThat(Arrays.stream(in(Store.ACQUIRED)).mapToLong(Math::round).distinct())
        .containsExactly(0L, 3L, 6L);
  }
}
