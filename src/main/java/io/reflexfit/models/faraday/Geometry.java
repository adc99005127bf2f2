package io.reflexfit.models.faraday;

import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The quadrature for one beam and set of gates. The height axis is cut into cells. The echo is
 * summed upwards over them, and each gate is a few taps on that running sum: four for a rectangle.
 *
 * @param neFirst the first of the four unknowns that give ln Ne in each cell
 * @param neWeights their weights, four to a cell
 * @param turn the rotation across each cell, for one electron/m³
 * @param scatter the echo of each cell, for one electron/m³ and before the factor 1 / (1 + Te/Ti)
 * @param firstTap where each gate's taps begin, and then where the last gate's end
 * @param tapEdge the cell edge whose running sum a tap reads
 * @param middlesKm the height of each cell
 * @param phase θ below the ionosphere, in radians
 * @param channel whose gain and noise it takes from the unknowns
 * @param firstRatio the index of the first coefficient of Te/Ti among the unknowns
 * @param unknowns their number
 */
record Geometry(
    int[] neFirst,
    double[] neWeights,
    int[] ratioFirst,
    double[] ratioWeights,
    double[] turn,
    double[] scatter,
    int[] firstTap,
    int[] tapEdge,
    double[] tapWeight,
    double[] middlesKm,
    double radiansPerM3Km,
    double depth,
    double phase,
    int channel,
    int firstNe,
    int firstRatio,
    int unknowns) {

  /** The gain is the power from this density at this range, with Te = Ti, on a fringe's crest. */
  static final double GAIN_DENSITY_M3 = 1e12;

  static final double GAIN_RANGE_KM = 300;

  /** Each gate has whole groups of taps, which lets the kernels unroll them. */
  static final int TAPS_IN_GROUP = 2;

  /** Fringes are long where the density is low, so the cells may be too. */
  private static final double[] COARSER_ABOVE_KM = {500, 700};

  private static final int CELLS_IN_PULSE = 3;

  static Geometry of(
      Ionosphere ionosphere, Beam beam, int channel, double[] gatesKm, double stepKm) {
    double[] heights = edges(ionosphere, stepKm, beam.pulse().resolutionKm());
    double[] ranges = Arrays.stream(heights).map(beam::rangeKm).toArray();
    int cells = heights.length - 1;
    double[] middles = new double[cells];
    double[] turn = new double[cells];
    double[] scatter = new double[cells];
    for (int c = 0; c < cells; c++) {
      middles[c] = (heights[c] + heights[c + 1]) / 2;
      double lengthKm = ranges[c + 1] - ranges[c];
      turn[c] = beam.gammaAt(middles[c]) * lengthKm * 1e3;
      scatter[c] =
          2
              * lengthKm
              * GAIN_RANGE_KM
              * GAIN_RANGE_KM
              / (ranges[c] * ranges[c + 1] * GAIN_DENSITY_M3);
    }
    BandedRows ne = ionosphere.unknowns().rows(Ionosphere.NE, middles, 0);
    BandedRows ratio = ionosphere.unknowns().rows(Ionosphere.TE_TI, middles, 0);
    int[] firstTap = new int[gatesKm.length + 1];
    List<Integer> edges = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    double leadKm = beam.leadKm();
    for (int gate = 0; gate < gatesKm.length; gate++) {
      addTaps(beam.pulse(), gatesKm[gate] + leadKm, ranges, edges, weights);
      while (edges.size() == firstTap[gate] || edges.size() % TAPS_IN_GROUP != 0) {
        edges.add(0);
        weights.add(0.0);
      }
      firstTap[gate + 1] = edges.size();
    }
    return new Geometry(
        ne.first(),
        flat(ne),
        ratio.first(),
        flat(ratio),
        turn,
        scatter,
        firstTap,
        edges.stream().mapToInt(edge -> edge).toArray(),
        weights.stream().mapToDouble(weight -> weight).toArray(),
        middles,
        beam.gammaAt(GAIN_RANGE_KM)
            * 1e3
            * (beam.rangeKm(GAIN_RANGE_KM + 1) - beam.rangeKm(GAIN_RANGE_KM)),
        beam.depth(),
        Math.toRadians(beam.phaseDeg()),
        channel,
        ionosphere.firstNe(),
        ionosphere.unknowns().indexOf(Ionosphere.TE_TI),
        ionosphere.unknowns().size());
  }

  int lnGain() {
    return Ionosphere.lnGain(channel);
  }

  int noise() {
    return Ionosphere.noise(channel);
  }

  /** Turns angles θ into the share of the echo that the fading leaves: (1 + d cos 2θ) / 2. */
  void fade(double[] angles, int count) {
    Kernels.FASTEST.cosSquared(angles, count);
    if (depth != 1) {
      double least = (1 - depth) / 2;
      for (int i = 0; i < count; i++) {
        angles[i] = least + depth * angles[i];
      }
    }
  }

  int cells() {
    return turn.length;
  }

  int gates() {
    return firstTap.length - 1;
  }

  /** The first gate that sees a cell from this one up; else the number of gates. */
  int firstGateAbove(int cell) {
    for (int gate = 0; gate < gates(); gate++) {
      for (int tap = firstTap[gate]; tap < firstTap[gate + 1]; tap++) {
        if (tapEdge[tap] > cell) {
          return gate;
        }
      }
    }
    return gates();
  }

  /** The gate after the last that sees a cell below this one; else 0. */
  int gateAfterAllBelow(int cell) {
    for (int gate = gates(); gate > 0; gate--) {
      int lowest = firstTap[gate - 1];
      if (tapEdge[lowest] < cell && tapWeight[lowest] != 0) {
        return gate;
      }
    }
    return 0;
  }

  private static double[] edges(Ionosphere ionosphere, double stepKm, double pulseKm) {
    double top = ionosphere.neSpline().to();
    List<Double> edges = new ArrayList<>();
    for (double height = ionosphere.neSpline().from(); height < top - stepKm / 4; ) {
      edges.add(height);
      int factor = height < COARSER_ABOVE_KM[0] ? 1 : height < COARSER_ABOVE_KM[1] ? 2 : 3;
      height += Math.min(factor * stepKm, Math.max(stepKm / 2, pulseKm / CELLS_IN_PULSE));
    }
    edges.add(top);
    return edges.stream().mapToDouble(edge -> edge).toArray();
  }

  /** A tap stands wherever the pulse's mean weight changes from one cell to the next. */
  private static void addTaps(
      Pulse pulse, double frontKm, double[] ranges, List<Integer> edges, List<Double> weights) {
    int found = Arrays.binarySearch(ranges, frontKm - pulse.lengthKm());
    double below = 0;
    for (int edge = Math.max(0, found >= 0 ? found : -found - 2); edge < ranges.length; edge++) {
      double above =
          edge + 1 == ranges.length
              ? 0
              : (pulse.shareWithin(frontKm - ranges[edge])
                      - pulse.shareWithin(frontKm - ranges[edge + 1]))
                  / (ranges[edge + 1] - ranges[edge]);
      if (Math.abs(below - above) * pulse.lengthKm() > 1e-9) {
        edges.add(edge);
        weights.add(below - above);
        below = above;
      }
      if (ranges[edge] >= frontKm) {
        return;
      }
    }
  }

  private static double[] flat(BandedRows rows) {
    return Arrays.stream(rows.weights()).flatMapToDouble(Arrays::stream).toArray();
  }
}
