package io.reflexfit.descent.lanes;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.SideBySide;
import java.util.Arrays;
import java.util.List;

/** The observations that are in the lanes, and their normal equations at given unknowns. */
final class LaneCurves {
  private final SideBySide model;
  private final List<String> names;
  private final int size;

  /** By lane: its own points, and the rows that hold those or harmless padding. */
  private final int[] points = new int[WIDTH];

  private final int[] filled = new int[WIDTH];
  private final boolean[] weighted = new boolean[WIDTH];
  private final double[][] columns;
  private final double[][] parts;
  private double[] weights = {};
  private double[] offsets = {};

  LaneCurves(SideBySide model, List<String> columnNames, int free) {
    this.model = model;
    names = columnNames;
    size = free + 1;
    columns = new double[names.size()][0];
    parts = new double[size][0];
  }

  void put(int lane, Objective objective) {
    int count = objective.pointCount();
    makeRoom(count * WIDTH);
    for (int j = 0; j < columns.length; j++) {
      scatter(objective.observation().column(names.get(j)), lane, columns[j]);
    }
    scatter(objective.whitening().weights(), lane, weights);
    scatter(objective.whitening().offsets(), lane, offsets);
    points[lane] = count;
    filled[lane] = count;
    weighted[lane] = objective.observation().sigma().isPresent();
  }

  void remove(int lane) {
    points[lane] = 0;
  }

  /** Writes the upper triangle of [J r]ᵀ[J r], as {@link LaneKernels#sweep} takes it. */
  void sums(double[][] unknowns, LaneKernels kernels, double[] sums) {
    int rows = 0;
    for (int count : points) {
      rows = Math.max(rows, count);
    }
    boolean weighs = false;
    for (int lane = 0; lane < WIDTH; lane++) {
      if (points[lane] > 0) {
        pad(lane, rows);
        weighs |= weighted[lane] || points[lane] < rows;
      }
    }
    model.evaluate(unknowns, columns, rows, kernels, parts);
    int count = rows * WIDTH;
    for (int i = 0; weighs && i < size; i++) {
      multiply(parts[i], weights, count);
    }
    subtract(parts[size - 1], offsets, count);
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        kernels.dot(parts[i], parts[j], count, sums, (i * size + j) * WIDTH);
      }
    }
  }

  /**
   * Copies of the last point with no weight add exact zeros, so longer companions change nothing.
   */
  private void pad(int lane, int rows) {
    for (; filled[lane] < rows; filled[lane]++) {
      int at = filled[lane] * WIDTH + lane;
      for (double[] column : columns) {
        column[at] = column[at - WIDTH];
      }
      weights[at] = 0;
      offsets[at] = 0;
    }
  }

  private void makeRoom(int length) {
    if (weights.length < length) {
      weights = Arrays.copyOf(weights, length);
      offsets = Arrays.copyOf(offsets, length);
      Arrays.setAll(columns, j -> Arrays.copyOf(columns[j], length));
      Arrays.setAll(parts, j -> new double[length]);
    }
  }

  private static void scatter(double[] values, int lane, double[] lanes) {
    for (int i = 0; i < values.length; i++) {
      lanes[i * WIDTH + lane] = values[i];
    }
  }

  private static void multiply(double[] values, double[] factors, int count) {
    for (int i = 0; i < count; i++) {
      values[i] *= factors[i];
    }
  }

  private static void subtract(double[] values, double[] others, int count) {
    for (int i = 0; i < count; i++) {
      values[i] -= others[i];
    }
  }
}
