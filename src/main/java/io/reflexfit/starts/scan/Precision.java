package io.reflexfit.starts.scan;

import io.reflexfit.descent.Solution;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Sums;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How well a fit's curvature pins its unknowns down, for noise of size 1. */
final class Precision {
  /** Keeps the inverse finite where the data determine only a combination of unknowns. */
  private static final double RIDGE = 1e-14;

  private static final double ENTANGLED = 10;

  private final Structure structure;
  private final int[] free;

  /** JᵀJ by free unknown. Only its lower triangle is read. */
  private final Dense curvature;

  /** By index in the whole vector: the length of each column of the Jacobian. */
  private final double[] effects;

  /** How many times its correlations with the others inflate each unknown's variance. */
  private final double[] inflations;

  private final double[] explained;

  private Precision(
      int[] free,
      Structure structure,
      double[] unknowns,
      Dense curvature,
      @Nullable Dense inverse) {
    this.structure = structure;
    this.free = free;
    this.curvature = curvature;
    effects = new double[unknowns.length];
    inflations = new double[unknowns.length];
    for (int i = 0; i < free.length; i++) {
      double squared = curvature.get(i, i);
      effects[free[i]] = Double.isFinite(squared) ? Math.sqrt(squared) : 0;
      inflations[free[i]] = inverse == null ? 0 : squared * inverse.get(i, i);
    }
    if (inverse == null) {
      findInflations();
    }
    explained = explained(unknowns);
  }

  /** From a descent's own curvature, where it gave one. */
  static Precision of(
      Landscape landscape, Structure structure, double[] unknowns, Solution solution) {
    Dense curvature = solution.curvature();
    return curvature == null
        ? at(landscape, structure, unknowns)
        : new Precision(
            landscape.objective().unknowns().free(),
            structure,
            unknowns,
            curvature,
            solution.inverse());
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
    return new Precision(free, structure, unknowns, matrix, null);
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

  private void findInflations() {
    int n = free.length;
    int[] order = Arrays.copyOf(structure.amplitudeList(), n);
    int placed = structure.amplitudeList().length;
    for (int k : free) {
      if (!structure.amplitudes().get(k)) {
        order[placed++] = k;
      }
    }
    double[] matrix = inverted(correlations(order), n);
    for (int i = 0; i < n; i++) {
      inflations[order[i]] = matrix[i * n + i] > 0 ? matrix[i * n + i] : 1 / RIDGE;
    }
  }

  /** For each block, the distance of its amplitudes from 0, in terms of their covariance. */
  private double[] explained(double[] unknowns) {
    int[] all = structure.amplitudeList();
    double[] sums = new double[structure.blocks().size()];
    double[] correlations = correlations(all);
    double[] covariance = null;
    for (int b = 0; b < sums.length; b++) {
      int[] own = structure.amplitudePlaces(b);
      int n = own.length;
      double[] weights = correlations;
      if (n < all.length) {
        covariance = covariance == null ? inverted(correlations.clone(), all.length) : covariance;
        weights = new double[n * n];
        for (int at = 0; at < weights.length; at++) {
          weights[at] = covariance[own[at / n] * all.length + own[at % n]];
        }
        inverted(weights, n);
      }
      sums[b] = n == 0 ? Double.POSITIVE_INFINITY : 0;
      for (int i = 0; i < n; i++) {
        double size = unknowns[all[own[i]]] * effects[all[own[i]]];
        for (int j = 0; j < n; j++) {
          sums[b] += size * weights[i * n + j] * unknowns[all[own[j]]] * effects[all[own[j]]];
        }
      }
    }
    return sums;
  }

  /** Between the columns of these unknowns, row by row. */
  private double[] correlations(int[] indices) {
    int n = indices.length;
    double[] matrix = new double[n * n];
    for (int i = 0; i < n; i++) {
      matrix[i * n + i] = 1 + RIDGE;
      int row = placeOf(indices[i]);
      for (int j = 0; j < i; j++) {
        int column = placeOf(indices[j]);
        double scale = effects[indices[i]] * effects[indices[j]];
        matrix[i * n + j] =
            scale > 0 ? curvature.get(Math.max(row, column), Math.min(row, column)) / scale : 0;
        matrix[j * n + i] = matrix[i * n + j];
      }
    }
    return matrix;
  }

  private int placeOf(int k) {
    return free.length == effects.length ? k : Arrays.binarySearch(free, k);
  }

  /** By Gauss–Jordan steps, in place. */
  private static double[] inverted(double[] matrix, int n) {
    for (int p = 0; p < n; p++) {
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
    return matrix;
  }
}
