package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.descent.Solution;
import io.reflexfit.numeric.Cholesky;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Objective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.jspecify.annotations.Nullable;

/**
 * The inverse of the objective's curvature at a solution, over the free unknowns.
 *
 * @param curvature JᵀJ, penalties included
 * @param inverse its inverse on the directions that are determined
 * @param undetermined the other directions, as unit vectors in units of {@code sizes}
 * @param sizes one over the length of each column of J
 */
@Internal
public record Covariance(
    Dense curvature, Dense inverse, List<double[]> undetermined, double[] sizes) {
  /** Above this pivot share, the normal equations keep enough digits for an error bar. */
  private static final double SOUND_PIVOT = 1e-8;

  private static final double EXACT_RANK_LIMIT = 1e-12;
  private static final double DIFFERENCED_RANK_LIMIT = 1e-8;
  private static final double NEGLIGIBLE_OVERLAP = 1e-6;
  private static final double[] NO_SIZES = {};

  /** A change in the curve of this share of the data is well above rounding. */
  private static final double VISIBLE_SHARE = 1e-10;

  /** The variance of one free unknown; NaN if it is undetermined. */
  public static double varianceOf(int k, Objective objective, Solution solution, Cholesky scratch) {
    Dense known = knownCurvature(objective, solution);
    if (known != null && factorsSoundly(known, scratch)) {
      return scratch.inverseDiagonal(k);
    }
    Covariance whole = of(objective, solution, scratch);
    double[] axis = new double[objective.size()];
    axis[k] = 1;
    return whole.determines(axis) ? whole.inverse().get(k, k) : Double.NaN;
  }

  public static Covariance of(Objective objective, Solution solution, Cholesky scratch) {
    Dense known = knownCurvature(objective, solution);
    if (known != null && solution.inverse() != null) {
      return new Covariance(known, solution.inverse(), List.of(), NO_SIZES);
    }
    Covariance quick = known == null ? null : byCholesky(known, scratch);
    if (quick != null) {
      return quick;
    }
    int n = objective.size();
    double[][] columns = new double[n][objective.residualCount()];
    objective.jacobian(solution.point(), columns);
    double signal = Math.sqrt(objective.dataSquares());
    boolean[] usable = new boolean[n];
    for (int k = 0; k < n; k++) {
      usable[k] = hasEffect(objective, solution.point(), k, columns[k], signal);
    }
    objective.toInformation(solution.point(), new double[objective.pointCount()], columns);
    Dense jacobian = new Dense(objective.residualCount(), n);
    for (int k = 0; k < n; k++) {
      for (int i = 0; usable[k] && i < jacobian.rows(); i++) {
        jacobian.set(i, k, columns[k][i]);
      }
    }
    Dense curvature = new Dense(0, 0);
    Kernels.FASTEST.gram(jacobian, curvature);
    quick = byCholesky(curvature, scratch);
    return quick != null
        ? quick
        : bySingularValues(
            jacobian,
            curvature,
            objective.hasExactJacobian() ? EXACT_RANK_LIMIT : DIFFERENCED_RANK_LIMIT);
  }

  /** A descent's curvature of a deviance is not the information. */
  private static @Nullable Dense knownCurvature(Objective objective, Solution solution) {
    return objective.deviance().isPresent() ? null : solution.curvature();
  }

  /**
   * Whether a column of J is more than rounding. The rate of a decay whose height fits to 1e-17 has
   * a column too, and with exact data would get a tiny error from it. So a faint column must show
   * that the move which it says would be visible is so.
   */
  private static boolean hasEffect(
      Objective objective, double[] point, int k, double[] column, double signal) {
    double length = Math.sqrt(Sums.squares(column));
    if (!(length > 0 && Double.isFinite(length))) {
      return false;
    }
    double visible = VISIBLE_SHARE * signal;
    if (length * Math.max(Math.abs(point[k]), objective.typical(k)) >= visible) {
      return true;
    }
    double move = (point[k] + visible / length <= objective.upper(k) ? 1 : -1) * visible / length;
    double[] moved = point.clone();
    moved[k] += move;
    objective.clamp(moved);
    double[] before = new double[column.length];
    double[] miss = new double[column.length];
    objective.residuals(point, before);
    objective.residuals(moved, miss);
    Arrays.setAll(miss, i -> miss[i] - before[i] - move * column[i]);
    return Math.sqrt(Sums.squares(miss)) < visible / 2;
  }

  private static @Nullable Covariance byCholesky(Dense curvature, Cholesky cholesky) {
    return factorsSoundly(curvature, cholesky)
        ? new Covariance(curvature, cholesky.inverse(), List.of(), NO_SIZES)
        : null;
  }

  private static boolean factorsSoundly(Dense curvature, Cholesky cholesky) {
    cholesky.matrix(curvature.rows()).copyFrom(curvature);
    return cholesky.factor() && cholesky.leastPivotShare() > SOUND_PIVOT;
  }

  private static Covariance bySingularValues(Dense jacobian, Dense curvature, double rankLimit) {
    int n = jacobian.columns();
    double[] sizes = new double[n];
    DMatrixRMaj scaled = new DMatrixRMaj(Math.max(n, jacobian.rows()), n);
    for (int k = 0; k < n; k++) {
      double length = Math.sqrt(curvature.get(k, k));
      boolean usable = length > 0 && Double.isFinite(length);
      sizes[k] = usable ? 1 / length : 1;
      for (int i = 0; usable && i < jacobian.rows(); i++) {
        scaled.set(i, k, jacobian.get(i, k) * sizes[k]);
      }
    }
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(scaled.numRows, n, false, true, true);
    boolean decomposed = svd.decompose(scaled);
    DMatrixRMaj axes = svd.getV(null, true);
    Dense roots = new Dense(n, n);
    List<double[]> undetermined = new ArrayList<>();
    for (int axis = 0; axis < n; axis++) {
      double value = svd.getSingularValues()[axis];
      double[] direction = new double[n];
      for (int k = 0; k < n; k++) {
        direction[k] = axes.get(axis, k);
        roots.set(axis, k, value > rankLimit ? direction[k] * sizes[k] / value : 0);
      }
      if (!decomposed || !(value > rankLimit)) {
        undetermined.add(direction);
      }
    }
    Dense inverse = new Dense(0, 0);
    Kernels.FASTEST.gram(roots, inverse);
    return new Covariance(curvature, inverse, undetermined, sizes);
  }

  /** Whether the data and priors determine a quantity with this gradient by the free unknowns. */
  public boolean determines(double[] gradient) {
    for (double[] direction : undetermined) {
      double overlap = 0;
      double squaredLength = 0;
      for (int k = 0; k < gradient.length; k++) {
        overlap += gradient[k] * sizes[k] * direction[k];
        squaredLength += gradient[k] * sizes[k] * gradient[k] * sizes[k];
      }
      if (!(Math.abs(overlap) <= NEGLIGIBLE_OVERLAP * Math.sqrt(squaredLength))) {
        return false;
      }
    }
    return true;
  }

  /** The bilinear form of two gradients with a symmetric matrix. */
  public static double form(double[] left, Dense matrix, double[] right) {
    if (right.length < Dense.PADDING) {
      double sum = 0;
      for (int k = 0; k < right.length; k++) {
        sum += left[k] == 0 ? 0 : left[k] * matrix.rowTimes(k, right);
      }
      return sum;
    }
    double[] product = new double[matrix.stride()];
    Kernels.FASTEST.addRows(matrix, 0, matrix.rows(), left, 0, 0, product, 0);
    double sum = 0;
    for (int k = 0; k < right.length; k++) {
      sum += product[k] * right[k];
    }
    return sum;
  }
}
