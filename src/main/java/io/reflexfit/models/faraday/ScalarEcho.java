package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Dense;

/** The plain twin of {@link VectorEcho}. */
final class ScalarEcho implements EchoLanes {
  @Override
  public void lnDensity(
      Geometry geometry, int from, int to, int lanes, double[] unknowns, double[] density) {
    for (int cell = from, at = 0; cell < to; cell++) {
      for (int lane = 0; lane < lanes; lane++) {
        density[at++] =
            spline(
                geometry.neWeights(),
                cell,
                unknowns,
                geometry.neFirst()[cell] * lanes + lane,
                lanes,
                0);
      }
    }
  }

  @Override
  public void rotate(
      Geometry geometry,
      int from,
      int to,
      int lanes,
      double[] unknowns,
      double[] density,
      double[] angle,
      double[] rotation) {
    for (int cell = from, at = 0; cell < to; cell++) {
      double halfTurn = geometry.turn()[cell] / 2;
      for (int lane = 0; lane < lanes; lane++, at++) {
        angle[at] = Math.fma(density[at], halfTurn, rotation[lane]);
        rotation[lane] = Math.fma(density[at], halfTurn, angle[at]);
        density[at] =
            density[at]
                * geometry.scatter()[cell]
                / spline(
                    geometry.ratioWeights(),
                    cell,
                    unknowns,
                    geometry.ratioFirst()[cell] * lanes + lane,
                    lanes,
                    1);
      }
    }
  }

  /** {@code plus}, and four weights times the unknowns that stand {@code stride} apart. */
  private static double spline(
      double[] weights, int cell, double[] unknowns, int first, int stride, double plus) {
    double sum = Math.fma(unknowns[first], weights[4 * cell], plus);
    sum = Math.fma(unknowns[first + stride], weights[4 * cell + 1], sum);
    sum = Math.fma(unknowns[first + 2 * stride], weights[4 * cell + 2], sum);
    return Math.fma(unknowns[first + 3 * stride], weights[4 * cell + 3], sum);
  }

  @Override
  public void sum(
      int from, int to, int lanes, double[] echo, double[] fading, double[] gain, double[] sums) {
    for (int i = 0, at = from * lanes; at < to * lanes; i++, at++) {
      sums[at + lanes] = Math.fma(echo[i] * gain[i % lanes], fading[i], sums[at]);
    }
  }

  @Override
  public void carry(
      Dense basis,
      int from,
      int to,
      int fromLane,
      int toLane,
      double[] byBasis,
      double[] byCarried,
      double[] growth,
      double[] carried,
      Dense sums) {
    for (int lane = fromLane; lane < toLane; lane++) {
      for (int cell = from; cell < to; cell++) {
        double value = basis.get(cell, lane);
        double slope = Math.fma(value, byBasis[cell], carried[lane] * byCarried[cell]);
        sums.set(cell + 1, lane, sums.get(cell, lane) + slope);
        carried[lane] = Math.fma(value, growth[cell], carried[lane]);
      }
    }
  }

  @Override
  public void gates(
      Geometry geometry,
      int lanes,
      double[] sums,
      double[] noise,
      double[] weights,
      int at,
      double[] offsets,
      double[] out) {
    for (int gate = 0; gate < geometry.gates(); gate++) {
      for (int lane = 0; lane < lanes; lane++) {
        double power = noise[lane];
        for (int tap = geometry.firstTap()[gate]; tap < geometry.firstTap()[gate + 1]; tap++) {
          power =
              Math.fma(
                  sums[geometry.tapEdge()[tap] * lanes + lane], geometry.tapWeight()[tap], power);
        }
        out[gate * lanes + lane] = Math.fma(power, weights[at + gate], -offsets[gate]);
      }
    }
  }
}
