package io.reflexfit.descent.polytope;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Limits;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.numeric.Dense;
import io.reflexfit.problem.Objective;

/**
 * The paper's processor: evaluates a polytope of one grid step around the point, moves to its best
 * vertex, and stops when the centre beats them all.
 */
final class GridProcessor implements Descent {
  private static final int VERTICES_AT_ONCE = 64;

  private final Polytope polytope;
  private final int maxIterations;
  private final Vertices vertices = new Vertices();

  GridProcessor(Polytope polytope, Limits limits) {
    this.polytope = polytope;
    maxIterations = limits.maxIterations();
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    double[] centre = start.clone();
    objective.clamp(centre);
    double[] best = centre.clone();
    double cost = objective.cost(centre);
    int count = polytope.vertices(centre.length);
    for (int iteration = 1; iteration <= maxIterations; iteration++) {
      double before = cost;
      for (int first = 0; first < count; first += VERTICES_AT_ONCE) {
        int chunk = Math.min(VERTICES_AT_ONCE, count - first);
        place(objective, centre, first, vertices.points(objective, chunk));
        double[] costs = vertices.costs(objective);
        for (int vertex = 0; vertex < chunk; vertex++) {
          if (costs[vertex] < cost) {
            cost = costs[vertex];
            vertices.copy(vertex, best);
          }
        }
      }
      if (cost == before) {
        return new Solution(
            centre,
            cost,
            iteration,
            Double.isFinite(cost) ? StopReason.CENTRE_IS_BEST : StopReason.NOT_FINITE);
      }
      System.arraycopy(best, 0, centre, 0, best.length);
    }
    return new Solution(centre, cost, maxIterations, StopReason.ITERATION_LIMIT);
  }

  private void place(Objective objective, double[] centre, int first, Dense points) {
    for (int k = 0; k < centre.length; k++) {
      double step = objective.step(k);
      for (int vertex = 0; vertex < points.columns(); vertex++) {
        double value = centre[k] + step * polytope.coordinate(centre.length, first + vertex, k);
        points.set(k, vertex, Math.max(objective.lower(k), Math.min(objective.upper(k), value)));
      }
    }
  }
}
