package io.reflexfit.models.faraday;

import static io.reflexfit.numeric.Columns.BLOCK;

import io.reflexfit.numeric.ColumnKernels;
import io.reflexfit.numeric.Columns;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.numeric.Polynomials;
import io.reflexfit.numeric.SparseRows;
import java.util.Arrays;

/**
 * The echo at the vertices of a corner simplex. A coefficient changes only the cells under its
 * B-spline. Above them the wave is turned by one further angle δ, and cos²(θ + δ) − cos²θ is a
 * blend of cos 2θ and sin 2θ, whose echoes all the vertices share.
 */
final class CornerEcho {
  /**
   * What one coefficient can change.
   *
   * @param fromCell with {@code toCell}, the cells under its B-spline
   * @param fromGate with {@code toGate}, the blocks of gates that see those cells
   * @param lowEdge with {@code highEdge}, the running sums that those gates read
   */
  private record Reach(
      double[] basis,
      int fromCell,
      int toCell,
      int fromGate,
      int toGate,
      int lowEdge,
      int highEdge) {}

  private final Geometry geometry;
  private final CellProfile cells;
  private final Reach[] ne;
  private final Reach[] ratio;

  /** Each density vertex's own cells, one vertex after another. */
  private final double[] growth;

  private final double[] fading;
  private final int ownCells;

  /** For each density vertex, the further rotation above its cells. */
  private final double[] shifts;

  /** The fading at θ − π/4, which is (1 + d sin 2θ) / 2. */
  private final double[] quadrature;

  private final double[] byCosine;
  private final double[] bySine;
  private final double[] sums;

  CornerEcho(CellProfile cells, Geometry geometry) {
    int cellCount = geometry.cells();
    this.geometry = geometry;
    this.cells = cells;
    ne = reaches(cells.neBasis, cells.pulse, cellCount);
    ratio = reaches(cells.ratioBasis, cells.pulse, cellCount);
    ownCells = Arrays.stream(ne).mapToInt(reach -> reach.toCell() - reach.fromCell()).sum();
    growth = new double[Dense.padded(ownCells)];
    fading = growth.clone();
    shifts = new double[ne.length];
    quadrature = new double[cells.angle.length];
    byCosine = new double[cells.pulse.length()];
    bySine = byCosine.clone();
    sums = new double[cellCount + 1];
  }

  private static Reach[] reaches(Columns basis, SparseRows pulse, int cellCount) {
    Reach[] reaches = new Reach[basis.count()];
    Arrays.setAll(reaches, k -> reach(basis.get(k), pulse, cellCount));
    return reaches;
  }

  private static Reach reach(double[] basis, SparseRows pulse, int cellCount) {
    int to = cellCount;
    while (to > 0 && basis[to - 1] == 0) {
      to--;
    }
    int from = 0;
    while (from < to && basis[from] == 0) {
      from++;
    }
    int first = 0;
    while (first < pulse.blocks() && pulse.highestColumn(first) <= from) {
      first++;
    }
    int end = pulse.blocks();
    while (end > first && pulse.lowestColumn(end - 1) >= to) {
      end--;
    }
    int low = from;
    int high = to;
    for (int block = first; block < end; block++) {
      low = Math.min(low, pulse.lowestColumn(block));
      high = Math.max(high, pulse.highestColumn(block));
    }
    return new Reach(basis, from, to, first * BLOCK, end * BLOCK, low, high);
  }

  /** As {@link io.reflexfit.problem.CornerForward#slopes}, for the corner in the cells. */
  void slopes(double gain, double[] steps, double[] weights, Columns out) {
    gainAndNoise(gain, steps, weights, out);
    shareRotatedEchoes(weights);
    growDensities(steps);
    for (int k = 0, at = 0; k < ne.length; k++) {
      int unknown = geometry.firstNe() + k;
      if (steps[unknown] == 0) {
        out.spanning(unknown, 0, 0);
      } else {
        double[] column = out.spanning(unknown, ne[k].fromGate(), out.length());
        densityVertex(ne[k], at, shifts[k], gain / steps[unknown], weights, column);
      }
      at += ne[k].toCell() - ne[k].fromCell();
    }
    for (int k = 0; k < ratio.length; k++) {
      int unknown = geometry.firstNe() + ne.length + k;
      if (steps[unknown] == 0) {
        out.spanning(unknown, 0, 0);
      } else {
        double[] column = out.spanning(unknown, ratio[k].fromGate(), ratio[k].toGate());
        ratioVertex(ratio[k], steps[unknown], gain, weights, column);
      }
    }
  }

