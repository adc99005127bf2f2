package io.reflexfit.search;

import io.reflexfit.joint.Reading;
import io.reflexfit.memory.Memory;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits observations on the calling thread, with no Spark. It keeps its memory between calls, so
 * earlier solutions become starts for later ones. One thread may use it at a time.
 */
public final class Fitter {
  private final Engine engine;
  private final int batchSize;
  private final Memory memory;

  private Fitter(Engine engine, Settings resolved) {
    this.engine = engine;
    batchSize = resolved.integer("batch-size", 1, Integer.MAX_VALUE);
    memory = engine.newMemory();
  }

  public static Fitter of(Model model) {
    return of(model, Settings.empty());
  }

  /** For a model of your own, with settings such as {@code descent} and {@code loss}. */
  public static Fitter of(Model model, Settings settings) {
    Settings resolved = Catalog.resolveFor(model, settings);
    return new Fitter(new Engine(model, resolved), resolved);
  }

  /** For the model that the setting {@code model} names. */
  public static Fitter of(Settings settings) {
    Settings resolved = Engine.resolve(settings);
    return new Fitter(Engine.of(resolved), resolved);
  }

  public Fit fit(Observation observation) {
    return fit(List.of(observation)).get(0);
  }

  /** A fit for each observation, in the same order. They are fitted in the order of their times. */
  public List<Fit> fit(List<Observation> observations) {
    List<Observation> given = List.copyOf(observations);
    List<Integer> order =
        IntStream.range(0, given.size())
            .boxed()
            .sorted(Comparator.comparingLong(i -> Reading.millisOf(given.get(i))))
            .toList();
    List<Observation> sorted = order.stream().map(given::get).toList();
    List<FirstFit> firstFits = new ArrayList<>();
    while (firstFits.size() < sorted.size()) {
      int from = firstFits.size();
      FirstPass pass =
          engine.first(
              sorted.subList(from, from + Math.min(batchSize, sorted.size() - from)),
              memory.population());
      firstFits.addAll(pass.fits());
      engine.evolve(memory, pass.lessons());
    }
    List<Fit> finished = engine.finish(Neighbourhood.alone(sorted, firstFits), memory.population());
    Fit[] fits = new Fit[given.size()];
    IntStream.range(0, fits.length).forEach(i -> fits[order.get(i)] = finished.get(i));
    return List.copyOf(Arrays.asList(fits));
  }
}
