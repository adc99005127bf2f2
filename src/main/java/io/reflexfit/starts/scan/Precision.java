package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Sums;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** How well a fit's curvature pins its unknowns down, for noise of size 1. */
final class Precision {
  /** Keeps the inverse finite where the data determine only a combination of unknowns. */
  private static final double RIDGE = 1e-14;

  private static final double ENTANGLED = 10;

  private final Structure structure;

  /** By index in the whole vector: the length of each column of the Jacobian. */
  private final double[] effects;

  /** How many times its correlations with the others inflate each unknown's variance. */
  private final double[] inflations;

  private final double[] explained;

  private Precision(int[] free, Structure structure, double[] unknowns, Dense curvature) {
    this.structure = structure;
    int n = free.length;
    effects = new double[unknowns.length];
    inflations = new double[unknowns.length];
    for (int i = 0; i < n; i++) {
      double squared = curvature.get(i, i);
      effects[free[i]] = Double.isFinite(squared) ? Math.sqrt(squared) : 0;
    }
    double[] matrix = new double[n * n];
    for (int i = 0; i < n; i++) {
      matrix[i * n + i] = 1 + RIDGE;
      for (int j = 0; j < i; j++) {
        double scale = effects[free[i]] * effects[free[j]];
        matrix[i * n + j] = scale > 0 ? curvature.get(i, j) / scale : 0;
        matrix[j * n + i] = matrix[i * n + j];
      }
    }
    sweep(matrix, free, structure.amplitudes(), true);
    explained = new double[structure.blocks().size()];
    for (int b = 0; b < explained.length; b++) {
      explained[b] = explained(structure.blocks().get(b).amplitudes(), free, matrix, unknowns);
    }
    sweep(matrix, free, structure.amplitudes(), false);
    for (int i = 0; i < n; i++) {
      inflations[free[i]] = matrix[i * n + i] > 0 ? matrix[i * n + i] : 1 / RIDGE;
    }
  }

  /** From a descent's own curvature, where it gave one. */
  static Precision of(
      Landscape landscape, Structure structure, double[] unknowns, @Nullable Dense curvature) {
    return curvature == null
        ? at(landscape, structure, unknowns)
        : new Precision(landscape.objective().unknowns().free(), structure, unknowns, curvature);
  }

  static Precision at(Landscape landscape, Structure structure, double[] unknowns) {
    int[] free = landscape.objective().unknowns().free();
    double[][] effects = landscape.effects(unknowns, landscape.free(), structure.amplitudes());
    Dense matrix = new Dense(free.length, free.length);
    for (int i = 0; i < free.length; i++) {
      for (int j = 0; j <= i; j++) {
        matrix.set(i, j, Sums.dot(effects[free[i]], effects[free[j]]));
      }
    }
    return new Precision(free, structure, unknowns, matrix);
  }

  double effect(int k) {
    return effects[k];
  }

  double inflation(int k) {
    return inflations[k];
  }

  /** Whether other unknowns can mostly make up for this one, as where terms overlap. */
  boolean isEntangled(int k) {
    return inflations[k] > ENTANGLED;
  }

  /** Infinite for an unknown with no effect. */
  double error(int k) {
    return Math.sqrt(inflations[k]) / effects[k];
  }

  /**
   * Of the blocks that hold a shape, the least rise in misfit if one were dropped and the other
   * amplitudes fitted again. It is infinite for a block of the base, which cannot be dropped.
   */
  double leastExplainedWith(int k) {
    double least = Double.POSITIVE_INFINITY;
    for (int b = 0; b < explained.length; b++) {
      least = structure.blocks().get(b).shapes().get(k) ? Math.min(least, explained[b]) : least;
    }
    return least;
  }

  /** The matrix holds the amplitudes' covariance, so this is their distance from 0 in its terms. */
  private double explained(BitSet amplitudes, int[] free, double[] matrix, double[] unknowns) {
    int[] own = Bits.list(amplitudes);
    int n = own.length;
    double[] part = new double[n * n];
    for (int i = 0; i < n; i++) {
      int row = Arrays.binarySearch(free, own[i]) * free.length;
      for (int j = 0; j < n; j++) {
        part[i * n + j] = matrix[row + Arrays.binarySearch(free, own[j])];
      }
    }
    sweep(part, own, amplitudes, true);
    double sum = n == 0 ? Double.POSITIVE_INFINITY : 0;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        sum +=
            unknowns[own[i]]
                * effects[own[i]]
                * part[i * n + j]
                * unknowns[own[j]]
                * effects[own[j]];
      }
    }
    return sum;
  }

  /** Gauss–Jordan steps in place, on the unknowns inside or outside a set. All make the inverse. */
  private static void sweep(double[] matrix, int[] indices, BitSet set, boolean inside) {
    int n = indices.length;
    for (int p = 0; p < n; p++) {
      if (set.get(indices[p]) != inside) {
        continue;
      }
      int pivot = p * n;
      double inverse = 1 / Math.max(RIDGE, matrix[pivot + p]);
      matrix[pivot + p] = 1;
      for (int j = 0; j < n; j++) {
        matrix[pivot + j] *= inverse;
      }
      for (int row = 0; row != matrix.length; row += n) {
        if (row != pivot) {
          double multiple = matrix[row + p];
          matrix[row + p] = 0;
          for (int j = 0; j < n; j++) {
            matrix[row + j] -= multiple * matrix[pivot + j];
          }
        }
      }
    }
  }
}
