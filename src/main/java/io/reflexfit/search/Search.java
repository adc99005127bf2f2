package io.reflexfit.search;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Solution;
import io.reflexfit.errors.Acceptance;
import io.reflexfit.errors.Outliers;
import io.reflexfit.joint.Belief;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.Attempts;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Shapes;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tries starts for one observation, from the most to the least promising, until one convinces. */
final class Search implements Attempts {
  /** A rival whose start is this many times worse than the best fit is not worth a descent. */
  private static final double HOPELESS_RIVAL = 1.1;

  /** A start this many times worse than a good fit may lie outside the right valley. */
  private static final double FAR_START = 4;

  private final Toolkit tools;
  private final Setup setup;
  private final Descent descent;
  private final Effort effort;
  private final Belief belief;
  private final List<Attempt> attempts = new ArrayList<>();
  private Subject subject;
  private Penalty prior;
  private @Nullable Objective objective;
  private @Nullable Attempt best;

  private int startsLeft;
  private int checksLeft;

  /** A search of at most {@code budget} starts, whose cost is added to {@code effort}. */
  Search(
      Toolkit tools,
      Subject subject,
      Descent descent,
      Belief belief,
      Penalty smoothness,
      int budget,
      Effort effort) {
    this.tools = tools;
    setup = tools.setup();
    this.subject = subject;
    this.belief = belief;
    this.descent = descent;
    this.effort = effort;
    prior = smoothness.plus(belief.penalty(setup));
    startsLeft = budget;
    checksLeft = setup.options().confirmStarts();
  }

  Toolkit tools() {
    return tools;
  }

  @Override
  public Objective objective() {
    return objective(subject);
  }

  @Override
  public double[] believedStart() {
    return belief.appliedTo(setup, subject.start());
  }

  @Override
  public @Nullable Attempt bestSoFar() {
    return best;
  }

  @Override
  public int startsLeft() {
    return startsLeft;
  }

  @Override
  public int checksLeft() {
    return checksLeft;
  }

  @Override
  public Subject subject() {
    return subject;
  }

  Belief belief() {
    return belief;
  }

  @Override
  public Attempt best() {
    return Objects.requireNonNull(best, "no start was tried");
  }

  List<Attempt> attempts() {
    return attempts;
  }

  @Override
  public boolean done() {
    return best != null
        && (best.convincing() || startsLeft <= 0 || (best.accepted() && checksLeft <= 0));
  }

  @Override
  public void tryFrom(Start start) {
    if (!done()) {
      checksLeft -= best != null && best.accepted() ? 1 : 0;
      startsLeft--;
      effort.started();
      resume(aligned(start));
    }
  }

  /** Descends from where an earlier search ended, which is no new start. */
  void resume(Start start) {
    Attempt attempt = descend(subject, start);
    if (!attempt.convincing() && (best == null || attempt.beats(best))) {
      attempt = withoutOutliers(attempt);
    }
    attempts.add(attempt);
    best = best == null || attempt.beats(best) ? attempt : best;
  }

  /** Takes up the best solution again, under other smoothing weights. */
  void reweigh(Penalty smoothness) {
    Attempt before = best();
    prior = smoothness.plus(belief.penalty(setup));
    forgetAttempts();
    resume(before.start().resumedAt(before.unknowns()));
  }

  /** Tries starts from the memory, in the strategy's order. */
  void tryImages(Ranking ranking) {
    if (!done()) {
      Objective ranked = objective();
      setup.strategy().explore(this, ranking);
      effort.collect(ranked);
    }
  }

  /** Looks in the other valleys that the model knows of, even when the best fit convinces. */
  void tryRivals(List<double[]> known) {
    if (!setup.options().remembers() || !best().accepted()) {
      return;
    }
    for (double[] rival : setup.strategy().rivals(subject, best(), known)) {
      Objective screen = objective(subject);
      Shapes.Fitted fitted = Shapes.fitted(screen, rival);
      boolean promising = fitted.rss() < HOPELESS_RIVAL * best().rss();
      effort.collect(screen);
      if (promising) {
        effort.started();
        Attempt before = best();
        resume(new Start(fitted.unknowns(), Start.RIVAL));
        if (!best().equals(before) && alike(best(), before)) {
          // It came back to the same valley, which the earlier start found.
          best = best().from(before.start());
        }
      }
    }
  }

  private boolean alike(Attempt one, Attempt other) {
    return Ranking.image(setup, one.unknowns(), 0, Store.PAST)
        .resembles(Ranking.image(setup, other.unknowns(), 0, Store.PAST));
  }

  /** The best of the model's variations on a start that is far off. */
  private Start aligned(Start start) {
    Objective screen = objective(subject);
    if (!setup.options().remembers() || !Double.isFinite(screen.goal())) {
      return start;
    }
    Shapes.Fitted nearest = Shapes.fitted(screen, start.unknowns());
    if (nearest.rss() < FAR_START * screen.goal()) {
      return start;
    }
    for (double[] variation : setup.guide().variations(start.unknowns(), subject.observation())) {
      Shapes.Fitted fitted = Shapes.fitted(screen, variation);
      nearest = fitted.rss() < nearest.rss() ? fitted : nearest;
    }
    return start.resumedAt(nearest.unknowns());
  }

  /** A mask stands only if the fit is good with it, so that it cannot hide a wrong valley. */
  private Attempt withoutOutliers(Attempt attempt) {
    int[] outliers = Outliers.inResiduals(subject, attempt);
    if (outliers.length == 0) {
      return attempt;
    }
    Subject masked = subject.masking(outliers);
    Attempt again = descend(masked, attempt.start().resumedAt(attempt.unknowns()));
    if (!again.convincing() || !Outliers.areLifted(masked, outliers, again)) {
      return attempt;
    }
    subject = masked;
    forgetAttempts();
    return again;
  }

  private void forgetAttempts() {
    objective = null;
    best = null;
    attempts.clear();
  }

  private Attempt descend(Subject on, Start start) {
    Objective used = objective(on);
    Solution solution = minimize(used, start.unknowns());
    for (int round = 0; round < tools.known().rounds(on.observation()); round++) {
      double[] reached = used.whole(solution.point());
      effort.collect(used);
      used = on.objective(prior.plus(tools.known().penalty(on.observation(), reached)));
      solution = minimize(used, reached);
    }
    Attempt attempt = Acceptance.judge(on, belief, start, used, solution);
    effort.collect(used);
    return attempt;
  }

  private Solution minimize(Objective on, double[] from) {
    Solution solution = descent.minimize(on, on.point(from));
    effort.iterated(solution.iterations());
    return solution;
  }

  @SuppressWarnings("ReferenceEquality") // Only the search's own subject shares its objective.
  private Objective objective(Subject on) {
    if (on != subject) {
      return on.objective(prior);
    }
    if (objective == null) {
      objective = on.objective(prior);
    }
    return objective;
  }
}
