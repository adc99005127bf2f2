package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.descent.Descent;
import io.reflexfit.memory.Evolution;
import io.reflexfit.memory.Image;
import io.reflexfit.memory.Nursery;
import io.reflexfit.problem.Objective;
import io.reflexfit.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** A way to search for one observation's solution: the setting {@code method}. */
@Internal
public interface Strategy {
  static Strategy of(Settings settings) {
    return settings.choice("method", List.of("tuned", "published")).equals("tuned")
        ? new TunedStrategy()
        : new PublishedStrategy();
  }

  /** The settings, with whatever this strategy does without turned off. */
  Settings allowed(Settings settings);

  /**
   * The chosen descent, made for a number of free unknowns, on the objective as this strategy poses
   * it.
   */
  Descent descent(IntFunction<Descent> chosen, int size);

  /** Why the observation is not worth a descent, if so. */
  Optional<String> noSignal(Subject subject);

  /** The cost well above which a descent may give up; infinite if it may not. */
  double goal(Subject subject, Objective objective);

  /** Tries starts from the memory until the search is done. Leaves at least one attempt. */
  void explore(Attempts attempts, Ranking ranking);

  /** Whether a converged fit that passed the chi-square test needs no other start to check it. */
  boolean trusts(Objective objective, double[] residuals, double penalty);

  /** Starts in other valleys, to try even when the best fit convinces. */
  List<double[]> rivals(Subject subject, Attempt best, List<double[]> known);

  /**
   * The solution that sets the adaptive weights: the previous observation's, or none, which is
   * empty. That observation is {@code near} if it is a neighbour in time.
   */
  double[] weighing(double[] previous, boolean near);

  /** With no such solution, how many times the weights adapt to the fit's own. */
  int selfWeighings();

  /** How the memory breeds its images between epochs. */
  Evolution evolution(Settings settings, Nursery nursery);

  /** The images that a winning start offers to the memory, beside the solution. */
  List<Image> copied(Start winner);
}
