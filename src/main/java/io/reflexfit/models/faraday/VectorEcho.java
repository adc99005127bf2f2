package io.reflexfit.models.faraday;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Dense;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The echo with one simplex vertex in each lane, so that its running sums need no shuffles. */
@Internal
public final class VectorEcho implements EchoLanes {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  @Override
  public void lnDensity(
      Geometry geometry, int from, int to, int lanes, double[] unknowns, double[] density) {
    double[] weights = geometry.neWeights();
    int[] firsts = geometry.neFirst();
    for (int lane = 0; lane < lanes; lane += WIDTH) {
      for (int cell = from; cell < to; ) {
        // The four coefficients stay in registers for a whole knot interval.
        int first = firsts[cell];
        DoubleVector c0 = DoubleVector.fromArray(SPECIES, unknowns, first * lanes + lane);
        DoubleVector c1 = DoubleVector.fromArray(SPECIES, unknowns, (first + 1) * lanes + lane);
        DoubleVector c2 = DoubleVector.fromArray(SPECIES, unknowns, (first + 2) * lanes + lane);
        DoubleVector c3 = DoubleVector.fromArray(SPECIES, unknowns, (first + 3) * lanes + lane);
        for (; cell < to && firsts[cell] == first; cell++) {
          DoubleVector sum = c0.mul(weights[4 * cell]);
          sum = c1.fma(DoubleVector.broadcast(SPECIES, weights[4 * cell + 1]), sum);
          sum = c2.fma(DoubleVector.broadcast(SPECIES, weights[4 * cell + 2]), sum);
          c3.fma(DoubleVector.broadcast(SPECIES, weights[4 * cell + 3]), sum)
              .intoArray(density, (cell - from) * lanes + lane);
        }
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
    double[] weights = geometry.ratioWeights();
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    for (int cell = from; cell < to; cell++) {
      DoubleVector halfTurn = DoubleVector.broadcast(SPECIES, geometry.turn()[cell] / 2);
      DoubleVector scatter = DoubleVector.broadcast(SPECIES, geometry.scatter()[cell]);
      DoubleVector w0 = DoubleVector.broadcast(SPECIES, weights[4 * cell]);
      DoubleVector w1 = DoubleVector.broadcast(SPECIES, weights[4 * cell + 1]);
      DoubleVector w2 = DoubleVector.broadcast(SPECIES, weights[4 * cell + 2]);
      DoubleVector w3 = DoubleVector.broadcast(SPECIES, weights[4 * cell + 3]);
      int first = geometry.ratioFirst()[cell] * lanes;
      int row = (cell - from) * lanes;
      for (int lane = 0; lane < lanes; lane += WIDTH) {
        DoubleVector ne = DoubleVector.fromArray(SPECIES, density, row + lane);
        DoubleVector middle = ne.fma(halfTurn, DoubleVector.fromArray(SPECIES, rotation, lane));
        middle.intoArray(angle, row + lane);
        ne.fma(halfTurn, middle).intoArray(rotation, lane);
        DoubleVector divisor = DoubleVector.fromArray(SPECIES, unknowns, first + lane).fma(w0, one);
        divisor = DoubleVector.fromArray(SPECIES, unknowns, first + lanes + lane).fma(w1, divisor);
        divisor =
            DoubleVector.fromArray(SPECIES, unknowns, first + 2 * lanes + lane).fma(w2, divisor);
        divisor =
            DoubleVector.fromArray(SPECIES, unknowns, first + 3 * lanes + lane).fma(w3, divisor);
        ne.mul(scatter).div(divisor).intoArray(density, row + lane);
      }
    }
  }

  @Override
  public void sum(
      int from, int to, int lanes, double[] echo, double[] fading, double[] gain, double[] sums) {
    for (int lane = 0; lane < lanes; lane += WIDTH) {
      DoubleVector scale = DoubleVector.fromArray(SPECIES, gain, lane);
      DoubleVector sum = DoubleVector.fromArray(SPECIES, sums, from * lanes + lane);
      for (int cell = from; cell < to; cell++) {
        int at = (cell - from) * lanes + lane;
        sum =
            DoubleVector.fromArray(SPECIES, echo, at)
                .mul(scale)
                .fma(DoubleVector.fromArray(SPECIES, fading, at), sum);
        sum.intoArray(sums, (cell + 1) * lanes + lane);
      }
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
    int stride = sums.stride();
    double[] values = basis.data();
    double[] out = sums.data();
    for (int lane = fromLane; lane < toLane; lane += WIDTH) {
      DoubleVector held = DoubleVector.fromArray(SPECIES, carried, lane);
      int at = from * stride + lane;
      DoubleVector sum = DoubleVector.fromArray(SPECIES, out, at);
      for (int cell = from; cell != to; cell++) {
        DoubleVector value = DoubleVector.fromArray(SPECIES, values, at);
        sum =
            sum.add(
                value.fma(
                    DoubleVector.broadcast(SPECIES, byBasis[cell]),
                    held.mul(DoubleVector.broadcast(SPECIES, byCarried[cell]))));
        at += stride;
        sum.intoArray(out, at);
        held = value.fma(DoubleVector.broadcast(SPECIES, growth[cell]), held);
      }
      held.intoArray(carried, lane);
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
    int[] firstTap = geometry.firstTap();
    int[] edges = geometry.tapEdge();
    double[] taps = geometry.tapWeight();
    for (int lane = 0; lane < lanes; lane += 2 * WIDTH) {
      DoubleVector leftNoise = DoubleVector.fromArray(SPECIES, noise, lane);
      DoubleVector rightNoise = DoubleVector.fromArray(SPECIES, noise, lane + WIDTH);
      for (int gate = 0, tap = 0; gate < firstTap.length - 1; gate++) {
        DoubleVector left = leftNoise;
        DoubleVector right = rightNoise;
        int end = firstTap[gate + 1];
        // The compiler would unroll a counted loop, which costs more than these few taps do.
        do {
          DoubleVector weight = DoubleVector.broadcast(SPECIES, taps[tap]);
          int row = edges[tap] * lanes + lane;
          left = DoubleVector.fromArray(SPECIES, sums, row).fma(weight, left);
          right = DoubleVector.fromArray(SPECIES, sums, row + WIDTH).fma(weight, right);
          weight = DoubleVector.broadcast(SPECIES, taps[tap + 1]);
          row = edges[tap + 1] * lanes + lane;
          left = DoubleVector.fromArray(SPECIES, sums, row).fma(weight, left);
          right = DoubleVector.fromArray(SPECIES, sums, row + WIDTH).fma(weight, right);
          tap += Geometry.TAPS_IN_GROUP;
        } while (tap != end);
        DoubleVector weight = DoubleVector.broadcast(SPECIES, weights[at + gate]);
        DoubleVector offset = DoubleVector.broadcast(SPECIES, -offsets[gate]);
        left.fma(weight, offset).intoArray(out, gate * lanes + lane);
        right.fma(weight, offset).intoArray(out, gate * lanes + lane + WIDTH);
      }
    }
  }
}
