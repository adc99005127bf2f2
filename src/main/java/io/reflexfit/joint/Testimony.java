package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Apparatus;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What one fit says of its instrument's constants, once its own unknowns are eliminated: a term of
 * the same Schur complement that shared parameters are solved by.
 *
 * @param curvature row by row, in units of chi-square; zeros if the fit has no say
 * @param misfit its reduced chi-square
 */
@Internal
public record Testimony(double[] gradient, double[] curvature, double misfit) {
  private static final double MOSTLY_PRIOR = 0.85;

  /** The constants after one Gauss–Newton step, and their standard errors. */
  @Internal
  public record Step(double[] values, double[] errors) {}

  /** A fit that is worse than its noise allows counts for that much less. */
  public static Testimony of(Member.Slopes slopes, double misfit) {
    Schur.eliminate(slopes);
    double[][] shared = slopes.shared();
    Testimony said = silent(shared.length, misfit);
    double weight = 1 / Math.max(1, misfit);
    for (int a = 0; a < shared.length; a++) {
      said.gradient[a] = weight * Sums.dot(shared[a], slopes.residuals());
      for (int b = 0; b < shared.length; b++) {
        said.curvature[a * shared.length + b] = weight * Sums.dot(shared[a], shared[b]);
      }
    }
    return Double.isFinite(Sums.squares(said.gradient)) ? said : silent(shared.length, misfit);
  }

  public static Testimony silent(int constants, double misfit) {
    return new Testimony(new double[constants], new double[constants * constants], misfit);
  }

  double information(int constant) {
    return curvature[constant * gradient.length + constant];
  }

  /**
   * Moves the {@code free} constants from where these were taken, within their bounds. Each has its
   * spread as a prior about the stated value. One that the fits hardly narrow has an infinite
   * error.
   */
  public static Step step(
      List<Testimony> all, List<Apparatus.Constant> constants, double[] at, boolean[] free) {
    int n = at.length;
    DMatrixRMaj curvature = new DMatrixRMaj(n, n);
    double[] downhill = new double[n];
    for (Testimony one : all) {
      CommonOps_DDRM.addEquals(curvature, DMatrixRMaj.wrap(n, n, one.curvature));
      Arrays.setAll(downhill, a -> downhill[a] - one.gradient[a]);
    }
    boolean[] told = new boolean[n];
    boolean[] moves = new boolean[n];
    for (int a = 0; a < n; a++) {
      told[a] = free[a] && curvature.get(a, a) > 0;
      moves[a] = told[a];
      if (told[a]) {
        double spread = constants.get(a).shape().orElseThrow().spread();
        curvature.add(a, a, 1 / (spread * spread));
        downhill[a] -= (at[a] - constants.get(a).stated()) / (spread * spread);
      }
    }
    DMatrixRMaj covariance = inverse(curvature, told);
    double[] errors = new double[n];
    Arrays.setAll(
        errors, a -> told[a] ? Math.sqrt(covariance.get(a, a)) : Double.POSITIVE_INFINITY);
    for (int a = 0; a < n; a++) {
      boolean mostlyPrior =
          told[a] && errors[a] > MOSTLY_PRIOR * constants.get(a).shape().orElseThrow().spread();
      errors[a] = mostlyPrior ? Double.POSITIVE_INFINITY : errors[a];
    }
    return new Step(bounded(curvature, downhill, constants, at, moves), errors);
  }

  /** A constant that would pass a bound stops there. */
  private static double[] bounded(
      DMatrixRMaj curvature,
      double[] downhill,
      List<Apparatus.Constant> constants,
      double[] at,
      boolean[] moves) {
    double[] values = at.clone();
    for (boolean stopped = true; stopped; ) {
      stopped = false;
      double[] step = Symmetric.times(inverse(curvature, moves), downhill);
      for (int a = 0; a < at.length && !stopped; a++) {
        if (moves[a]) {
          Apparatus.Shape shape = constants.get(a).shape().orElseThrow();
          values[a] = Math.max(shape.min(), Math.min(shape.max(), at[a] + step[a]));
          stopped = values[a] != at[a] + step[a];
          moves[a] = !stopped;
          for (int b = 0; stopped && b < at.length; b++) {
            downhill[b] -= curvature.get(b, a) * (values[a] - at[a]);
          }
        }
      }
    }
    return values;
  }

  private static DMatrixRMaj inverse(DMatrixRMaj curvature, boolean[] kept) {
    DMatrixRMaj part = CommonOps_DDRM.identity(kept.length);
    for (int a = 0; a < kept.length; a++) {
      for (int b = 0; b < kept.length; b++) {
        if (kept[a] && kept[b]) {
          part.set(a, b, curvature.get(a, b));
        }
      }
    }
    return Symmetric.inverse(part);
  }
}
