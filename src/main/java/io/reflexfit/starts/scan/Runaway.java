package io.reflexfit.starts.scan;

import io.reflexfit.problem.Parameter;
import java.util.BitSet;

/**
 * Finds an unknown whose best value lies at infinity, so that a descent only stopped on the way.
 */
record Runaway(Projection projection, Precision precision, Landing fit) {
  /** An error this many times a value that has outgrown its start makes that value suspect. */
  private static final double LOOSE = 3;

  private static final double VERY_LOOSE = 100;
  private static final double COLLINEAR = 1e9;
  private static final double PUSH = 4;
  private static final double PULL = 1e-3;
  private static final double PLATEAU = 0.1;
  private static final double SAME_COST = 1e-5;

  /** The index of such an unknown, or -1. */
  int find() {
    Landscape landscape = projection.landscape();
    int[] free = landscape.objective().unknowns().free();
    double noise = Math.sqrt(landscape.unit(fit.cost()));
    for (int i = 0; i < free.length; i++) {
      int k = free[i];
      double value = fit.unknowns()[k];
      Parameter bounds = landscape.parameter(k);
      double looseness = noise * precision.error(k) / Math.abs(value);
      boolean suspect =
          looseness > VERY_LOOSE
              || ((looseness > LOOSE || precision.inflation(k) > COLLINEAR)
                  && Math.abs(value) > landscape.objective().typical(i));
      if (suspect
          && value != 0
          && Double.isInfinite(value > 0 ? bounds.max() : bounds.min())
          && runsOff(k)) {
        return k;
      }
    }
    return -1;
  }

  /**
   * Further out the fit is no worse, but further in it is: else the unknown is only undetermined.
   */
  private boolean runsOff(int k) {
    Landscape landscape = projection.landscape();
    double value = fit.unknowns()[k];
    double start = landscape.start()[k];
    double same = fit.cost() * (1 + SAME_COST) + 1e4 * landscape.rounding();
    double inner = landscape.clamp(k, PULL * value);
    // So far out, rounding may spoil a push. A plateau that reaches far inwards tells the same.
    boolean far = PULL * Math.abs(inner) > Math.max(1, Math.abs(start));
    boolean level =
        costWith(k, PUSH * value) <= same
            || (far && costWith(k, inner) <= same + PLATEAU * landscape.unit(fit.cost()));
    boolean startsWithin = far || (start * value > 0 && Math.abs(start) < Math.abs(value));
    return level && (costWith(k, inner) > same || (startsWithin && costWith(k, start) > same));
  }

  private double costWith(int k, double value) {
    Landscape landscape = projection.landscape();
    BitSet held = Bits.of(k);
    BitSet others = Bits.minus(projection.structure().amplitudes(), held);
    double[] moved = Landscape.with(fit.unknowns(), k, value);
    double cost = landscape.descend(projection.solve(moved, others, landscape.data()), held).cost();
    if (cost <= fit.cost()) {
      return cost;
    }
    // Unknowns that run off together keep their ratio, and a descent may not find its way to that.
    double noise = Math.sqrt(landscape.unit(fit.cost()));
    for (int j : Bits.list(Bits.minus(landscape.free(), held))) {
      boolean along =
          precision.inflation(j) > COLLINEAR
              || noise * precision.error(j) > LOOSE * Math.abs(moved[j]);
      moved[j] = along ? landscape.clamp(j, moved[j] * value / fit.unknowns()[k]) : moved[j];
    }
    return Math.min(
        cost, landscape.descend(projection.solve(moved, others, landscape.data()), held).cost());
  }
}
