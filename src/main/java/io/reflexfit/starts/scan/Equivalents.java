package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Penalty;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds other sets of unknowns that give exactly one fit's curve. */
final class Equivalents {
  /** A curve that misses by less than this share of its squares is reached, but for rounding. */
  private static final double REACHED = 1e-12;

  private static final double SAME_COST = 1e-5;

  private final Projection projection;
  private final Landscape landscape;
  private final Set<List<Integer>> refuted;
  private final double[] original;
  private final double cost;
  private double @Nullable [] curve;

  /** {@code refuted} holds the moves that are known not to keep this model's curves. */
  Equivalents(Projection projection, Set<List<Integer>> refuted, Landing fit) {
    this.projection = projection;
    this.refuted = refuted;
    landscape = projection.landscape();
    original = fit.unknowns();
    cost = fit.cost();
  }

  boolean isRefuted(List<Integer> move) {
    return refuted.contains(move);
  }

  /**
   * The unknowns that give the same curve with the {@code moved} ones as in the candidate, if the
   * others can make up for them within their bounds. If none could, the move is not tried again.
   */
  Optional<double[]> after(List<Integer> move, double[] candidate, BitSet moved) {
    if (isRefuted(move) || !moved.stream().allMatch(k -> landscape.allows(k, candidate[k]))) {
      return Optional.empty();
    }
    double[] predicted = landscape.predict(candidate);
    if (isSame(candidate, predicted)) {
      return Optional.of(candidate);
    }
    BitSet amplitudes = projection.structure().amplitudes();
    BitSet others = Bits.minus(landscape.free(), moved);
    double[][] effects = landscape.effects(candidate, others, amplitudes);
    Basis reach = new Basis();
    others.stream().forEach(k -> reach.add(effects[k]));
    if (!amplitudes.isEmpty()) {
      reach.add(predicted);
    }
    if (!(Sums.squares(reach.rest(curve())) <= REACHED * Sums.squares(curve()))) {
      // A curve that is not finite, or has vanished, proves nothing about the model.
      if (!move.isEmpty() && !reach.vectors().isEmpty()) {
        refuted.add(move);
      }
      return Optional.empty();
    }
    double[] solved = projection.solve(candidate, amplitudes, curve());
    if (isSame(solved)) {
      return Optional.of(solved);
    }
    return Optional.of(landscape.descend(solved, moved).unknowns()).filter(this::isSame);
  }

  /** The candidate with its amplitudes fitted to the curve, if it then gives that curve. */
  Optional<double[]> rescaled(double[] candidate) {
    return Optional.of(projection.step(candidate, projection.structure().amplitudes(), curve()))
        .filter(this::isSame);
  }

  /** The candidate, if it gives the curve as it is. If not, the move is not tried again. */
  Optional<double[]> plainly(List<Integer> move, double[] candidate) {
    if (!isRefuted(move) && isSame(candidate)) {
      return Optional.of(candidate);
    }
    refuted.add(move);
    return Optional.empty();
  }

  private boolean isSame(double[] candidate) {
    return isSame(candidate, landscape.predict(candidate));
  }

  private boolean isSame(double[] candidate, double[] predicted) {
    Penalty priors = landscape.objective().penalty();
    double slack = SAME_COST * cost + 1e4 * landscape.rounding();
    return Sums.squares(Basis.difference(predicted, curve())) <= slack
        && priors.at(candidate) <= priors.at(original) + slack
        && landscape.free().stream().allMatch(k -> landscape.allows(k, candidate[k]));
  }

  private double[] curve() {
    if (curve == null) {
      curve = landscape.predict(original);
    }
    return curve;
  }
}
