package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.joint.Cohorts;
import io.reflexfit.joint.Consensus;
import io.reflexfit.joint.Instruments;
import io.reflexfit.joint.Logbook;
import io.reflexfit.joint.Reading;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Fits observations on the calling thread, with no Spark. It keeps its memory between calls, so
 * earlier solutions become starts for later ones. One thread may use it at a time.
 */
public final class Fitter {
  private final Engine engine;
  private final Settings settings;
  private final int batchSize;
  private final Memory memory;
  private final Consumer<Lessons> pupil;
  private Logbook logbook = Logbook.EMPTY;

  private Fitter(Engine engine, Settings resolved) {
    this(engine, resolved, engine.newMemory());
  }

  private Fitter(Engine engine, Settings resolved, Memory memory) {
    this(engine, resolved, memory, lessons -> engine.evolve(memory, lessons));
  }

  /** Starts every batch from this memory, and gives what the batch taught to {@code pupil}. */
  @Internal
  public Fitter(Engine engine, Settings resolved, Memory memory, Consumer<Lessons> pupil) {
    this.engine = engine;
    settings = resolved;
    batchSize = resolved.integer("batch-size", 1, Integer.MAX_VALUE);
    this.memory = memory;
    this.pupil = pupil;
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

  /**
   * A fit for each observation, in the same order. They are fitted in the order of their times, and
   * share parameters with each other only. A population that they teach serves later calls too.
   */
  public List<Fit> fit(List<Observation> observations) {
    List<Observation> given = List.copyOf(observations);
    requireLabels(given);
    int[] order =
        IntStream.range(0, given.size())
            .boxed()
            .sorted(Comparator.comparingLong(i -> Reading.millisOf(given.get(i))))
            .mapToInt(i -> i)
            .toArray();
    Cohorts instruments = Instruments.census(given.stream()).chosenBy(settings).cohorts();
    List<int[]> series = instruments.split(order, given::get);
    Fit[] fits = new Fit[given.size()];
    if (engine.standsAlone()) {
      series.forEach(
          own ->
              fitAlone(
                  own, tuned(IntStream.of(own).mapToObj(given::get).toList(), instruments), fits));
      return List.of(fits);
    }
    List<Neighbourhood> fitted =
        series.stream()
            .map(
                own ->
                    firstFitted(
                        tuned(IntStream.of(own).mapToObj(given::get).toList(), instruments)))
            .toList();
    Function<Neighbourhood, List<Fit>> finish =
        engine
            .pooling()
            .map(pooling -> together(pooling, fitted))
            .orElse(around -> engine.finish(around, memory.population()));
    for (int i = 0; i < series.size(); i++) {
      Iterator<Fit> finished = finish.apply(fitted.get(i)).iterator();
      IntStream.of(series.get(i)).forEach(position -> fits[position] = finished.next());
    }
    return List.of(fits);
  }

  private void requireLabels(List<Observation> given) {
    Set<String> present = new HashSet<>();
    given.forEach(observation -> present.addAll(observation.labels().keySet()));
    if (!given.isEmpty()) {
      Instruments.requireLabels(settings, present);
      engine.pooling().ifPresent(pooling -> pooling.sharing().requireLabels(present));
    }
  }

  /** With their instrument's constants, which they tell themselves or an earlier call has told. */
  private List<Observation> tuned(List<Observation> sorted, Cohorts instruments) {
    InstrumentSurvey survey = engine.survey().orElse(null);
    if (survey == null) {
      return sorted;
    }
    for (int from = 0; from < sorted.size(); from += InstrumentSurvey.CHAPTER) {
      List<Observation> chapter =
          sorted.subList(from, Math.min(sorted.size(), from + InstrumentSurvey.CHAPTER));
      logbook = logbook.with(survey.of(chapter.stream(), chapter::get, logbook, 0, instruments));
    }
    return sorted.stream().map(one -> survey.tuned(one, logbook, 0, instruments)).toList();
  }

  private void fitAlone(int[] positions, List<Observation> sorted, Fit[] fits) {
    inBatches(sorted, from -> FitSink.ofRows((fit, index) -> fits[positions[from + index]] = fit));
  }

  private Neighbourhood firstFitted(List<Observation> sorted) {
    List<FirstFit> fits = new ArrayList<>();
    inBatches(sorted, from -> (index, fit) -> fits.add(fit));
    return Neighbourhood.alone(sorted, fits);
  }

  private void inBatches(List<Observation> sorted, IntFunction<FitSink> sinkFrom) {
    for (int from = 0, to; from < sorted.size(); from = to) {
      to = from + Math.min(batchSize, sorted.size() - from);
      pupil.accept(engine.fit(sorted.subList(from, to), memory.population(), sinkFrom.apply(from)));
    }
  }

  private Function<Neighbourhood, List<Fit>> together(Pooling pooling, List<Neighbourhood> fitted) {
    List<Pooling.Entrant> curves = new ArrayList<>();
    for (Neighbourhood own : fitted) {
      IntStream.range(0, own.fits().size())
          .forEach(
              i -> curves.add(new Pooling.Entrant(own.observations().get(i), own.fits().get(i))));
    }
    Consensus known = pooling.agree(curves, memory.priors());
    if (engine.learns() && !known.populations().isEmpty()) {
      memory.keepPriors(known.savedOver(memory.priors()));
    }
    return around -> pooling.finish(around, known);
  }
}
