package io.reflexfit.descent.damped;

import io.reflexfit.problem.Objective;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** Shrinks μ after a step that lowers the cost, and grows it until one does. */
final class AdaptiveDamping implements StepRule {
  private final ToDoubleFunction<Iterate> firstMu;
  private final double shrink;
  private final double grow;
  private double mu = Double.NaN;

  AdaptiveDamping(ToDoubleFunction<Iterate> firstMu, double shrink, double grow) {
    this.firstMu = firstMu;
    this.shrink = shrink;
    this.grow = grow;
  }

  /** The baseline of the two-step paper: from ten times the largest σ, halved and doubled. */
  static AdaptiveDamping marquardt() {
    return new AdaptiveDamping(from -> 10 * new PrincipalAxes(from).steepest(), 0.5, 2);
  }

  @Override
  public Position advance(Iterate from) {
    if (Double.isNaN(mu)) {
      mu = firstMu.applyAsDouble(from);
    }
    Outcome outcome = firstBelow(from.position.cost(), from, mu, grow);
    mu = outcome.mu() * shrink;
    return outcome.position();
  }

  /** A position as {@link StepRule#advance} returns it, and the μ that led there. */
  record Outcome(Position position, double mu) {}

  /** Grows μ from {@code first} until the step ends at a cost below {@code limit}. */
  static Outcome firstBelow(double limit, Iterate from, double first, double grow) {
    double mu = Math.max(first, Double.MIN_NORMAL);
    double[] step = from.damped(mu);
    // So much damping that the step says nothing is no sign of a minimum.
    while (from.isNegligible(step) && mu > Double.MIN_NORMAL && Double.isFinite(mu)) {
      mu /= 10;
      step = from.damped(mu);
    }
    while (true) {
      Position next = from.after(step);
      if (next.cost() < limit) {
        return new Outcome(next, mu);
      }
      mu *= grow;
      step = from.damped(mu);
      if (from.isNegligible(step)) {
        return new Outcome(Double.isFinite(next.cost()) ? from.position : next, mu);
      }
    }
  }

  /**
   * The square of the largest weighted datum: dividing the cost by it makes the data of order 1.
   */
  static double dataScale(Iterate from) {
    Objective objective = from.objective;
    double largest = Arrays.stream(objective.whitening().offsets()).map(y -> y * y).max().orElse(0);
    return largest > 0 ? largest : from.position.cost() / objective.residualCount();
  }
}
