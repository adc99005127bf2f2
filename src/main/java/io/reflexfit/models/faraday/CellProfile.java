package io.reflexfit.models.faraday;

import io.reflexfit.numeric.ColumnKernels;
import io.reflexfit.numeric.Columns;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.numeric.SparseRows;
import java.util.Arrays;

/**
 * One ionosphere in the cells of a geometry, with a gain of 1. It is kept until the splines change,
 * because a search asks several things of each solution.
 */
final class CellProfile {
  /** The B-splines of ln Ne and of Te/Ti: a column over the cells for each coefficient. */
  final Columns neBasis;

  final Columns ratioBasis;

  /** From a running sum of the cells' echoes to the power in each gate. */
  final SparseRows pulse;

  /** The rotation across each cell. */
  final double[] turn;

  /** The rotation from the ground to each cell's middle. */
  final double[] angle;

  /** 1 + Te/Ti. */
  final double[] divisor;

  /** Each cell's echo on a fringe's crest. */
  final double[] unfaded;

  /** The share of that echo which the fading leaves. */
  final double[] fading;

  /** The power in each gate, less the noise. */
  final double[] shape;

  private final Geometry geometry;
  private final double[] held;
  private final double[] sums;
  private final double[] ones;
  private boolean filled;

  CellProfile(Geometry geometry) {
    this.geometry = geometry;
    neBasis =
        basis(geometry.neFirst(), geometry.neWeights(), geometry.firstNe(), geometry.firstRatio());
    ratioBasis =
        basis(
            geometry.ratioFirst(),
            geometry.ratioWeights(),
            geometry.firstRatio(),
            geometry.unknowns());
    pulse = SparseRows.of(geometry.firstTap(), geometry.tapEdge(), geometry.tapWeight());
    turn = new double[Dense.padded(geometry.cells())];
    angle = turn.clone();
    divisor = turn.clone();
    unfaded = turn.clone();
    fading = turn.clone();
    sums = new double[geometry.cells() + 1];
    shape = new double[pulse.length()];
    ones = shape.clone();
    Arrays.fill(ones, 1);
    held = new double[geometry.unknowns()];
  }

  private static Columns basis(int[] firsts, double[] weights, int fromUnknown, int toUnknown) {
    Columns basis = new Columns(firsts.length, toUnknown - fromUnknown);
    for (int k = fromUnknown, from = 0, to = 0; k < toUnknown; k++) {
      while (from < firsts.length && firsts[from] + 4 <= k) {
        from++;
      }
      while (to < firsts.length && firsts[to] <= k) {
        to++;
      }
      if (from < to) {
        double[] column =
            basis.spanning(k - fromUnknown, from - from % Columns.BLOCK, Columns.wholeBlocks(to));
        for (int cell = from; cell < to; cell++) {
          column[cell] = weights[4 * cell + k - firsts[cell]];
        }
      }
    }
    return basis;
  }

  /** Makes the arrays describe these unknowns. */
  void fill(double[] unknowns) {
    int first = geometry.firstNe();
    if (filled && Arrays.equals(unknowns, first, held.length, held, first, held.length)) {
      return;
    }
    System.arraycopy(unknowns, 0, held, 0, held.length);
    filled = true;
    int cells = geometry.cells();
    Arrays.fill(unfaded, 0);
    Arrays.fill(divisor, 1);
    ColumnKernels.FASTEST.addColumns(neBasis, unknowns, first, unfaded);
    ColumnKernels.FASTEST.addColumns(ratioBasis, unknowns, geometry.firstRatio(), divisor);
    Kernels.FASTEST.exp(unfaded, cells);
    scatter(geometry.turn(), geometry.scatter());
    rotate(cells);
    System.arraycopy(angle, 0, fading, 0, angle.length);
    geometry.fade(fading, cells);
    smear(fading, 0, shape);
  }

  /** Turns the density, which {@code unfaded} holds, into rotation and echo. */
  private void scatter(double[] turnPerM3, double[] echoPerM3) {
    for (int cell = 0; cell < turnPerM3.length; cell++) {
      turn[cell] = unfaded[cell] * turnPerM3[cell];
      unfaded[cell] = unfaded[cell] * echoPerM3[cell] / divisor[cell];
    }
    Arrays.fill(unfaded, turnPerM3.length, unfaded.length, 0);
  }

  private void rotate(int cells) {
    double below = geometry.phase();
    for (int cell = 0; cell < cells; cell++) {
      angle[cell] = below + 0.5 * turn[cell];
      below += turn[cell];
    }
  }

  /** Writes each gate's power, were the fading {@code shares} less a mean. */
  void smear(double[] shares, double mean, double[] power) {
    smear(shares, mean, ones, power);
  }

  /** The same, with each gate's power times its weight. */
  void smear(double[] shares, double mean, double[] weights, double[] power) {
    double sum = 0;
    for (int cell = 0; cell + 1 < sums.length; cell++) {
      sum += unfaded[cell] * (shares[cell] - mean);
      sums[cell + 1] = sum;
    }
    ColumnKernels.FASTEST.times(pulse, sums, 0, pulse.length(), weights, power);
  }
}
