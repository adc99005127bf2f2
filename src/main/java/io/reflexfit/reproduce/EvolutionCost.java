package io.reflexfit.reproduce;

import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.memory.Population;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.FirstPass;
import io.reflexfit.search.FitSink;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;

/**
 * The share of a long job that evolution takes. Every batch is an epoch, which is its worst case:
 * under {@code fit} the epochs double, and one evolution's work is bounded.
 */
final class EvolutionCost {
  private static final int RADAR_DAYS = 20;
  private static final int DECAY_BATCHES = 100;
  private static final int DECAYS_IN_BATCH = 2000;
  private static final String DECAY =
      "model = formula, formula { expression = \"a*exp(-k*x) + c\", parameters { a.start = 1, k.start = 1, c.start = 0.1 } }";

  private EvolutionCost() {}

  static void run(Comparison table) {
    Simulator simulator = new Simulator(1, true);
    measure(
        table,
        RADAR_DAYS + " radar days",
        simulator.radar(),
        RADAR_DAYS,
        day -> simulator.day(day).stream().map(Simulator.Sounding::observation).toList());
    measure(
        table,
        DECAY_BATCHES * DECAYS_IN_BATCH + " decays",
        Settings.parse(DECAY),
        DECAY_BATCHES,
        EvolutionCost::decays);
  }

  private static List<Observation> decays(int batch) {
    SplittableRandom random = new SplittableRandom(batch);
    double[] x = Axis.evenlySpaced(0, 5, 16);
    List<Observation> decays = new ArrayList<>();
    for (int n = 0; n < DECAYS_IN_BATCH; n++) {
      double height = random.nextDouble(1, 5);
      double rate = random.nextDouble(0.3, 3);
      decays.add(
          Observation.of(
              batch + "-" + n,
              x,
              Arrays.stream(x)
                  .map(t -> height * Math.exp(-rate * t) + 0.05 * random.nextGaussian())
                  .toArray()));
    }
    return decays;
  }

  private static void measure(
      Comparison table,
      String problem,
      Settings settings,
      int epochs,
      IntFunction<List<Observation>> batches) {
    Engine engine = Engine.of(Engine.resolve(settings));
    Memory memory = engine.newMemory();
    double whole = 0;
    double evolving = 0;
    for (int epoch = 0; epoch < epochs; epoch++) {
      List<Observation> batch = batches.apply(epoch);
      double started = RadarDays.cpuSeconds();
      Lessons lessons = fitWhole(engine, batch, memory.population());
      double fitted = RadarDays.cpuSeconds();
      engine.evolve(memory, lessons);
      evolving += RadarDays.cpuSeconds() - fitted;
      whole += RadarDays.cpuSeconds() - started;
    }
    Comparison.Run run = table.run(Paper.SIMPLEX, "evolution over " + problem, "all three");
    run.add("evolving_cpu_pct", 100 * evolving / whole);
    run.add("cpu_seconds", whole);
    run.add("evolutions", memory.generations().size());
  }

  /** Both passes, as a job makes them. */
  private static Lessons fitWhole(Engine engine, List<Observation> batch, Population population) {
    if (engine.standsAlone()) {
      return engine.fit(batch, population, FitSink.ofRows((fit, index) -> {}));
    }
    FirstPass pass = engine.first(batch, population);
    engine.finish(Neighbourhood.alone(batch, pass.fits()), population);
    return pass.lessons();
  }
}
