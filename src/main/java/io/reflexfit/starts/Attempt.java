package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.descent.Solution;
import io.reflexfit.problem.Objective;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One descent, and the judgement on where it ended.
 *
 * @param unknowns the solution as a whole vector
 * @param residuals the data's, weighted
 * @param complaint why it is not accepted, if so
 * @param convincing whether it is accepted and no other start need check it
 */
@Internal
public record Attempt(
    Start start,
    Objective objective,
    Solution solution,
    double[] unknowns,
    double[] residuals,
    double rss,
    Optional<String> complaint,
    boolean convincing) {

  /** Costs nearer than this share are the same minimum, and the earlier start keeps it. */
  public static final double SAME_COST = 1e-6;

  /** Whether this is that very attempt. */
  @SuppressWarnings("ReferenceEquality")
  public boolean is(@Nullable Attempt other) {
    return this == other;
  }

  /** The same, credited to another start. */
  public Attempt from(Start other) {
    return new Attempt(other, objective, solution, unknowns, residuals, rss, complaint, convincing);
  }

  public double cost() {
    return solution.cost();
  }

  public boolean accepted() {
    return complaint.isEmpty();
  }

  public boolean converged() {
    return solution.stop().converged();
  }

  public boolean beats(Attempt other) {
    if (accepted() != other.accepted()) {
      return accepted();
    }
    boolean finishesIt = converged() && !other.converged();
    return cost() < other.cost() * (finishesIt ? 1 + SAME_COST : 1 - SAME_COST);
  }
}
