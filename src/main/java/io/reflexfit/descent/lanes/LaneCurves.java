package io.reflexfit.descent.lanes;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.SideBySide;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The observations that are in the lanes, and their normal equations at given unknowns. */
final class LaneCurves {
  private final SideBySide model;
  private final List<String> names;

  /** By lane: its own points, and the rows that hold those or harmless padding. */
  private final int[] points = new int[WIDTH];

  private final int[] filled = new int[WIDTH];
  private SideBySide.Lanes lanes;

  LaneCurves(SideBySide model, List<String> columnNames) {
    this.model = model;
    names = columnNames;
    lanes = new SideBySide.Lanes(new double[names.size()][0], new double[0], new double[0]);
  }

  void put(int lane, Objective objective) {
    int count = objective.pointCount();
    makeRoom(count * WIDTH);
    for (int j = 0; j < names.size(); j++) {
      scatter(objective.observation().column(names.get(j)), lane, lanes.columns()[j]);
    }
    scatter(objective.whitening().weights(), lane, lanes.weights());
    scatter(objective.whitening().offsets(), lane, lanes.offsets());
    points[lane] = count;
    filled[lane] = count;
  }

  void remove(int lane) {
    points[lane] = 0;
  }

  /** See {@link SideBySide#sums}. */
  void sums(double[][] unknowns, LaneKernels kernels, double[] sums) {
    int rows = 0;
    for (int count : points) {
      rows = Math.max(rows, count);
    }
    for (int lane = 0; lane < WIDTH; lane++) {
      if (points[lane] > 0) {
        pad(lane, rows);
      }
    }
    model.sums(unknowns, lanes, rows, kernels, sums);
  }

  /**
   * Copies of the last point with no weight add exact zeros, so longer companions change nothing.
   */
  private void pad(int lane, int rows) {
    for (; filled[lane] < rows; filled[lane]++) {
      int at = filled[lane] * WIDTH + lane;
      for (double[] column : lanes.columns()) {
        column[at] = column[at - WIDTH];
      }
      lanes.weights()[at] = 0;
      lanes.offsets()[at] = 0;
    }
  }

  private void makeRoom(int length) {
    if (lanes.weights().length < length) {
      lanes =
          new SideBySide.Lanes(
              Stream.of(lanes.columns())
                  .map(column -> Arrays.copyOf(column, length))
                  .toArray(double[][]::new),
              Arrays.copyOf(lanes.weights(), length),
              Arrays.copyOf(lanes.offsets(), length));
    }
  }

  private static void scatter(double[] values, int lane, double[] lanes) {
    for (int i = 0; i < values.length; i++) {
      lanes[i * WIDTH + lane] = values[i];
    }
  }
}
