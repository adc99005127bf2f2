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

  private Precision(int[] free, Structure structure, double[] unknowns, double[][] matrix) {
    this.structure = structure;
    effects = new double[unknowns.length];
    inflations = new double[unknowns.length];
    for (int i = 0; i < free.length; i++) {
      effects[free[i]] = Double.isFinite(matrix[i][i]) ? Math.sqrt(matrix[i][i]) : 0;
    }
    for (int i = 0; i < free.length; i++) {
      for (int j = 0; j < free.length; j++) {
        double scale = effects[free[i]] * effects[free[j]];
        matrix[i][j] = i == j ? 1 + RIDGE : scale > 0 ? matrix[i][j] / scale : 0;
      }
    }
    sweep(matrix, free, structure.amplitudes(), true);
    explained = new double[structure.blocks().size()];
    for (int b = 0; b < explained.length; b++) {
      explained[b] = explained(structure.blocks().get(b).amplitudes(), free, matrix, unknowns);
    }
    sweep(matrix, free, structure.amplitudes(), false);
    for (int i = 0; i < free.length; i++) {
      inflations[free[i]] = matrix[i][i] > 0 ? matrix[i][i] : 1 / RIDGE;
    }
  }

  /** From a descent's own curvature, where it gave one. */
  static Precision of(
      Landscape landscape, Structure structure, double[] unknowns, @Nullable Dense curvature) {
    if (curvature == null) {
      return at(landscape, structure, unknowns);
    }
    int[] free = landscape.objective().unknowns().free();
    double[][] matrix = new double[free.length][];
    for (int i = 0; i < free.length; i++) {
      matrix[i] =
          Arrays.copyOfRange(
              curvature.data(), i * curvature.stride(), i * curvature.stride() + free.length);
    }
    return new Precision(free, structure, unknowns, matrix);
  }

  static Precision at(Landscape landscape, Structure structure, double[] unknowns) {
    int[] free = landscape.objective().unknowns().free();
    double[][] effects = landscape.effects(unknowns, landscape.free(), structure.amplitudes());
    double[][] matrix = new double[free.length][free.length];
    for (int i = 0; i < free.length; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = Sums.dot(effects[free[i]], effects[free[j]]);
        matrix[j][i] = matrix[i][j];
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
  private double explained(BitSet amplitudes, int[] free, double[][] matrix, double[] unknowns) {
    int[] own = Bits.list(amplitudes);
    double[][] part = new double[own.length][own.length];
    for (int i = 0; i < own.length; i++) {
      for (int j = 0; j < own.length; j++) {
        part[i][j] = matrix[Arrays.binarySearch(free, own[i])][Arrays.binarySearch(free, own[j])];
      }
    }
    sweep(part, own, amplitudes, true);
    double sum = own.length == 0 ? Double.POSITIVE_INFINITY : 0;
    for (int i = 0; i < own.length; i++) {
      for (int j = 0; j < own.length; j++) {
        sum += unknowns[own[i]] * effects[own[i]] * part[i][j] * unknowns[own[j]] * effects[own[j]];
      }
    }
    return sum;
  }

  /** Gauss–Jordan steps in place, on the unknowns inside or outside a set. All make the inverse. */
  private static void sweep(double[][] matrix, int[] indices, BitSet set, boolean inside) {
    for (int p = 0; p < indices.length; p++) {
      if (set.get(indices[p]) != inside) {
        continue;
      }
      double[] pivot = matrix[p];
      double inverse = 1 / Math.max(RIDGE, pivot[p]);
      pivot[p] = 1;
      for (int j = 0; j < pivot.length; j++) {
        pivot[j] *= inverse;
      }
      for (int i = 0; i < pivot.length; i++) {
        if (i != p) {
          double multiple = matrix[i][p];
          matrix[i][p] = 0;
          Basis.addTo(matrix[i], -multiple, pivot);
        }
      }
    }
  }
}
