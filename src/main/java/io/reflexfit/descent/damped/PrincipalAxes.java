package io.reflexfit.descent.damped;

import io.reflexfit.numeric.Sums;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.svd.SvdImplicitQrDecompose_DDRM;

/**
 * H = JᵀJ = VΣVᵀ for the unknowns that can move, steepest axis first. It comes from the singular
 * values of J, since forming H would lose the flattest axes, which are the valley's floor.
 */
final class PrincipalAxes {
  /** An axis this much flatter than the steepest is rounding error. */
  private static final double FLATTEST = 1e-27;

  private final Linearization linear;
  private final double[] curvatures;

  /** The axes as steps in the unknowns, so with the scale undone. */
  private final double[][] axes;

  PrincipalAxes(Iterate at) {
    linear = at.linear;
    int size = linear.size;
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    double[] units = new double[size];
    Arrays.setAll(
        units, k -> linear.isBlocked(at.objective, at.position.point(), k) ? 0 : 1 / at.scale[k]);
    double[][] triangle = linear.triangle();
    for (int i = 0; i < size; i++) {
      for (int k = i; k < size; k++) {
        matrix.set(i, k, triangle[i][k] * units[k]);
      }
    }
    var svd = new SvdImplicitQrDecompose_DDRM(true, false, true, false);
    DMatrixRMaj values = new DMatrixRMaj(size, size);
    DMatrixRMaj vectors = new DMatrixRMaj(size, size);
    if (size > 0 && svd.decompose(matrix)) {
      svd.getW(values);
      svd.getV(vectors, true);
      SingularOps_DDRM.descendingOrder(null, false, values, vectors, true);
    }
    double[] all =
        IntStream.range(0, size).mapToDouble(i -> values.get(i, i) * values.get(i, i)).toArray();
    curvatures = Arrays.stream(all).filter(value -> value > FLATTEST * all[0]).toArray();
    axes = new double[curvatures.length][size];
    for (int i = 0; i < axes.length; i++) {
      for (int k = 0; k < size; k++) {
        axes[i][k] = vectors.get(i, k) * units[k];
      }
    }
  }

  /** The largest σ, or 0 if no unknown can move. */
  double steepest() {
    return curvatures.length == 0 ? 0 : curvatures[0];
  }

  double flattest() {
    return curvatures.length == 0 ? 0 : curvatures[curvatures.length - 1];
  }

  /** The first step: -(H + μI)⁻¹g. */
  double[] damped(double mu) {
    return step(linear.slope, mu, 0);
  }

  /** The second step: Gauss–Newton for these residuals, along only the axes with σ above μ. */
  double[] downSlopes(double[] residuals, double mu) {
    double[] slope = new double[linear.size];
    Arrays.setAll(slope, k -> Sums.dot(linear.columns[k], residuals));
    return step(slope, 0, mu);
  }

  /** For each axis, the misfit that it can still remove: g²/σ. Axes that are lacking have 0. */
  double[] reserves() {
    double[] reserves = new double[linear.size];
    for (int i = 0; i < axes.length; i++) {
      double along = Sums.dot(axes[i], linear.slope);
      reserves[i] = along * along / curvatures[i];
    }
    return reserves;
  }

  private double[] step(double[] slope, double damping, double steeperThan) {
    double[] step = new double[linear.size];
    for (int i = 0; i < axes.length && curvatures[i] > steeperThan; i++) {
      double along = -Sums.dot(axes[i], slope) / (curvatures[i] + damping);
      for (int k = 0; k < step.length; k++) {
        step[k] += along * axes[i][k];
      }
    }
    return step;
  }
}
