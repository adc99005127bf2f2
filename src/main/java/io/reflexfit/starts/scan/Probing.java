package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Finds the terms of a model that declares none, from its predictions at a few points.
 *
 * @param conclusive whether every free unknown showed an effect, so that other curves would tell no
 *     more
 */
record Probing(List<Term> terms, boolean conclusive) {
  private static final int MOST_GUESSES = 64;

  /** A change below this share of a curve's squares may be rounding. */
  private static final double UNSEEN = 1e-22;

  /** A bend below this share of a change's squares is none. */
  private static final double STRAIGHT = 1e-16;

  private static final double STEP = 0.137;

  /** Probes near a fit or, if some unknowns do nothing there, at a guess where more of them do. */
  static Probing of(Landscape landscape, double[] near) {
    int[] free = Bits.list(landscape.free());
    double[] point = near.clone();
    for (int k : free) {
      // A fit is often special: with a height of 0, nothing else has an effect.
      point[k] += landscape.stride(k, point[k]) * (point[k] == 0 ? STEP : 1e-3 * STEP);
    }
    BitSet live = live(landscape, point);
    SplittableRandom random = new SplittableRandom(0);
    for (int i = 0; i < MOST_GUESSES && live.cardinality() < free.length; i++) {
      double[] guess = point.clone();
      for (int k : free) {
        if (!live.get(k) || random.nextInt(4) == 0) {
          guess[k] = Knots.guess(landscape, k, Knots.of(landscape, k), random);
        }
      }
      BitSet lively = live(landscape, guess);
      if (lively.cardinality() > live.cardinality()) {
        point = guess;
        live = lively;
      }
    }
    return new Probing(
        terms(landscape, point, amplitudes(landscape, point, live), live),
        live.cardinality() == free.length);
  }

  private static BitSet live(Landscape landscape, double[] point) {
    double[] here = landscape.predict(point);
    BitSet live = new BitSet();
    for (int k : Bits.list(landscape.free())) {
      double change =
          Sums.squares(Basis.difference(landscape.predict(moved(landscape, point, k, 1)), here));
      live.set(k, change > Math.sqrt(UNSEEN) * Sums.squares(here) && Double.isFinite(change));
    }
    return live;
  }

  /** An unknown joins if the curve is straight along it, alone and with those before it. */
  private static BitSet amplitudes(Landscape landscape, double[] point, BitSet live) {
    double[] here = landscape.predict(point);
    double[] joint = point;
    double[] jointCurve = here;
    BitSet amplitudes = new BitSet();
    for (int k : Bits.list(live)) {
      double[] once = landscape.predict(moved(landscape, point, k, 1));
      double[] change = Basis.difference(once, here);
      if (same(
          change, Basis.difference(landscape.predict(moved(landscape, point, k, 2)), once), here)) {
        double[] both = moved(landscape, joint, k, 1);
        double[] bothCurve = landscape.predict(both);
        if (same(change, Basis.difference(bothCurve, jointCurve), here)) {
          amplitudes.set(k);
          joint = both;
          jointCurve = bothCurve;
        }
      }
    }
    return amplitudes;
  }

  private static List<Term> terms(
      Landscape landscape, double[] point, BitSet amplitudes, BitSet live) {
    int[] linear = Bits.list(amplitudes);
    double[] size = landscape.predict(point);
    double[][] here = parts(landscape, point, amplitudes);
    List<Term> terms = new ArrayList<>();
    for (int amplitude : linear) {
      terms.add(new Term(Bits.of(amplitude), new BitSet()));
    }
    terms.add(new Term(new BitSet(), new BitSet()));
    for (int k : Bits.list(Bits.minus(landscape.free(), amplitudes))) {
      double[][] there = parts(landscape, moved(landscape, point, k, 1), amplitudes);
      for (int j = 0; j < terms.size(); j++) {
        // An unknown that showed no effect might stand anywhere.
        terms.get(j).shape().set(k, !live.get(k) || !same(here[j], there[j], size));
      }
    }
    return terms;
  }

  /** Each amplitude's share of the curve, and then the base. */
  private static double[][] parts(Landscape landscape, double[] point, BitSet amplitudes) {
    double[] base = landscape.predict(point);
    double[] whole = base.clone();
    List<double[]> parts = new ArrayList<>();
    for (int k : Bits.list(amplitudes)) {
      double[] moved = moved(landscape, point, k, 1);
      double[] part = new double[whole.length];
      Basis.addTo(
          part,
          point[k] / (moved[k] - point[k]),
          Basis.difference(landscape.predict(moved), whole));
      Basis.addTo(base, -1, part);
      parts.add(part);
    }
    parts.add(base);
    return parts.toArray(new double[0][]);
  }

  private static double[] moved(Landscape landscape, double[] point, int k, int steps) {
    return Landscape.with(point, k, point[k] + steps * STEP * landscape.stride(k, point[k]));
  }

  private static boolean same(double[] one, double[] other, double[] whole) {
    return Sums.squares(Basis.difference(one, other))
        <= STRAIGHT * Sums.squares(one) + UNSEEN * Sums.squares(whole);
  }
}
