package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Apparatus;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/** What one fit says of its instrument's constants. */
@Internal
public final class Testimony {
  private static final double MOSTLY_PRIOR = 0.85;

  private final Evidence evidence;
  private final double misfit;

  /** The constants after one Gauss–Newton step, and their standard errors. */
  @Internal
  public record Step(double[] values, double[] errors) {}

  private Testimony(int constants, double misfit) {
    evidence = new Evidence(constants);
    this.misfit = misfit;
  }

  /** {@code misfit} is the fit's reduced chi-square. Above 1, it counts for that much less. */
  public static Testimony of(Linearisation fit, double misfit) {
    Testimony said = silent(fit.common().length, misfit);
    if (fit.isFinite() && !Double.isNaN(misfit)) {
      said.evidence.add(fit, 1 / Math.max(1, misfit));
    }
    return said;
  }

  public static Testimony silent(int constants, double misfit) {
    return new Testimony(constants, misfit);
  }

  Evidence evidence() {
    return evidence;
  }

  double misfit() {
    return misfit;
  }

  /**
   * Moves the {@code free} constants from where these were taken, within their bounds. Each has its
   * spread as a prior about the stated value. One that the fits hardly narrow has an infinite
   * error.
   */
  public static Step step(
      List<Testimony> all, List<Apparatus.Constant> constants, double[] at, boolean[] free) {
    IntFunction<Apparatus.Shape> shape = a -> constants.get(a).shape().orElseThrow();
    Evidence total = new Evidence(at.length);
    all.forEach(one -> total.add(one.evidence));
    boolean[] moves = new boolean[at.length];
    for (int a = 0; a < at.length; a++) {
      moves[a] = free[a] && total.speaksOf(a);
      if (moves[a]) {
        total.addPrior(a, at[a] - constants.get(a).stated(), shape.apply(a).spread());
      }
    }
    DMatrixRMaj covariance = total.covariance(moves);
    double[] errors = new double[at.length];
    for (int a = 0; a < at.length; a++) {
      double error = Math.sqrt(covariance.get(a, a));
      boolean narrowed = moves[a] && error <= MOSTLY_PRIOR * shape.apply(a).spread();
      errors[a] = narrowed ? error : Double.POSITIVE_INFINITY;
    }
    return new Step(
        total.stepped(at, moves, 0, a -> shape.apply(a).min(), a -> shape.apply(a).max()), errors);
  }
}
