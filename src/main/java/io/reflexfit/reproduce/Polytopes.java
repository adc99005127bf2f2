package io.reflexfit.reproduce;

import io.reflexfit.descent.Solution;
import io.reflexfit.problem.Objective;
import io.reflexfit.search.Descents;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.Random;

/**
 * The simplex paper's figure 1: the simplex against the orthoplex as the size grows. The problem is
 * a round bowl, where the path's geometry, on which the paper argues, is all that matters.
 */
final class Polytopes {
  private static final int[] SIZES = {2, 5, 10, 20, 50};
  private static final int STARTS = 20;
  private static final double REACH_IN_STEPS = 50;
  private static final double TILT = 0.7;

  /** The paper's ratio of the two paths in the plane, which it raises to the power n − 1. */
  private static final double PUBLISHED_PATH_RATIO = 0.9484;

  private Polytopes() {}

  /** The round bowl, and the same with one assumption changed. */
  private enum Bowl {
    ROUND("bowl"),
    /** Every parameter as far off as any, which is the orthoplex's worst case. */
    DIAGONAL("bowl from its diagonal"),
    /** With axes that are not the parameters', so that the parameters must move together. */
    TILTED("tilted bowl");

    private final String label;

    Bowl(String label) {
      this.label = label;
    }

    double[] start(int size, Random random) {
      double[] start = random.doubles(size, -REACH_IN_STEPS, REACH_IN_STEPS).toArray();
      return this == DIAGONAL
          ? Arrays.stream(start).map(x -> Math.copySign(REACH_IN_STEPS, x)).toArray()
          : start;
    }

    void residuals(double[] x, double[] residuals) {
      Arrays.setAll(residuals, k -> this == TILTED ? x[k] - TILT * x[(k + 1) % x.length] : x[k]);
    }
  }

  static void run(Comparison table) {
    for (int size : SIZES) {
      compare(table, Bowl.ROUND, size);
    }
    compare(table, Bowl.DIAGONAL, SIZES[SIZES.length - 1]);
    compare(table, Bowl.TILTED, SIZES[SIZES.length - 1]);
  }

  private static void compare(Comparison table, Bowl bowl, int size) {
    String problem = bowl.label + " of " + size + " parameters";
    Comparison.Run simplex = table.run(Paper.SIMPLEX, problem, "simplex-published");
    double bySimplex = descend(simplex, "simplex-published", bowl, size);
    double byOrthoplex =
        descend(table.run(Paper.SIMPLEX, problem, "orthoplex"), "orthoplex", bowl, size);
    double published = 2.0 * size / ((size + 1) * Math.pow(PUBLISHED_PATH_RATIO, size - 1));
    simplex.add("times_fewer_evaluations", published, byOrthoplex / bySimplex);
  }

  /** Adds the means over the starts, and returns that of the evaluations. */
  private static double descend(Comparison.Run run, String method, Bowl bowl, int size) {
    Settings settings = Problems.settings("max-iterations = 1000000").with("descent", method);
    Random random = new Random(size);
    double evaluations = 0;
    double distance = 0;
    for (int trial = 0; trial < STARTS; trial++) {
      double[] start = bowl.start(size, random);
      Objective objective = Problems.sumOfSquares(bowl::residuals, size, start);
      Solution solution = Descents.of(settings, size).minimize(objective, start);
      evaluations += (double) objective.evaluations() / STARTS;
      distance += Problems.distance(solution.point(), new double[size]) / STARTS;
    }
    run.add("evaluations", evaluations);
    run.add("final_distance_steps", distance);
    return evaluations;
  }
}
