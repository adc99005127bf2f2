package io.reflexfit.models.faraday;

import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.numeric.SparseRows;
import java.util.Arrays;

/**
 * One ionosphere in the cells of a geometry, with a gain of 1. It is kept until the splines change,
 * because a search asks several things of each solution.
 */
final class CellProfile {
  /** From the unknowns to ln Ne and to Te/Ti in each cell. */
  private final SparseRows lnNe;

  private final SparseRows ratio;

  /** From a running sum of the cells' echoes to the power in each gate. */
  private final SparseRows pulse;

  /** The rotation across each cell. */
  final double[] turn;

  /** The rotation from the ground to each cell's middle. */
  final double[] angle;

  /** Te/Ti. */
  final double[] temperatures;

  /** Each cell's echo on a fringe's crest. */
  final double[] unfaded;

  /** The share of that echo which the fading leaves. */
  final double[] fading;

  /** The power in each gate, less the noise. */
  final double[] shape;

  /** One for each cell, and for each gate. */
  final double[] zeros;

  private final Geometry geometry;
  private final double[] held;
  private final double[] sums;

  private boolean filled;

  CellProfile(Geometry geometry) {
    this.geometry = geometry;
    lnNe = spline(geometry.neFirst(), geometry.neWeights());
    ratio = spline(geometry.ratioFirst(), geometry.ratioWeights());
    pulse = SparseRows.of(geometry.firstTap(), geometry.tapEdge(), geometry.tapWeight());
    turn = new double[Dense.padded(geometry.cells())];
    angle = turn.clone();
    temperatures = turn.clone();
    unfaded = turn.clone();
    fading = turn.clone();
    sums = new double[geometry.cells() + 1];
    shape = new double[pulse.length()];

    zeros = new double[Math.max(turn.length, shape.length)];
    held = new double[geometry.unknowns()];
  }

  private static SparseRows spline(int[] firsts, double[] weights) {
    double[][] rows = new double[firsts.length][];
    Arrays.setAll(rows, cell -> Arrays.copyOfRange(weights, 4 * cell, 4 * cell + 4));
    return SparseRows.of(new BandedRows(firsts, rows));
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
    Kernels.FASTEST.times(lnNe, unknowns, unfaded);
    Kernels.FASTEST.times(ratio, unknowns, temperatures);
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
      unfaded[cell] = unfaded[cell] * echoPerM3[cell] / (1 + temperatures[cell]);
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
    double sum = 0;
    for (int cell = 0; cell + 1 < sums.length; cell++) {
      sum += unfaded[cell] * (shares[cell] - mean);
      sums[cell + 1] = sum;
    }
    Kernels.FASTEST.times(pulse, sums, power);
  }
}
