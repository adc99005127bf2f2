package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Parameter;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Gives a curve's amplitudes and phases their best values, in closed form. */
record Projection(Landscape landscape, Structure structure, Phases phases) {
  /** The unknowns with these amplitudes, and their phases, set to come nearest to a curve. */
  double[] solve(double[] unknowns, BitSet amplitudes, double[] target) {
    return step(turned(unknowns, amplitudes, target), amplitudes, target);
  }

  /** One Gauss–Newton step in some unknowns, within their bounds. For amplitudes it is exact. */
  double[] step(double[] unknowns, BitSet moving, double[] target) {
    double[] from = unknowns.clone();
    double[][] effects = landscape.effects(from, moving, structure.amplitudes());
    double[] wanted = Basis.difference(target, landscape.predict(from));
    BitSet left = Bits.copy(moving);
    while (true) {
      Basis basis = new Basis();
      int[] used = IntStream.of(Bits.list(left)).filter(k -> basis.add(effects[k])).toArray();
      double[] changes = basis.fit(wanted);
      int worst = -1;
      double worstExcess = 0;
      double[] to = from.clone();
      for (int j = 0; j < used.length; j++) {
        int k = used[j];
        to[k] = Double.isFinite(changes[j]) ? from[k] + changes[j] : from[k];
        double excess =
            Math.abs(to[k] - landscape.clamp(k, to[k])) * Math.sqrt(Sums.squares(effects[k]));
        if (excess > worstExcess) {
          worst = k;
          worstExcess = excess;
        }
      }
      if (worst < 0) {
        return to;
      }
      double bound = landscape.clamp(worst, to[worst]);
      Basis.addTo(wanted, from[worst] - bound, effects[worst]);
      from[worst] = bound;
      left.clear(worst);
    }
  }

  /** Fits each phase as a second column, a quarter of a turn on. */
  private double[] turned(double[] unknowns, BitSet amplitudes, double[] target) {
    int[] waves =
        IntStream.of(Bits.list(amplitudes))
            .filter(a -> phases.of(a, landscape, unknowns) >= 0)
            .toArray();
    if (waves.length == 0) {
      return unknowns;
    }
    double[][] effects = landscape.effects(unknowns, amplitudes, amplitudes);
    double[] wanted = Basis.difference(target, landscape.predict(unknowns));
    Basis basis = new Basis();
    int[] inPhase = new int[unknowns.length];
    int[] inQuadrature = new int[unknowns.length];
    double[] periods = new double[unknowns.length];
    for (int a : Bits.list(amplitudes)) {
      Basis.addTo(wanted, unknowns[a], effects[a]);
      inPhase[a] = basis.add(effects[a]) ? basis.vectors().size() - 1 : -1;
    }
    for (int a : waves) {
      int k = phases.of(a, landscape, unknowns);
      periods[a] = phases.period(a, k, landscape, unknowns);
      boolean added =
          periods[a] > 0
              && basis.add(
                  phases.column(
                      a, landscape, Landscape.with(unknowns, k, unknowns[k] + periods[a] / 4)));
      inQuadrature[a] = added ? basis.vectors().size() - 1 : -1;
    }
    double[] multiples = basis.fit(wanted);
    double[] turned = unknowns.clone();
    for (int a : waves) {
      if (inQuadrature[a] >= 0) {
        int k = phases.of(a, landscape, unknowns);
        double angle =
            Math.atan2(multiples[inQuadrature[a]], inPhase[a] < 0 ? 0 : multiples[inPhase[a]]);
        turned[k] = placed(a, k, unknowns[k] + periods[a] * angle / (2 * Math.PI), periods[a]);
        turned[k] = Double.isNaN(turned[k]) ? unknowns[k] : turned[k];
      }
    }
    return turned;
  }

  /**
   * Given a phase at which the amplitude is positive, the one nearest to its start at which the
   * amplitude has its start's sign, as far as the bounds of both allow.
   */
  double placed(int amplitude, int k, double positive, double period) {
    Parameter height = landscape.parameter(amplitude);
    boolean negative = landscape.start()[amplitude] < 0 || height.max() <= 0;
    double preferred = wrapped(k, positive + (negative ? period / 2 : 0), period);
    double other = wrapped(k, positive + (negative ? 0 : period / 2), period);
    boolean turnsOver =
        !landscape.allows(k, preferred)
            && landscape.allows(k, other)
            && height.min() < 0
            && height.max() > 0;
    return landscape.clamp(k, turnsOver ? other : preferred);
  }

  /** The value, whole periods away, that is nearest to the start within the bounds, or to them. */
  double wrapped(int k, double value, double period) {
    double nearest = value - period * Math.rint((value - landscape.start()[k]) / period);
    double miss = nearest - landscape.clamp(k, nearest);
    double across = nearest - Math.signum(miss) * period;
    return Math.abs(across - landscape.clamp(k, across)) < Math.abs(miss) ? across : nearest;
  }
}
