package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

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
    BitSet straight = straight(landscape, point, live);
    BitSet first = amplitudes(landscape, point, Bits.list(straight));
    List<Term> terms = terms(landscape, point, first, live);
    if (!first.equals(straight)) {
      // Factors of one term exclude each other, and those that lost may be the better choice.
      int[] losersFirst =
          IntStream.concat(Bits.minus(straight, first).stream(), first.stream()).toArray();
      List<Term> other = terms(landscape, point, amplitudes(landscape, point, losersFirst), live);
      terms = Structure.of(other).labour() < Structure.of(terms).labour() ? other : terms;
    }
    return new Probing(terms, live.cardinality() == free.length);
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

  private static BitSet straight(Landscape landscape, double[] point, BitSet live) {
    double[] here = landscape.predict(point);
    BitSet straight = new BitSet();
    for (int k : Bits.list(live)) {
      double[] once = landscape.predict(moved(landscape, point, k, 1));
      double[] twice = landscape.predict(moved(landscape, point, k, 2));
      straight.set(k, same(Basis.difference(once, here), Basis.difference(twice, once), here));
    }
    return straight;
  }

  /** Each candidate joins if its effect does not depend on those that joined before it. */
  private static BitSet amplitudes(Landscape landscape, double[] point, int[] candidates) {
    double[] here = landscape.predict(point);
    double[] joint = point;
    double[] jointCurve = here;
    BitSet amplitudes = new BitSet();
    for (int k : candidates) {
      double[] both = moved(landscape, joint, k, 1);
      double[] bothCurve = landscape.predict(both);
      if (amplitudes.isEmpty()
          || same(
              Basis.difference(landscape.predict(moved(landscape, point, k, 1)), here),
              Basis.difference(bothCurve, jointCurve),
              here)) {
        amplitudes.set(k);
        joint = both;
        jointCurve = bothCurve;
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
    terms.addAll(additive(landscape, point, amplitudes, terms.remove(linear.length).shape(), size));
    return terms;
  }

  /**
   * Splits the base into terms: two shapes are in one if the effect of one depends on the other.
   */
  private static List<Term> additive(
      Landscape landscape, double[] point, BitSet amplitudes, BitSet shapes, double[] size) {
    if (shapes.cardinality() <= 2) {
      return List.of(new Term(new BitSet(), shapes));
    }
    double[] here = base(landscape, point, amplitudes);
    List<BitSet> groups = new ArrayList<>();
    for (int k : Bits.list(shapes)) {
      double[] effect =
          Basis.difference(base(landscape, moved(landscape, point, k, 1), amplitudes), here);
      BitSet joined = Bits.of(k);
      for (BitSet group : List.copyOf(groups)) {
        double[] there = point.clone();
        group.stream().forEach(j -> there[j] = moved(landscape, point, j, 1)[j]);
        double[] other =
            Basis.difference(
                base(landscape, moved(landscape, there, k, 1), amplitudes),
                base(landscape, there, amplitudes));
        if (!same(effect, other, size) || Sums.squares(effect) == 0) {
          groups.remove(group);
          joined.or(group);
        }
      }
      groups.add(joined);
    }
    return groups.stream().map(group -> new Term(new BitSet(), group)).toList();
  }

  private static double[] base(Landscape landscape, double[] point, BitSet amplitudes) {
    return parts(landscape, point, amplitudes)[amplitudes.cardinality()];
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
