package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Parameter;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the shapes that are phases: those whose column is a cosine times one curve plus a sine
 * times another. With its amplitude, a phase is two linear unknowns, and needs no grid.
 */
final class Phases {
  private static final int MOST_STEPS = 16;
  private static final double PARTS_OF_A_TURN = 4.3;
  private static final int PROOF = 16;
  private static final double SINUSOIDAL = 1e-6;
  private static final double FIRST_STEP = 1e-3;
  private static final double LEAST_TURN = 0.1;
  private static final double MOST_TURN = 1.2;

  private final Structure structure;
  private final boolean possible;

  /** The amplitudes whose columns have been seen clearly enough to tell. */
  private final BitSet examined = new BitSet();

  private final Map<Integer, Integer> byAmplitude = new HashMap<>();

  private final Map<Integer, Double> periods = new HashMap<>();

  /** How often each phase's period came out the same; negative if it ever changed. */
  private final Map<Integer, Integer> steadiness = new HashMap<>();

  /** How a column repeats along a shape, and how far it is from doing so as a sinusoid. */
  private record Repeat(double period, double fault) {}

  Phases(Structure structure, boolean possible) {
    this.structure = structure;
    this.possible = possible;
    if (!possible) {
      examined.or(structure.amplitudes());
    }
  }

  /** The phase of an amplitude's column, or -1. The first clear view of the column decides. */
  int of(int amplitude, Landscape landscape, double[] unknowns) {
    if (!examined.get(amplitude)) {
      double least = SINUSOIDAL;
      boolean clear = true;
      for (int k : Bits.list(Bits.minus(structure.column(amplitude), structure.inBase()))) {
        if (structure.movedBy(Bits.of(k)).cardinality() == 1) {
          double fault = repeat(amplitude, k, landscape, unknowns).fault();
          clear &= !Double.isNaN(fault);
          if (fault < least) {
            least = fault;
            byAmplitude.put(amplitude, k);
          }
        }
      }
      examined.set(amplitude, clear || byAmplitude.containsKey(amplitude));
    }
    return byAmplitude.getOrDefault(amplitude, -1);
  }

  /** The second column of an amplitude that has a phase. The pivot is a lively point. */
  Optional<Facet.Quadrature> quadrature(int amplitude, Landscape landscape, double[] pivot) {
    // An earlier look that showed no phase may have been at absurd values.
    examined.set(amplitude, !possible || byAmplitude.containsKey(amplitude));
    int phase = of(amplitude, landscape, pivot);
    // Not quite a quarter, lest a period that changes in some other way divide it.
    double step =
        phase < 0 ? Double.NaN : period(amplitude, phase, landscape, pivot) / PARTS_OF_A_TURN;
    if (!(step > 0 && Double.isFinite(step))) {
      return Optional.empty();
    }
    for (int k : Bits.list(Bits.minus(structure.column(amplitude), Bits.of(phase)))) {
      double moved = pivot[k] + landscape.stride(k, pivot[k]) / 4;
      double stretch =
          period(amplitude, phase, landscape, Landscape.with(pivot, k, moved))
              / PARTS_OF_A_TURN
              / step;
      double power = Math.log(stretch) / Math.log(moved / pivot[k]);
      if (Math.abs(Math.abs(power) - 1) < 1e-3) {
        return Optional.of(
            new Facet.Quadrature(
                amplitude,
                phase,
                power > 0 ? step / pivot[k] : step * pivot[k],
                k,
                power > 0 ? 1 : -1));
      }
    }
    return Optional.of(new Facet.Quadrature(amplitude, phase, step, phase, 0));
  }

  /** Whether a shape has been found to be a phase. */
  boolean holds(int k) {
    return byAmplitude.containsValue(k);
  }

  /** The change in a phase that is one turn. For a shift in time, it depends on other unknowns. */
  double period(int amplitude, int phase, Landscape landscape, double[] unknowns) {
    double period = repeat(amplitude, phase, landscape, unknowns).period();
    // Only a period that never changes may set the step, which must not span a whole one.
    Double before = periods.put(phase, period);
    boolean steady = before != null && Math.abs(period / before - 1) < SINUSOIDAL;
    steadiness.merge(
        phase,
        steady ? 1 : before == null ? 0 : Integer.MIN_VALUE / 2,
        (was, now) -> was < 0 ? was : was + now);
    return period;
  }

  /** In a sinusoid, the columns a step to each side add up to 2 cos(turn) times the middle one. */
  private Repeat repeat(int amplitude, int k, Landscape landscape, double[] unknowns) {
    Parameter bounds = landscape.parameter(k);
    double widest = (bounds.max() - bounds.min()) / 2;
    double step =
        Math.min(
            widest,
            steadiness.getOrDefault(k, 0) > PROOF
                ? periods.getOrDefault(k, 0.0) / 12
                : FIRST_STEP * Math.min(1, landscape.scales().spacing()));
    for (int i = 0; i < MOST_STEPS; i++) {
      double centre = Math.max(bounds.min() + step, Math.min(bounds.max() - step, unknowns[k]));
      double[] middle = column(amplitude, landscape, Landscape.with(unknowns, k, centre));
      double[] sides =
          column(
              amplitude, landscape, Landscape.with(unknowns, k, landscape.clamp(k, centre + step)));
      double size = Sums.squares(middle);
      double turn = Math.sqrt(Sums.squares(Basis.difference(sides, middle)) / size);
      if (!Double.isFinite(turn)) {
        break;
      }
      if (turn > MOST_TURN || (turn < LEAST_TURN && step < widest)) {
        step = Math.min(widest, step * (turn > MOST_TURN ? 0.1 : Math.min(1000, 0.5 / turn)));
        continue;
      }
      Basis.addTo(
          sides,
          1,
          column(
              amplitude,
              landscape,
              Landscape.with(unknowns, k, landscape.clamp(k, centre - step))));
      double cosine = Sums.dot(sides, middle) / size / 2;
      Basis.addTo(sides, -2 * cosine, middle);
      double fault = Math.sqrt(Sums.squares(sides) / size) / (1 - cosine);
      // A mere factor is straight, or bends the other way.
      boolean turns = 1 - cosine > turn * turn / 1000 && fault >= 0;
      return new Repeat(
          2 * Math.PI * step / Math.acos(cosine), turns ? fault : Double.POSITIVE_INFINITY);
    }
    return new Repeat(Double.NaN, Double.NaN);
  }

  double[] column(int amplitude, Landscape landscape, double[] unknowns) {
    BitSet one = Bits.of(amplitude);
    return landscape.differences(unknowns, one, one)[amplitude];
  }
}
