package io.reflexfit.reproduce;

import io.reflexfit.descent.Solution;
import io.reflexfit.problem.Objective;
import io.reflexfit.search.Descents;
import io.reflexfit.settings.Settings;
import java.util.Random;

/**
 * The simplex paper's figure 1: the simplex against the orthoplex as the size grows. The problem is
 * a round bowl, where the path's geometry, on which the paper argues, is all that matters.
 */
final class Polytopes {
  private static final int[] SIZES = {2, 5, 10, 20, 50};
  private static final int STARTS = 20;
  private static final double REACH_IN_STEPS = 50;

  /** The paper's ratio of the two paths in the plane, which it raises to the power n − 1. */
  private static final double PUBLISHED_PATH_RATIO = 0.9484;

  private Polytopes() {}

  static void run(Comparison table) {
    for (int size : SIZES) {
      String problem = "bowl of " + size + " parameters";
      Comparison.Run simplex = table.run(Paper.SIMPLEX, problem, "simplex-published");
      double bySimplex = descend(simplex, "simplex-published", size);
      double byOrthoplex =
          descend(table.run(Paper.SIMPLEX, problem, "orthoplex"), "orthoplex", size);
      double published = 2.0 * size / ((size + 1) * Math.pow(PUBLISHED_PATH_RATIO, size - 1));
      simplex.add("times_fewer_evaluations", published, byOrthoplex / bySimplex);
    }
  }

  /** Adds the means over the starts, and returns that of the evaluations. */
  private static double descend(Comparison.Run run, String method, int size) {
    Settings settings = Problems.settings("max-iterations = 1000000").with("descent", method);
    Random random = new Random(size);
    double evaluations = 0;
    double distance = 0;
    for (int trial = 0; trial < STARTS; trial++) {
      double[] start = random.doubles(size, -REACH_IN_STEPS, REACH_IN_STEPS).toArray();
      Objective bowl =
          Problems.sumOfSquares(
              (x, residuals) -> System.arraycopy(x, 0, residuals, 0, size), size, start);
      Solution solution = Descents.of(settings, size).minimize(bowl, start);
      evaluations += (double) bowl.evaluations() / STARTS;
      distance += Math.sqrt(solution.cost()) / STARTS;
    }
    run.add("evaluations", evaluations);
    run.add("final_distance_steps", distance);
    return evaluations;
  }
}
