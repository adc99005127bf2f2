package io.reflexfit.starts.scan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Finds values at which every shape of a facet has an effect, whatever the data's units. */
final class Pivot {
  private static final int GUESSES = 16;
  private static final int MOST_ROUNDS = 12;
  private static final double FAINT = 1e-4;
  private static final double CLEAR = 0.05;
  private static final double WILD = 0.6;
  private static final double NUDGE = 0.31;
  private static final double FINE = 1e-6;

  private Pivot() {}

  /** The liveliest of some guesses at the axes, among which are their values in {@code from}. */
  static double[] find(Angles angles, int[] axes, double[] from) {
    Landscape landscape = angles.landscape();
    List<double[]> knots = IntStream.of(axes).mapToObj(k -> Knots.of(landscape, k)).toList();
    SplittableRandom random = new SplittableRandom(0);
    double[] best = from;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int round = 0;
        round < MOST_ROUNDS && bestScore < Math.log(CLEAR) * (axes.length + round / 4.0);
        round++) {
      List<double[]> guesses = new ArrayList<>();
      for (int i = 0; i < GUESSES; i++) {
        double[] guess = best.clone();
        for (int a = 0; (i > 0 || round > 0) && a < axes.length; a++) {
          // Half of the guesses keep much of the best so far, since many shapes seldom all come
          // right.
          if (i % 2 == 0 || round == 0 || random.nextBoolean()) {
            guess[axes[a]] = Knots.guess(landscape, axes[a], knots.get(a), random);
          }
        }
        guesses.add(guess);
      }
      double[] scores = new double[GUESSES];
      for (int a = 0; a < axes.length; a++) {
        addScores(angles, axes[a], knots.get(a), guesses, scores);
      }
      for (int i = 0; i < GUESSES; i++) {
        if (scores[i] > bestScore) {
          best = guesses.get(i);
          bestScore = scores[i];
        }
      }
    }
    return best;
  }

  /** A guess scores best where a nudge of shape k turns the facet clearly, but not wildly. */
  private static void addScores(
      Angles angles, int k, double[] knots, List<double[]> guesses, double[] scores) {
    double[] seen = turns(angles, k, knots, guesses, NUDGE);
    boolean anyWild = DoubleStream.of(seen).anyMatch(angle -> angle > WILD);
    double[] fine = anyWild ? turns(angles, k, knots, guesses, NUDGE * FINE) : seen;
    for (int i = 0; i < seen.length; i++) {
      if (Double.isNaN(seen[i])) {
        scores[i] += 4 * Math.log(FAINT);
      } else if (seen[i] > WILD && !(fine[i] < CLEAR)) {
        scores[i] += 3 * Math.log(FAINT);
      } else if (seen[i] > WILD) {
        scores[i] += Math.log(CLEAR) - Math.log(Math.max(1, fine[i] / FINE)) / 4;
      } else {
        scores[i] += Math.log(Math.min(CLEAR, Math.max(FAINT, seen[i])));
      }
    }
  }

  private static double[] turns(
      Angles angles, int k, double[] knots, List<double[]> guesses, double share) {
    return angles.between(
        guesses,
        guesses.stream()
            .map(guess -> Landscape.with(guess, k, nudged(guess[k], knots, share)))
            .toList());
  }

  /** A value a share of the way to the farther of the knots around it. */
  private static double nudged(double value, double[] knots, double share) {
    if (knots.length < 2) {
      return value;
    }
    int found = Arrays.binarySearch(knots, value);
    int above = Math.max(1, Math.min(knots.length - 1, found >= 0 ? found : -found - 1));
    double farther =
        knots[above] - value > value - knots[above - 1] ? knots[above] : knots[above - 1];
    return value + share * (farther - value);
  }
}
