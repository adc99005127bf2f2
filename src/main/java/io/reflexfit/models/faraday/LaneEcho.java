package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import java.util.Arrays;

/** The echo at a polytope's vertices, one in each vector lane. */
final class LaneEcho {
  /** So many cells of a simplex stay in the first-level cache between the steps. */
  private static final int CELLS_IN_HAND = 32;

  private final Geometry geometry;
  private final EchoLanes steps;
  private double[] density = {};
  private double[] angle = {};
  private double[] sums = {};
  private double[] rotation = {};
  private double[] gain = {};
  private double[] noise = {};

  LaneEcho(Geometry geometry, EchoLanes steps) {
    this.geometry = geometry;
    this.steps = steps;
  }

  /** As {@link io.reflexfit.problem.LaneForward#predict(Dense, double[], double[], Dense)}. */
  void predict(Dense unknowns, double[] weights, double[] offsets, Dense out) {
    int lanes = unknowns.stride();
    makeRoom(lanes);
    Arrays.fill(rotation, geometry.phase());
    Arrays.fill(sums, 0, lanes, 0);
    System.arraycopy(unknowns.data(), geometry.noise() * lanes, noise, 0, lanes);
    System.arraycopy(unknowns.data(), geometry.lnGain() * lanes, gain, 0, lanes);
    Kernels.FASTEST.exp(gain, lanes);
    for (int from = 0; from < geometry.cells(); from += CELLS_IN_HAND) {
      int to = Math.min(geometry.cells(), from + CELLS_IN_HAND);
      steps.lnDensity(geometry, from, to, lanes, unknowns.data(), density);
      Kernels.FASTEST.exp(density, (to - from) * lanes);
      steps.rotate(geometry, from, to, lanes, unknowns.data(), density, angle, rotation);
      geometry.fade(angle, (to - from) * lanes);
      steps.sum(from, to, lanes, density, angle, gain, sums);
    }
    steps.gates(geometry, lanes, sums, noise, weights, 0, offsets, out.data());
  }

  private void makeRoom(int lanes) {
    if (rotation.length < lanes) {
      density = new double[CELLS_IN_HAND * lanes];
      angle = density.clone();
      sums = new double[(geometry.cells() + 1) * lanes];
      rotation = new double[lanes];
      gain = new double[lanes];
      noise = new double[lanes];
    }
  }
}
