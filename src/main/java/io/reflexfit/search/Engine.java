package io.reflexfit.search;

import io.reflexfit.Internal;
import io.reflexfit.memory.Lessons;
import io.reflexfit.memory.Memory;
import io.reflexfit.memory.Population;
import io.reflexfit.memory.StoreRules;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Both passes and the selection, for one model and its settings. It serves one thread at a time and
 * keeps caches, but what it returns depends only on its arguments.
 */
@Internal
public final class Engine {
  private final String modelName;
  private final Toolkit tools;
  private final Setup setup;
  private final Results results;

  private final StoreRules selection;
  private @Nullable Ranking ranking;

  Engine(Model model, Settings resolved) {
    modelName = resolved.text("model");
    tools = Toolkit.of(model, resolved);
    setup = tools.setup();
    results = new Results(tools);

    selection = StoreRules.of(resolved);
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

  public boolean learns() {
    return setup.options().learns();
  }

  /**
   * The first fits of consecutive observations. A bad one, or one on which the model throws, gets a
   * flagged fit. A fault of the engine itself is thrown, here and in {@link #finish}.
   */
  public FirstPass first(List<Observation> batch, Population population) {
    return AdaptiveProcessor.run(tools, ranking(), batch, population);
  }

  /** One epoch's selection, in place. */
  public void evolve(Memory memory, Lessons lessons) {
    if (learns()) {
      memory.learn(lessons, selection);
    }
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
    return new LaterPass(tools, ranking(), results, around).run();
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
