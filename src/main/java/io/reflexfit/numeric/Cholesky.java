package io.reflexfit.numeric;

import io.reflexfit.Internal;

/**
 * The factor U of a small symmetric matrix UᵀU, reusable without allocation. A radar profile needs
 * a dozen of these, so it is built from vector row operations rather than taken from EJML.
 */
@Internal
public final class Cholesky {
  private final Dense upper = new Dense(0, 0);

  private double[] factors = new double[0];

  /** One over each entry of the diagonal. */
  private double[] reciprocals = new double[0];

  private double leastPivotShare;

  /**
   * A square matrix for the caller to fill, at least on and above its diagonal, and then factor.
   */
  public Dense matrix(int size) {
    upper.resize(size, size);
    if (factors.length < size) {
      factors = new double[size];
      reciprocals = new double[size];
    }
    return upper;
  }

  /** Factors {@link #matrix} in place. Returns false if it is not positive definite. */
  public boolean factor() {
    leastPivotShare = 1;
    for (int j = 0; j < upper.rows(); j++) {
      double diagonal = upper.get(j, j);
      double pivot = Kernels.FASTEST.eliminate(upper, j);
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return false;
      }
      leastPivotShare = Math.min(leastPivotShare, pivot / diagonal);
      reciprocals[j] = 1 / Math.sqrt(pivot);
    }
    return true;
  }

  /** The least share of a diagonal entry that earlier columns left: near 0 if nearly singular. */
  public double leastPivotShare() {
    return leastPivotShare;
  }

  /** Replaces a right-hand side by the solution. */
  public void solve(double[] vector) {
    solveTransposed(vector, 0);
    int n = upper.rows();
    double[] data = upper.data();
    for (int i = n - 1; i >= 0; i--) {
      int row = i * upper.stride();
      // From the far end, so that only the last product waits for the row before.
      double even = vector[i];
      double odd = 0;
      int k = n - 1;
      for (; k > i + 1; k -= 2) {
        odd -= data[row + k] * vector[k];
        even -= data[row + k - 1] * vector[k - 1];
      }
      odd -= k > i ? data[row + k] * vector[k] : 0;
      vector[i] = (even + odd) * reciprocals[i];
    }
  }

  /** Solves Uᵀx = b in place, where b is 0 before {@code first}. Two rows go in one pass. */
  private void solveTransposed(double[] vector, int first) {
    int n = upper.rows();
    int stride = upper.stride();
    double[] data = upper.data();
    for (int i = first; i < n; i += 2) {
      int row = i * stride;
      double value = vector[i] * reciprocals[i];
      vector[i] = value;
      if (i + 1 < n) {
        double next = (vector[i + 1] - value * data[row + i + 1]) * reciprocals[i + 1];
        vector[i + 1] = next;
        for (int k = i + 2; k < n; k++) {
          vector[k] -= value * data[row + k] + next * data[row + stride + k];
        }
      }
    }
  }

  /** One diagonal entry of the inverse, at a small share of the whole inverse's cost. */
  public double inverseDiagonal(int k) {
    double[] column = new double[upper.rows()];
    column[k] = 1;
    solveTransposed(column, k);
    return Sums.squares(column);
  }

  /** The inverse of the matrix that was factored. */
  public Dense inverse() {
    int n = upper.rows();
    Dense inverse = new Dense(n, n);
    // U C is triangular, so each row of C follows from those below it (Takahashi's recurrence).
    for (int i = n - 1; i >= 0; i--) {
      for (int k = i + 1; k < n; k++) {
        factors[k] = -upper.get(i, k) * reciprocals[i];
      }
      Kernels.FASTEST.addRows(
          inverse, i + 1, n, factors, 0, i, inverse.data(), i * inverse.stride());
      double diagonal = reciprocals[i] * reciprocals[i];
      for (int k = i + 1; k < n; k++) {
        double entry = inverse.get(i, k);
        diagonal += factors[k] * entry;
        inverse.set(k, i, entry);
      }
      inverse.set(i, i, diagonal);
    }
    return inverse;
  }
}
