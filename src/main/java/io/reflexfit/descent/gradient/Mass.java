package io.reflexfit.descent.gradient;

import io.reflexfit.descent.Vectors;
import io.reflexfit.numeric.Sums;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/**
 * The heavy ball's mass μ. As a matrix like the curvature, it gives every direction about the same
 * period, so that the steep ones do not force a time step too short for the flat ones.
 */
final class Mass {
  private final double @Nullable [][] matrix;
  private final LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(0);
  private int[] factored = {};
  private boolean definite;

  /** A null matrix is the identity. */
  Mass(double @Nullable [][] matrix) {
    this.matrix = matrix;
  }

  /** Twice the kinetic energy at this velocity. */
  double energy(double[] velocity) {
    return matrix == null ? Sums.dot(velocity, velocity) : Vectors.form(velocity, matrix);
  }

  /** μ⁻¹ times a force, when only the unknowns listed in {@code free} can move. */
  double[] acceleration(double[] force, int[] free) {
    double[] part = IntStream.of(free).mapToDouble(k -> force[k]).toArray();
    if (matrix != null && free.length > 0 && factor(matrix, free)) {
      DMatrixRMaj solved = new DMatrixRMaj(free.length, 1);
      solver.solve(new DMatrixRMaj(part), solved);
      part = solved.data;
    }
    double[] acceleration = new double[force.length];
    for (int a = 0; a < free.length; a++) {
      acceleration[free[a]] = part[a];
    }
    return acceleration;
  }

  private boolean factor(double[][] whole, int[] free) {
    if (!Arrays.equals(free, factored)) {
      DMatrixRMaj part = new DMatrixRMaj(free.length, free.length);
      Arrays.setAll(part.data, i -> whole[free[i / free.length]][free[i % free.length]]);
      definite = solver.setA(part);
      factored = free;
    }
    return definite;
  }
}
