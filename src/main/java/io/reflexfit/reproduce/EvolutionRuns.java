package io.reflexfit.reproduce;

import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.FirstFit;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Neighbourhood;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/**
 * What selection, crossover and mutation each add. A memory learns from one archive, and is then
 * held fixed on another.
 */
final class EvolutionRuns {
  private static final int SEEDS = 3;
  private static final int SPARSE_STRIDE = 80;
  private static final int RADAR_DAYS = 120;
  private static final int CURVES = 3000;
  private static final int FRESH_CURVES = 500;
  private static final double RIGHT_FOF2_SHARE = 0.15;
  private static final double RIGHT_FREQUENCY = 0.05;

  /** Two tones on 80 points, with about 250 valleys within the bounds. */
  private static final String TONES =
      """
      model = formula
      batch-size = 200
      formula {
        expression = "a*sin(v*x) + b*sin(w*x)"
        parameters {
          a.start = 1, v { start = 1, min = 0.5, max = 4 }
          b.start = 1, w { start = 5, min = 4, max = 8 }
        }
      }
      """;

  private record Variant(String name, boolean evolves, boolean crosses, boolean mutates) {}

  private static final List<Variant> VARIANTS =
      List.of(
          new Variant("collecting", false, false, false),
          new Variant("selection", true, false, false),
          new Variant("selection and crossover", true, true, false),
          new Variant("selection and mutation", true, false, true),
          new Variant("all three", true, true, true));

  /** An observation, and whether a fit of it is in the true valley. */
  private record Known(Observation observation, Predicate<Fit> isRight) {}

  private EvolutionRuns() {}

  static void run(Comparison table) {
    radar(table, SEEDS, RADAR_DAYS);
    tones(table, SEEDS, CURVES);
  }

  static void radar(Comparison table, int seeds, int days) {
    compare(
        table,
        "sparse radar",
        new Simulator(0, true).radar().with("batch-size", 60),
        seeds,
        seed -> soundings(seed, days));
  }

  static void tones(Comparison table, int seeds, int count) {
    for (boolean scans : new boolean[] {true, false}) {
      compare(
          table,
          scans ? "two tones" : "two tones without scans",
          Settings.parse(TONES).with("scan.enabled", scans),
          seeds,
          seed -> curves(seed, seed % 2 == 0 ? count : FRESH_CURVES));
    }
  }

  private static List<Known> soundings(int seed, int days) {
    Simulator simulator = new Simulator(seed, true);
    List<Known> archive = new ArrayList<>();
    for (int day = 0; day < days; day++) {
      for (Simulator.Sounding truth : simulator.day(day, SPARSE_STRIDE)) {
        archive.add(
            new Known(
                truth.observation(),
                fit -> Math.abs(fit.value("fof2_mhz") / truth.fof2Mhz() - 1) < RIGHT_FOF2_SHARE));
      }
    }
    return archive;
  }

  private static List<Known> curves(int seed, int count) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] x = Axis.evenlySpaced(0, 25, 80);
    List<Known> archive = new ArrayList<>();
    for (int n = 0; n < count; n++) {
      double v = random.nextDouble(1.5, 3);
      double w = random.nextDouble(5, 6.5);
      double a = random.nextDouble(1, 2);
      double b = random.nextDouble(1, 2);
      double[] y =
          Arrays.stream(x)
              .map(t -> a * Math.sin(v * t) + b * Math.sin(w * t) + 0.3 * random.nextGaussian())
              .toArray();
      archive.add(
          new Known(
              Observation.of(seed + "-" + n, x, y),
              fit ->
                  Math.abs(fit.value("v") - v) + Math.abs(fit.value("w") - w) < RIGHT_FREQUENCY));
    }
    return archive;
  }

  private static void compare(
      Comparison table,
      String problem,
      Settings settings,
      int seeds,
      IntFunction<List<Known>> archives) {
    // An even seed makes an archive to learn from, and the next one to judge by.
    Map<Variant, Map<String, DoubleSummaryStatistics>> figures = new LinkedHashMap<>();
    for (int seed = 0; seed < seeds; seed++) {
      List<Known> past = archives.apply(2 * seed);
      List<Known> fresh = archives.apply(2 * seed + 1);
      for (Variant variant : VARIANTS) {
        Map<String, DoubleSummaryStatistics> own =
            figures.computeIfAbsent(variant, any -> new LinkedHashMap<>());
        measure(settings, variant, past, fresh)
            .forEach(
                (name, value) ->
                    own.computeIfAbsent(name, any -> new DoubleSummaryStatistics()).accept(value));
      }
    }
    figures.forEach(
        (variant, own) -> {
          Comparison.Run run = table.run(Paper.SIMPLEX, "evolution on " + problem, variant.name());
          own.forEach(
              (name, values) -> {
                run.add(name, values.getAverage());
                run.add(name + "_range", values.getMax() - values.getMin());
              });
        });
  }

  private static Map<String, Double> measure(
      Settings settings, Variant variant, List<Known> past, List<Known> fresh) {
    Settings learning =
        Engine.resolve(
            settings
                .with("memory.evolution.enabled", variant.evolves())
                .with("memory.crossover", variant.crosses())
                .with("memory.evolution.mutation", variant.mutates()));
    int batchSize = learning.integer("batch-size", 1, Integer.MAX_VALUE);
    Engine engine = Engine.of(learning);
    Memory memory = engine.newMemory();
    double started = RadarDays.cpuSeconds();
    double evolving = 0;
    for (int from = 0, size = 2 * batchSize; from < past.size(); from += size, size *= 2) {
      Lessons lessons = Lessons.none();
      for (int at = from; at < Math.min(past.size(), from + size); at += batchSize) {
        lessons.add(engine.first(batch(past, at, batchSize), memory.population()).lessons());
      }
      evolving -= RadarDays.cpuSeconds();
      engine.evolve(memory, lessons);
      evolving += RadarDays.cpuSeconds();
    }
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("evolving_cpu_pct", 100 * evolving / (RadarDays.cpuSeconds() - started));
    figures.put("acquired_images", (double) memory.census().acquired());

    // Every variant's memory is judged by the same search.
    Engine judge = Engine.of(Engine.resolve(settings.with("memory.learn", false)));
    List<Observation> all = batch(fresh, 0, fresh.size());
    List<FirstFit> first = new ArrayList<>();
    for (int at = 0; at < all.size(); at += batchSize) {
      first.addAll(judge.first(batch(fresh, at, batchSize), memory.population()).fits());
    }
    List<Fit> fits = judge.finish(Neighbourhood.alone(all, first), memory.population());
    for (int i = 0; i < fits.size(); i++) {
      Fit fit = fits.get(i);
      boolean ok = fit.status() == Status.OK;
      boolean right = fresh.get(i).isRight().test(fit);
      double pct = 100.0 / fits.size();
      figures.merge(
          "started_by_acquired_pct", fit.startOrigin().equals("acquired") ? pct : 0, Double::sum);
      figures.merge("solved_pct", ok && right ? pct : 0, Double::sum);
      figures.merge("wrong_but_ok_pct", ok && !right ? pct : 0, Double::sum);
      figures.merge("starts", (double) fit.starts() / fits.size(), Double::sum);
      figures.merge("evaluations", (double) fit.evaluations() / fits.size(), Double::sum);
    }
    return figures;
  }

  private static List<Observation> batch(List<Known> archive, int from, int size) {
    return archive.subList(from, Math.min(archive.size(), from + size)).stream()
        .map(Known::observation)
        .toList();
  }
}
