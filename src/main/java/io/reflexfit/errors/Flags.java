package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Structured;
import io.reflexfit.starts.Setup;
import java.util.ArrayList;
import java.util.List;

/** The words of {@code fit_flags}: what a reader of a row should know, whatever its status. */
@Internal
public final class Flags {
  private final Setup setup;
  private final int parameters;
  private final List<int[]> ordered;

  public Flags(Setup setup) {
    this.setup = setup;
    parameters = setup.model().parameters().size();
    ordered = setup.model() instanceof Structured model ? model.ordered() : List.of();
  }

  /** The flags of a solution, given the gradient of each of the model's results there. */
  public List<String> of(
      double[] unknowns, double[][] gradients, Uncertainty errors, Goodness goodness) {
    List<String> flags = new ArrayList<>();
    for (int k = 0; k < parameters; k++) {
      Parameter parameter = setup.unknowns().get(k);
      if (!parameter.isFixed()
          && (unknowns[k] <= parameter.min()
              || unknowns[k] >= parameter.max()
              || (!ordered.isEmpty() && isTied(k, unknowns)))) {
        flags.add(atBound(parameter));
      }
    }
    // The linear solvers give no errors at all, which says nothing of the data.
    boolean doubtful = !setup.options().linear() && !errors.determinesAll();
    for (int a = 0; doubtful && a < gradients.length; a++) {
      if (errors.isUndetermined(gradients[a])) {
        flags.add(named("undetermined:", setup.results().get(a).name()));
      }
    }
    if (goodness.flat()) {
      flags.add("flat");
    }
    if (goodness.structured()) {
      flags.add("structured");
    }
    return List.copyOf(flags);
  }

  public static String atBound(Parameter parameter) {
    return named("at_bound:", parameter.name());
  }

  /** Whether an unknown has met a neighbour that it may not pass. */
  private boolean isTied(int k, double[] unknowns) {
    for (int[] list : ordered) {
      for (int i = 1; i < list.length; i++) {
        if ((list[i] == k || list[i - 1] == k) && unknowns[list[i]] == unknowns[list[i - 1]]) {
          return true;
        }
      }
    }
    return false;
  }

  private static String named(String kind, String name) {
    return kind.concat(name.replace(' ', '_'));
  }
}
