package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.joint.Sharing;
import io.reflexfit.memory.Evolution;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.memory.Population;
import io.reflexfit.memory.StoreRules;
import io.reflexfit.memory.Trial;
import io.reflexfit.memory.Trials;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Both passes and the evolution, for one model and its settings. It serves one thread at a time and
 * keeps caches, but what it returns depends only on its arguments.
 */
@Internal
public final class Engine {
  private final String modelName;
  private final Toolkit tools;
  private final Setup setup;
  private final Results results;

  private final ModelAudit audit;
  private final StoreRules rules;
  private final boolean evolves;
  private final Evolution evolution;
  private final @Nullable Pooling pooling;
  private @Nullable Ranking ranking;

  Engine(Model model, Settings resolved) {
    modelName = resolved.text("model");
    tools = Toolkit.of(model, resolved);
    setup = tools.setup();
    results = new Results(tools, setup.unknowns().free().length);
    Sharing sharing = Sharing.of(model.parameters());
    pooling = sharing.isEmpty() ? null : new Pooling(tools, sharing, resolved);

    audit = new ModelAudit(setup, resolved.flag("check-jacobian"));
    rules = StoreRules.of(resolved);
    evolves = resolved.flag("memory.evolution.enabled");
    evolution = setup.strategy().evolution(resolved, new GuidedNursery(setup));
  }

  /** Lays a user's settings over all the defaults. Refuses an unknown key or model. */
  public static Settings resolve(Settings user) {
    return Catalog.resolve(user);
  }

  /** Builds the model and the descent. Refuses a bad value. */
  public static Engine of(Settings resolved) {
    return new Engine(Catalog.create(resolved), resolved);
  }

  public Model model() {
    return setup.model();
  }

  public Schema schema() {
    return results.schema();
  }

  /** A memory that holds only the base images. */
  public Memory newMemory() {
    return new Memory(modelName, parametrisation(), ranking().baseCount());
  }

  /** Refuses a memory that was made for another model or parametrisation. */
  public void requireCompatible(Memory memory) {
    memory.requireSameKindAs(new Memory(modelName, parametrisation(), 0));
  }

  /** Present if the model has shared parameters or a population. It then finishes the fits. */
  public Optional<Pooling> pooling() {
    return Optional.ofNullable(pooling);
  }

  /** Present if the model has an instrument whose constants are found from the archive. */
  public Optional<InstrumentSurvey> survey() {
    return setup
        .guide()
        .apparatus()
        .filter(unused -> setup.options().calibrationNeighbours() > 0)
        .map(apparatus -> new InstrumentSurvey(tools, apparatus, this::ranking));
  }

  /** Says how many observations the whole job has. It changes only the speed. */
  public void expect(long observations) {
    Optional.ofNullable(tools.lanes()).ifPresent(lanes -> lanes.expect(observations));
  }

  public boolean learns() {
    return setup.options().learns();
  }

  /**
   * The first fits of consecutive observations. A bad one, or one on which the model throws, gets a
   * flagged fit. A fault of the engine itself is thrown, here and in {@link #finish}.
   */
  public FirstPass first(List<Observation> batch, Population population) {
    List<FirstFit> fits = new ArrayList<>(batch.size());
    return new FirstPass(fits, fit(batch, population, (index, fit) -> fits.add(fit)));
  }

  /** The same into a sink, so that no fit is kept. Returns what the batch taught. */
  public Lessons fit(List<Observation> batch, Population population, FitSink sink) {
    if (sink.takesRows() && !standsAlone()) {
      throw new IllegalArgumentException("This model's final fits depend on other observations.");
    }
    audit.examine(batch);
    Teacher teacher =
        new Teacher(setup, ranking(), evolves ? population.cutoff() : 0, batch.size());
    ranking().startBatch(population);
    AdaptiveProcessor processor =
        new AdaptiveProcessor(
            tools, ranking(), teacher, tools.scanner(population.scans()), results);
    if (sink.takesRows()) {
      LoneFinish rest = new LoneFinish(sink);
      processor.run(batch, rest);
      rest.complete(batch, around -> finish(around, population));
    } else {
      processor.run(batch, sink);
    }
    return teacher.lessons();
  }

  /** Whether easy curves are fitted many at a time, for a few microseconds each. */
  public boolean hasLanes() {
    return tools.lanes() != null;
  }

  /** Whether an observation's final fit depends on no other. */
  public boolean standsAlone() {
    return pooling == null && fitMargin() == 0;
  }

  /** One epoch's save and evolution, in place, with the trials on this thread. */
  public void evolve(Memory memory, Lessons lessons) {
    evolve(memory, lessons, requests -> requests.stream().map(this::trial).toList());
  }

  /** The same, with the same result, where {@code trials} hands each request to {@link #trial}. */
  public void evolve(Memory memory, Lessons lessons, Trials trials) {
    if (learns() && evolves) {
      memory.learn(lessons, rules, evolution, trials);
    } else if (learns()) {
      memory.learn(lessons, rules);
    }
  }

  /** Answers one request of an evolution. Any engine of the same settings gives the same answer. */
  public byte[] trial(byte[] request) {
    return new Examiner(tools, Trial.fromBytes(request)).answer().toBytes();
  }

  /** How many observations, with their first fits, {@link #finish} needs on each side. */
  public int fitMargin() {
    return tools.smoothing().neighbours() + (setup.drifting().length > 0 ? 1 : 0);
  }

  /** How many readings beyond those it needs on each side. */
  public int readingMargin() {
    return setup.drifting().length > 0 ? setup.options().calibrationNeighbours() : 0;
  }

  /** The final fits of a batch. */
  public List<Fit> finish(Neighbourhood around, Population population) {
    ranking().startBatch(population);
    return new LaterPass(tools, ranking(), results, around, Map.of()).run();
  }

  private Ranking ranking() {
    if (ranking == null) {
      ranking = new Ranking(setup);
    }
    return ranking;
  }

  /** Memories store this text and are matched by it, so its form must not change. */
  private String parametrisation() {
    List<String> parts =
        new ArrayList<>(setup.unknowns().names().subList(0, model().parameters().size()));
    for (UnknownFunction function : setup.unknowns().functions()) {
      parts.add(
          (function.isLogarithmic() ? "ln " : "") + function.name() + " as " + function.spline());
    }
    return String.join(", ", parts)
        + (model().identity().isEmpty() ? "" : "; " + model().identity());
  }
}
