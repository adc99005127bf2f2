package io.reflexfit.models.faraday;

import static io.reflexfit.numeric.PackedColumns.TAIL;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.PackedColumns;
import io.reflexfit.numeric.PackedColumns.Turn;
import io.reflexfit.numeric.SparseRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The echo's slopes. A coefficient changes only the cells under its B-spline. Above them it turns
 * the wave by one further angle, so there its slope is a multiple of the slope by θ, which is the
 * tail that all share. Coefficients more than a pulse apart share a lane.
 */
final class EchoSlopes {

  private final Geometry geometry;
  private final CellProfile cells;
  private final EchoLanes steps;
  private final PackedColumns packed;

  /** The lanes of ln Ne follow the tail. The gain, the noise and Te/Ti have those from here on. */
  private final int gainLane;

  private final int lanes;

  /** For each cell, the value of the B-spline that has each lane there. */
  private final Dense basis;

  /** By unknown, its lane and the cell above its B-spline. */
  private final int[] laneOf;

  private final int[] toCell;

  private final Dense sums;
  private final double[] carried;
  private final double[] noise;
  private final double[] byDensity;
  private final double[] byAngle;
  private final double[] byRatio;
  private final double[] byGain;

  EchoSlopes(CellProfile cells, Geometry geometry, EchoLanes steps) {
    this.geometry = geometry;
    this.cells = cells;
    this.steps = steps;
    laneOf = new int[geometry.unknowns()];
    toCell = laneOf.clone();
    List<Turn> turns = new ArrayList<>();
    gainLane =
        SparseRows.wholeBlocks(
            takeTurns(
                geometry.neFirst(), geometry.firstNe(), geometry.firstRatio(), TAIL + 1, turns));
    turns.add(new Turn(geometry.lnGain(), gainLane, geometry.gates()));
    turns.add(new Turn(geometry.noise(), gainLane + 1, geometry.gates()));
    lanes =
        takeTurns(
            geometry.ratioFirst(), geometry.firstRatio(), geometry.unknowns(), gainLane + 2, turns);
    packed = new PackedColumns(geometry.gates(), lanes, turns);
    basis = new Dense(geometry.cells(), lanes);
    pack(geometry.neFirst(), geometry.neWeights());
    pack(geometry.ratioFirst(), geometry.ratioWeights());
    sums = new Dense(geometry.cells() + 1, lanes);
    carried = new double[sums.stride()];
    noise = carried.clone();
    noise[gainLane + 1] = 1;
    byDensity = new double[cells.angle.length];
    byAngle = byDensity.clone();
    byRatio = byDensity.clone();
    byGain = byDensity.clone();
  }

  /** Gives each coefficient the first lane that is free in time. Returns the lane after them. */
  private int takeTurns(
      int[] firsts, int fromUnknown, int toUnknown, int firstLane, List<Turn> turns) {
    List<Integer> lastUnknowns = new ArrayList<>();
    int[] endGate = new int[laneOf.length];
    for (int k = fromUnknown, from = 0, to = 0; k < toUnknown; k++) {
      while (from < firsts.length && firsts[from] + 4 <= k) {
        from++;
      }
      while (to < firsts.length && firsts[to] <= k) {
        to++;
      }
      int firstGate = geometry.firstGateAbove(from);
      int lane = 0;
      while (lane < lastUnknowns.size()
          && (endGate[lastUnknowns.get(lane)] > firstGate
              || toCell[lastUnknowns.get(lane)] > from)) {
        lane++;
      }
      if (lane == lastUnknowns.size()) {
        lastUnknowns.add(k);
      }
      // Correlated noise carries each change on to one more gate.
      int end = Math.min(geometry.gates(), geometry.gateAfterAllBelow(to) + 1);
      endGate[k] = Math.max(end, endGate[lastUnknowns.get(lane)]);
      lastUnknowns.set(lane, k);
      laneOf[k] = firstLane + lane;
      toCell[k] = to;
      turns.add(new Turn(k, laneOf[k], endGate[k]));
    }
    return firstLane + lastUnknowns.size();
  }

  private void pack(int[] firsts, double[] weights) {
    for (int entry = 0; entry < weights.length; entry++) {
      basis.set(entry / 4, laneOf[firsts[entry / 4] + entry % 4], weights[entry]);
    }
  }

  /**
   * The slopes of the profile in the cells, with the first gate's weight at {@code weights[at]}.
   */
  PackedColumns at(double gain, double[] weights, int at) {
    slopesInCells(gain);
    Arrays.fill(carried, 0);
    carried[TAIL] = 1;
    carried[gainLane] = 1;
    int cell = 0;
    for (int k = geometry.firstNe(); k < geometry.firstRatio(); k++) {
      if (toCell[k] > cell) {
        steps.carry(
            basis, cell, toCell[k], 0, gainLane, byDensity, byAngle, cells.turn, carried, sums);
        cell = toCell[k];
      }
      packed.leave(k, carried[laneOf[k]]);
    }
    steps.carry(
        basis, 0, geometry.cells(), gainLane, lanes, byRatio, byGain, cells.zeros, carried, sums);
    steps.gates(
        geometry,
        sums.stride(),
        sums.data(),
        noise,
        weights,
        at,
        cells.zeros,
        packed.lanes().data());
    return packed;
  }

  private void slopesInCells(double gain) {
    double[] angle = cells.angle;
    double[] unfaded = cells.unfaded;
    for (int cell = 0; cell < angle.length; cell++) {
      byAngle[cell] = angle[cell] - Math.PI / 4;
    }
    // The fading a quarter turn back is (1 + d sin 2θ) / 2, and its slope here is −d sin 2θ.
    geometry.fade(byAngle, byAngle.length);
    for (int cell = 0; cell < angle.length; cell++) {
      byAngle[cell] = gain * unfaded[cell] * (1 - 2 * byAngle[cell]);
    }
    multiply(gain, unfaded, cells.fading, byGain);
    double[] turn = cells.turn;
    for (int cell = 0; cell < angle.length; cell++) {
      byDensity[cell] = byGain[cell] + 0.5 * turn[cell] * byAngle[cell];
    }
    double[] temperatures = cells.temperatures;
    for (int cell = 0; cell < angle.length; cell++) {
      byRatio[cell] = byGain[cell] / (-1 - temperatures[cell]);
    }
  }

  private static void multiply(double factor, double[] a, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = factor * a[i] * b[i];
    }
  }
}
