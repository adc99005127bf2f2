package io.reflexfit.run;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Prediction;
import io.reflexfit.text.cell.Cells;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/** Predicts the curves of a finished run at new x. It changes nothing in the run. */
public final class Predictor {
  private final FinishedRun run;

  private Predictor(FinishedRun run) {
    this.run = run;
  }

  /** For the output folder of a run, whose model must be on the class path. */
  public static Predictor of(String folder) {
    return of(FinishedRun.open(folder));
  }

  @Internal
  public static Predictor of(FinishedRun run) {
    return new Predictor(run);
  }

  /** One observation's curve. For many, {@link #forEach} is far quicker. */
  public Prediction predict(String id, double... x) {
    List<Prediction> found = new ArrayList<>();
    forEach(List.of(id), x, Map.of(), (fit, prediction) -> found.add(prediction));
    return found.get(0);
  }

  /**
   * Hands over each fit with its prediction, in the order of the tables. With no ids, that is every
   * fit. The columns are as for {@link Fit#predict(double[], Map)}.
   */
  public void forEach(
      Collection<String> ids,
      double[] x,
      Map<String, double[]> columns,
      BiConsumer<Fit, Prediction> action) {
    Set<String> missing = new LinkedHashSet<>(ids);
    run.forEachRefinished(
        Set.copyOf(ids),
        fit -> {
          missing.remove(fit.id());
          action.accept(fit, fit.predict(x, columns));
        });
    if (!missing.isEmpty()) {
      throw new InvalidInputException(
          "The run has no observation " + Cells.quoted(missing.iterator().next()) + ".");
    }
  }
}
