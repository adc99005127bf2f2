package io.reflexfit.numeric;

import io.reflexfit.Internal;

/**
 * The factor U of a small symmetric matrix UᵀU, reusable without allocation. A radar profile needs
 * a dozen of these, so it is built from vector row operations rather than taken from EJML.
 */
@Internal
public final class Cholesky {
  private final Dense upper = new Dense(0, 0);
  private final Dense lower = new Dense(0, 0);
  private double[] factors = new double[0];
  private double leastPivotShare;

  /**
   * A square matrix for the caller to fill, at least on and above its diagonal, and then factor.
   */
  public Dense matrix(int size) {
    upper.resize(size, size);
    if (factors.length < size) {
      factors = new double[size];
    }
    return upper;
  }

  /** Factors {@link #matrix} in place. Returns false if it is not positive definite. */
  public boolean factor() {
    int n = upper.rows();
    double[] data = upper.data();
    leastPivotShare = 1;
    for (int j = 0, at = 0; j < n; j++, at += upper.stride()) {
      double diagonal = data[at + j];
      for (int i = 0; i < j; i++) {
        factors[i] = -upper.get(i, j);
      }
      Kernels.FASTEST.addRows(upper, j, factors, j, data, at);
      if (!(data[at + j] > 0 && data[at + j] < Double.POSITIVE_INFINITY)) {
        return false;
      }
      leastPivotShare = Math.min(leastPivotShare, data[at + j] / diagonal);
      double scale = 1 / Math.sqrt(data[at + j]);
      for (int k = j; k < n; k++) {
        data[at + k] *= scale;
      }
    }
    return true;
  }

  /** The least share of a diagonal entry that earlier columns left: near 0 if nearly singular. */
  public double leastPivotShare() {
    return leastPivotShare;
  }

  /** Replaces a right-hand side by the solution. */
  public void solve(double[] vector) {
    int n = upper.rows();
    int stride = upper.stride();
    double[] data = upper.data();
    for (int i = 0; i < n; i++) {
      double value = vector[i] / data[i * stride + i];
      vector[i] = value;
      for (int k = i + 1; k < n; k++) {
        vector[k] -= value * data[i * stride + k];
      }
    }
    for (int i = n - 1; i >= 0; i--) {
      double value = vector[i] / data[i * stride + i];
      vector[i] = value;
      for (int k = 0; k < i; k++) {
        vector[k] -= value * data[k * stride + i];
      }
    }
  }

  /** One diagonal entry of the inverse, at a small share of the whole inverse's cost. */
  public double inverseDiagonal(int k) {
    double[] column = new double[upper.rows()];
    column[k] = 1;
    solve(column);
    return column[k];
  }

  /** The inverse of the matrix that was factored. */
  public Dense inverse() {
    int n = upper.rows();
    lower.resize(n, n);
    lower.clear();
    for (int j = 0; j < n; j++) {
      double scale = 1 / upper.get(j, j);
      for (int i = 0; i < j; i++) {
        factors[i] = -upper.get(i, j) * scale;
      }
      Kernels.FASTEST.addRows(lower, j, factors, 0, lower.data(), j * lower.stride());
      lower.set(j, j, scale);
    }
    Dense inverse = new Dense(0, 0);
    Kernels.FASTEST.gram(lower, inverse);
    return inverse;
  }
}
