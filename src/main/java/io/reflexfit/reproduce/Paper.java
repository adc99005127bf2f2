package io.reflexfit.reproduce;

import io.reflexfit.Internal;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** The papers whose experiments can be rerun. */
@Internal
public enum Paper {
  SIMPLEX,
  TWO_STEP,
  HOMOTOPY,
  ADJOINT,
  DUAL;

  /** Runs this paper's experiments, and adds their rows. */
  public void reproduce(Comparison table) {
    List<Consumer<Comparison>> experiments =
        switch (this) {
          case SIMPLEX ->
              List.of(Polytopes::run, RadarDays::run, EvolutionRuns::run, EvolutionCost::run);
          case TWO_STEP -> List.of(Valleys::run, AquiferRuns::run);
          case HOMOTOPY -> List.of(SoluteRuns::run);
          case ADJOINT -> List.of(SixNodeRuns::run);
          case DUAL -> List.of(FredholmRuns::run);
        };
    experiments.forEach(experiment -> experiment.accept(table));
  }

  /** Its name in the table and on the command line. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
