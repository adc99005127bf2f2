package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** Evolution through a whole engine, for a tone whose frequency has many valleys. */
class TrialsTest {
  private static final double[] X = Axis.evenlySpaced(0, 10, 60);
  private static final Settings FEW = Settings.parse("memory.evolution.images = 12");

  private record Tone(double speed, Guide guide) implements Model {
    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.of("a", 1), Parameter.of("w", 1).between(0.5, 8));
    }

    @Override
    public Forward forward(Observation observation) {
      return (p, y) -> Arrays.setAll(y, i -> p[0] * Math.sin(speed * p[1] * X[i]));
    }
  }

  private static final Tone PLAIN = new Tone(1, new Guide() {});

  private static Engine engine(Model model, Settings settings) {
    return new Engine(model, Catalog.resolveFor(model, settings));
  }

  private static List<Observation> tones(int seed, int count) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Observation> tones = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      double w = random.nextDouble(3, 6);
      tones.add(
          Observation.of(
              "t" + n,
              X,
              Arrays.stream(X)
                  .map(x -> 2 * Math.sin(w * x) + 0.1 * random.nextGaussian())
                  .toArray()));
    }
    return tones;
  }

  /** The lessons of a batch, credited with the work of a long epoch. */
  private static Lessons lessons(Engine engine, Memory memory) {
    Lessons lessons = engine.first(tones(1, 200), memory.population()).lessons();
    lessons.worked(10_000_000);
    return lessons;
  }

  private static Memory evolved(Engine engine) {
    Memory memory = engine.newMemory();
    engine.evolve(memory, lessons(engine, memory));
    return memory;
  }

  @Test
  void aFewImagesCoverTheSampleAndTheFrequenciesBehindIt() {
    Memory memory = evolved(engine(PLAIN, FEW));
    assertThat(memory.census().acquired()).isBetween(5, 12);
    assertThat(memory.census().covered()).isGreaterThan(0.95);
    // On x up to 10, a valley reaches about 0.4 to each side.
    for (double w : Axis.evenlySpaced(3, 6, 31)) {
      assertThat(memory.population().images())
          .anyMatch(
              image -> image.store() == Store.ACQUIRED && Math.abs(image.unknowns()[1] - w) < 0.35);
    }
  }

  @Test
  void otherEnginesAndStoredLessonsGiveTheSameMemory() {
    Engine engine = engine(PLAIN, FEW);
    Memory memory = engine.newMemory();
    Lessons stored = Lessons.fromBytes(lessons(engine, memory).toBytes());
    engine.evolve(
        memory,
        stored,
        requests ->
            requests.parallelStream().map(request -> engine(PLAIN, FEW).trial(request)).toList());
    assertThat(memory.generations()).hasSize(1);
    assertThat(memory.toBytes()).isEqualTo(evolved(engine).toBytes());
  }

  @Test
  void aSmallJobRunsNoTrial() {
    Engine engine = engine(PLAIN, Settings.empty());
    Memory memory = engine.newMemory();
    engine.evolve(
        memory,
        engine.first(tones(1, 200), memory.population()).lessons(),
        requests -> {
          throw new AssertionError("a trial ran");
        });
    assertThat(memory.census().acquired()).isPositive();
  }

  @Test
  void turnedOffItOnlyCollects() {
    Memory memory = evolved(engine(PLAIN, FEW.with("memory.evolution.enabled", false)));
    assertThat(memory.generations()).isEmpty();
    assertThat(memory.describe()).contains("a sample of 0 observations");
  }

  @Test
  void modelSaysHowToBreedAndItsFailureCostsOnlyTheChild() {
    AtomicInteger crossings = new AtomicInteger();
    Guide guide =
        new Guide() {
          @Override
          public Optional<double[]> crossed(double[] one, double[] other, RandomGenerator random) {
            crossings.incrementAndGet();
            return Optional.of(new double[] {one[0], 100});
          }

          @Override
          public Optional<double[]> mutated(double[] image, RandomGenerator random) {
            throw new UnsupportedOperationException("no mutants");
          }
        };
    Memory memory = evolved(engine(new Tone(1, guide), FEW));
    assertThat(crossings).hasPositiveValue();
    assertThat(memory.census().bred()).isPositive();
    assertThat(memory.census().covered()).isGreaterThan(0.95);
    assertThat(memory.population().images()).allMatch(image -> image.unknowns()[1] <= 8);
  }

  @Test
  void specimensFittedUnderOtherSettingsAreDropped() {
    Memory memory = evolved(engine(PLAIN, FEW));
    int acquired = memory.census().acquired();
    Lessons work = Lessons.none();
    work.worked(10_000_000);
    engine(new Tone(1.5, PLAIN.guide()), FEW).evolve(memory, work);
    assertThat(memory.census().acquired()).isEqualTo(acquired);
    assertThat(memory.describe()).contains("a sample of 0 observations");
  }
}
