package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Unknowns;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * One fit's residuals and their slopes. The rows are the points, then the priors.
 *
 * @param own a column for each unknown that is the fit's alone, and free to move
 * @param common a column for each value that other fits also speak of
 */
@Internal
public record Linearisation(double[] residuals, double[][] own, double[][] common) {
  /** A column with less than this share of its length left is a blend of those before it. */
  private static final double INDEPENDENT = 1e-10;

  /**
   * The slopes at a whole vector of unknowns, which the indices refer to. They are NaN where the
   * model fails.
   */
  public static Linearisation at(
      Objective objective, double[] unknowns, IntPredicate isOwn, int... common) {
    double[] point = objective.point(unknowns);
    double[] residuals = new double[objective.residualCount()];
    double[][] columns = new double[objective.size()][residuals.length];
    try {
      objective.residuals(point, residuals);
      objective.jacobian(point, columns);
      objective.toInformation(point, residuals, columns);
    } catch (ModelFailure e) {
      Arrays.fill(residuals, Double.NaN);
      Stream.of(columns).forEach(column -> Arrays.fill(column, Double.NaN));
    }
    int[] free = objective.unknowns().free();
    return new Linearisation(
        residuals,
        Arrays.stream(free)
            .filter(isOwn)
            .mapToObj(k -> columns[Arrays.binarySearch(free, k)])
            .toArray(double[][]::new),
        Arrays.stream(common)
            .mapToObj(k -> columns[Arrays.binarySearch(free, k)])
            .toArray(double[][]::new));
  }

  /** The unknowns that are free, and not held by a bound at these values. */
  public static IntPredicate movable(Unknowns layout, double[] values) {
    return k ->
        !layout.get(k).isFixed()
            && values[k] > layout.get(k).min()
            && values[k] < layout.get(k).max();
  }

  /** The same, with these as the common values' columns. */
  public Linearisation withCommon(double[][] columns) {
    return new Linearisation(residuals, own, columns);
  }

  /** Projects the own columns out of the rest and the residuals, in place. Returns their rank. */
  int eliminate() {
    double[] lengths = Stream.of(own).mapToDouble(Sums::squares).toArray();
    int rank = 0;
    for (int k = 0; k < own.length; k++) {
      double left = Sums.squares(own[k]);
      if (left > INDEPENDENT * INDEPENDENT * lengths[k] && Double.isFinite(left)) {
        rank++;
        for (int later = k + 1; later < own.length; later++) {
          remove(own[k], left, own[later]);
        }
        remove(own[k], left, residuals);
        for (double[] column : common) {
          remove(own[k], left, column);
        }
      }
    }
    return rank;
  }

  boolean isFinite() {
    return Double.isFinite(Sums.squares(residuals))
        && Stream.of(common).allMatch(column -> Double.isFinite(Sums.squares(column)));
  }

  private static void remove(double[] axis, double squaredLength, double[] column) {
    double share = Sums.dot(axis, column, axis.length) / squaredLength;
    for (int i = 0; i < axis.length; i++) {
      column[i] -= share * axis[i];
    }
  }
}