  private void gainAndNoise(double gain, double[] steps, double[] weights, Columns out) {
    for (int k = 0; k < geometry.firstNe(); k++) {
      if (k != geometry.lnGain() && k != geometry.noise()) {
        out.spanning(k, 0, 0);
      }
    }
    double step = steps[geometry.lnGain()];
    double slope = step == 0 ? 0 : gain * (Polynomials.exp(step) - 1) / step;
    double[] byGain = out.spanning(geometry.lnGain(), 0, out.length());
    double[] shape = cells.shape;
    for (int gate = 0; gate < byGain.length; gate++) {
      byGain[gate] = slope * shape[gate] * weights[gate];
    }
    int gates = steps[geometry.noise()] == 0 ? 0 : out.length();
    System.arraycopy(weights, 0, out.spanning(geometry.noise(), 0, gates), 0, gates);
  }

  private void shareRotatedEchoes(double[] weights) {
    double[] angle = cells.angle;
    for (int cell = 0; cell < angle.length; cell++) {
      quadrature[cell] = angle[cell] - Math.PI / 4;
    }
    geometry.fade(quadrature, quadrature.length);
    cells.smear(cells.fading, 0.5, weights, byCosine);
    cells.smear(quadrature, 0.5, weights, bySine);
  }

  /** Finds, in each density vertex's own cells, by what factor Ne grows and how the echo fades. */
  private void growDensities(double[] steps) {
    for (int k = 0, at = 0; k < ne.length; k++) {
      at = scaleBasis(ne[k], steps[geometry.firstNe() + k], at);
    }
    Arrays.fill(growth, ownCells, growth.length, 0);
    Kernels.FASTEST.exp(growth, ownCells);
    for (int k = 0, at = 0; k < ne.length; k++) {
      shifts[k] = rotate(ne[k], at);
      at += ne[k].toCell() - ne[k].fromCell();
    }
    geometry.fade(fading, ownCells);
  }

  private int scaleBasis(Reach reach, double step, int at) {
    double[] basis = reach.basis();
    int offset = at - reach.fromCell();
    for (int cell = reach.fromCell(); cell < reach.toCell(); cell++) {
      growth[offset + cell] = step * basis[cell];
    }
    return offset + reach.toCell();
  }

  /** Leaves the vertex's angles in {@code fading}, and returns its further rotation. */
  private double rotate(Reach reach, int at) {
    double[] turn = cells.turn;
    double[] angle = cells.angle;
    int offset = at - reach.fromCell();
    double shift = 0;
    for (int cell = reach.fromCell(); cell < reach.toCell(); cell++) {
      double more = turn[cell] * (growth[offset + cell] - 1);
      fading[offset + cell] = angle[cell] + (shift + 0.5 * more);
      shift += more;
    }
    return shift;
  }

  private void densityVertex(
      Reach reach, int at, double shift, double scale, double[] weights, double[] column) {
    double[] unfaded = cells.unfaded;
    double[] before = cells.fading;
    int offset = at - reach.fromCell();
    Arrays.fill(sums, reach.lowEdge(), reach.fromCell() + 1, 0);
    double sum = 0;
    for (int cell = reach.fromCell(); cell < reach.toCell(); cell++) {
      sum += scale * unfaded[cell] * (growth[offset + cell] * fading[offset + cell] - before[cell]);
      sums[cell + 1] = sum;
    }
    // These are cos 2δ − 1 and −sin 2δ.
    double ofCosine = scale * 2 * (Polynomials.cosSquared(shift) - 1);
    double ofSine = scale * (1 - 2 * Polynomials.cosSquared(shift - Math.PI / 4));
    for (int cell = reach.toCell(); cell < reach.highEdge(); cell++) {
      sum += unfaded[cell] * (ofCosine * (before[cell] - 0.5) + ofSine * (quadrature[cell] - 0.5));
      sums[cell + 1] = sum;
    }
    ColumnKernels.FASTEST.times(
        cells.pulse, sums, reach.fromGate(), reach.toGate(), weights, column);
    ColumnKernels.FASTEST.blend(ofCosine, byCosine, ofSine, bySine, reach.toGate(), column);
  }

  private void ratioVertex(
      Reach reach, double step, double gain, double[] weights, double[] column) {
    double[] basis = reach.basis();
    double[] unfaded = cells.unfaded;
    double[] shares = cells.fading;
    double[] divisor = cells.divisor;
    Arrays.fill(sums, reach.lowEdge(), reach.fromCell() + 1, 0);
    double sum = 0;
    for (int cell = reach.fromCell(); cell < reach.toCell(); cell++) {
      sum -=
          gain * unfaded[cell] * shares[cell] * basis[cell] / (divisor[cell] + step * basis[cell]);
      sums[cell + 1] = sum;
    }
    Arrays.fill(sums, reach.toCell(), reach.highEdge() + 1, sum);
    ColumnKernels.FASTEST.times(
        cells.pulse, sums, reach.fromGate(), reach.toGate(), weights, column);
  }
}
