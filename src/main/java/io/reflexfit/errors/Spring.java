package io.reflexfit.errors;

import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Loss;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An objective's residuals, then one that pulls a result to a target, and then one for each pair of
 * unknowns that must stay in order.
 */
final class Spring implements Forward.WithJacobian {
  /** A pair whose gap has shrunk to this share of the fit's has met. */
  private static final double MET = 1e-3;

  private record Pair(int lower, int upper, double weight) {}

  private final Objective inner;
  private final Quantity result;
  private final double target;
  private final double weight;
  private final int count;
  private final List<Pair> pairs = new ArrayList<>();

  Spring(Objective inner, Quantity result, double target, double weight) {
    this.inner = inner;
    this.result = result;
    this.target = target;
    this.weight = weight;
    count = inner.residualCount();
  }

  /**
   * A pair that is out of order by its own size in {@code fit} gets the residual {@code stiffness}.
   */
  Spring keeping(List<int[]> ordered, double[] fit, double stiffness) {
    for (int[] list : ordered) {
      for (int i = 1; i < list.length; i++) {
        double size = Math.abs(fit[list[i - 1]]) + Math.abs(fit[list[i]]);
        pairs.add(new Pair(list[i - 1], list[i], stiffness / (size > 0 ? size : 1)));
      }
    }
    return this;
  }

  /** Whether two unknowns that must stay in order have met, on the way from a fit. */
  static boolean touches(List<int[]> ordered, double[] unknowns, double[] fit) {
    return ordered.stream()
        .anyMatch(
            list ->
                IntStream.range(1, list.length)
                    .anyMatch(
                        i ->
                            unknowns[list[i]] - unknowns[list[i - 1]]
                                <= MET * (fit[list[i]] - fit[list[i - 1]])));
  }

  Objective objective(double[] start) {
    double[] zeros = new double[count + 1 + pairs.size()];
    return new Objective(
        inner.unknowns(),
        Observation.of(inner.observation().id(), zeros, zeros),
        this,
        inner.whole(start),
        Penalty.none(),
        Loss.SQUARED);
  }

  @Override
  public void predict(double[] unknowns, double[] residuals) {
    inner.residuals(inner.point(unknowns), residuals);
    residuals[count] = weight * (result.evaluate(unknowns, new double[unknowns.length]) - target);
    for (int j = 0; j < pairs.size(); j++) {
      Pair pair = pairs.get(j);
      residuals[count + 1 + j] =
          pair.weight() * Math.max(0, unknowns[pair.lower()] - unknowns[pair.upper()]);
    }
  }

  @Override
  public void jacobian(double[] unknowns, double[][] columns) {
    double[][] free =
        IntStream.of(inner.unknowns().free()).mapToObj(k -> columns[k]).toArray(double[][]::new);
    inner.jacobian(inner.point(unknowns), free);
    double[] gradient = new double[unknowns.length];
    result.evaluate(unknowns, gradient);
    for (int k = 0; k < unknowns.length; k++) {
      columns[k][count] = weight * gradient[k];
      Arrays.fill(columns[k], count + 1, columns[k].length, 0);
    }
    for (int j = 0; j < pairs.size(); j++) {
      Pair pair = pairs.get(j);
      if (unknowns[pair.lower()] > unknowns[pair.upper()]) {
        columns[pair.lower()][count + 1 + j] = pair.weight();
        columns[pair.upper()][count + 1 + j] = -pair.weight();
      }
    }
  }
}
