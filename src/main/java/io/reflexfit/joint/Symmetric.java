package io.reflexfit.joint;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** The few things that joint problems do with small positive definite matrices. */
final class Symmetric {
  private Symmetric() {}

  /** Where rounding has cost the matrix its definiteness, its diagonal is raised a little. */
  static DMatrixRMaj inverse(DMatrixRMaj matrix) {
    DMatrixRMaj raised = matrix.copy();
    DMatrixRMaj inverse = new DMatrixRMaj(matrix.numRows, matrix.numRows);
    for (double share = 1e-14;
        share < 1 && !CommonOps_DDRM.invertSPD(raised, inverse);
        share *= 100) {
      for (int k = 0; k < matrix.numRows; k++) {
        raised.set(k, k, Math.abs(matrix.get(k, k)) * (1 + share) + Double.MIN_NORMAL);
      }
    }
    return inverse;
  }

  /** The upper triangle U whose UᵀU is the matrix; empty if it is not positive definite. */
  static Optional<DMatrixRMaj> root(DMatrixRMaj matrix) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky =
        DecompositionFactory_DDRM.chol(matrix.numRows, false);
    boolean finite = Arrays.stream(matrix.data).allMatch(Double::isFinite);
    return finite && cholesky.decompose(matrix.copy())
        ? Optional.of(cholesky.getT(null))
        : Optional.empty();
  }

  static double[] times(DMatrixRMaj matrix, double[] vector) {
    double[] product = new double[matrix.numRows];
    for (int row = 0; row < product.length; row++) {
      for (int k = 0; k < vector.length; k++) {
        product[row] += matrix.unsafe_get(row, k) * vector[k];
      }
    }
    return product;
  }

  /** One matrix plus a multiple of another. */
  static DMatrixRMaj plus(DMatrixRMaj one, double factor, DMatrixRMaj other) {
    return CommonOps_DDRM.add(one, factor, other, null);
  }
}
