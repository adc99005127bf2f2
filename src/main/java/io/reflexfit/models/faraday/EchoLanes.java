package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.VectorModule;

/**
 * The steps of the echo for many ionospheres at once. Arrays hold a row of {@code lanes} values for
 * each unknown, cell, edge or gate; {@code density} and {@code angle} only for the cells in hand.
 */
interface EchoLanes {
  EchoLanes FASTEST =
      VectorModule.choose(
          "io.reflexfit.models.faraday.VectorEcho", EchoLanes.class, new ScalarEcho());

  /** Writes ln Ne. */
  void lnDensity(
      Geometry geometry, int from, int to, int lanes, double[] unknowns, double[] density);

  /** Writes the rotation at each cell's middle, and turns its density into its unfaded echo. */
  void rotate(
      Geometry geometry,
      int from,
      int to,
      int lanes,
      double[] unknowns,
      double[] density,
      double[] angle,
      double[] rotation);

  /** Carries the running sum of the echo, times the gain, up to the edge {@code to}. */
  void sum(
      int from, int to, int lanes, double[] echo, double[] fading, double[] gain, double[] sums);

  /**
   * Carries running sums of slopes up to the edge {@code to}, in whole blocks of lanes. Each cell
   * adds its basis and what is carried, each times its factor, and then what is carried grows.
   */
  void carry(
      Dense basis,
      int from,
      int to,
      int fromLane,
      int toLane,
      double[] byBasis,
      double[] byCarried,
      double[] growth,
      double[] carried,
      Dense sums);

  /**
   * Writes each gate's power, times its weight and less its offset. The weights start {@code at}.
   */
  void gates(
      Geometry geometry,
      int lanes,
      double[] sums,
      double[] noise,
      double[] weights,
      int at,
      double[] offsets,
      double[] out);
}
