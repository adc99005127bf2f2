package io.reflexfit.search;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.errors.Acceptance;
import io.reflexfit.errors.Outliers;
import io.reflexfit.joint.Belief;
import io.reflexfit.memory.Store;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Twin;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.Attempts;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Shapes;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.Subject;
import io.reflexfit.starts.scan.Doubt;
import io.reflexfit.starts.scan.Examination;
import io.reflexfit.starts.scan.Scanner;
import io.reflexfit.starts.scan.Survey;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tries starts for one observation, from the most to the least promising, until one convinces. */
final class Search implements Attempts {
  /** A rival whose start is this many times worse than the best fit is not worth a descent. */
  private static final double HOPELESS_RIVAL = 1.1;

  /** A start this many times worse than a good fit may lie outside the right valley. */
  private static final double FAR_START = 4;

  private static final int MOST_TWIN_ROUNDS = 2;

  private final Toolkit tools;
  private final Setup setup;
  private final Descent descent;
  private final Effort effort;
  private final Belief belief;
  private final Scanner scanner;
  private final List<Attempt> attempts = new ArrayList<>();

  private Subject subject;
  private Penalty prior;
  private @Nullable Objective objective;
  private @Nullable Attempt best;
  private @Nullable Attempt beyondPriors;
  private @Nullable Examination examined;
  private Optional<Survey> survey = Optional.empty();

  private int startsLeft;
  private int checksLeft;

  /** A search that never scans. */
  Search(
      Toolkit tools,
      Subject subject,
      Descent descent,
      Belief belief,
      Penalty smoothness,
      int budget,
      Effort effort) {
    this(
        tools,
        subject,
        descent,
        belief,
        smoothness,
        budget,
        effort,
        Scanner.idle(tools.setup(), tools.workshop()));
  }

  /** A search of at most {@code budget} starts, whose cost is added to {@code effort}. */
  Search(
      Toolkit tools,
      Subject subject,
      Descent descent,
      Belief belief,
      Penalty smoothness,
      int budget,
      Effort effort,
      Scanner scanner) {
    this.tools = tools;
    this.scanner = scanner;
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
        && (startsLeft <= 0
            || (best.accepted() && checksLeft <= 0)
            || (scanner.scans() ? examined().doubt() != Doubt.OPEN : best.convincing()));
  }

  /** What the model's structure says of the best attempt, unless the model is not examined. */
  Optional<Examination> examination() {
    return scanner.examines() && Double.isFinite(best().cost())
        ? Optional.of(examined())
        : Optional.empty();
  }

  /** What a scan found, if there was one. */
  Optional<Survey> survey() {
    return survey;
  }

  /** Scans the ranges if doubt remains, and gives the best fit and its rivals their best names. */
  void settle() {
    if (!scanner.examines()) {
      return;
    }
    if (scanner.wantsScan(examined())) {
      scan();
    }
    for (int i = 0; i < attempts.size(); i++) {
      Attempt attempt = attempts.get(i);
      boolean leads = attempt.is(best);
      if (Double.isFinite(attempt.cost()) && (leads || Verdict.contends(attempt, this))) {
        Optional<double[]> name = (leads ? examined() : examine(attempt)).betterName();
        if (name.isPresent()) {
          attempts.set(i, renamed(attempt, name.get()));
          best = leads ? attempts.get(i) : best;
        }
      }
    }
    effort.collect(best().objective());
  }

  private void scan() {
    Examination before = examined();
    Doubt doubt = before.doubt();
    Survey found = scanner.scan(before);
    effort.collect(before.attempt().objective());
    survey = Optional.of(found);
    int earlier = attempts.size();
    for (double[] start : found.starts()) {
      effort.started();
      resume(new Start(start, Start.SCAN));
    }
    double gain = before.attempt().cost() - best().cost();
    boolean rivalled =
        attempts.stream().skip(earlier).anyMatch(other -> Verdict.contends(other, this));
    scanner.note(doubt, rivalled || gain > Verdict.unit(best(), subject.absolute()));
  }

  /** The descent restores the digits that renaming lost. A name that it cannot hold is dropped. */
  private Attempt renamed(Attempt attempt, double[] unknowns) {
    Attempt again = descend(subject, attempt.start().resumedAt(unknowns));
    return again.accepted() == attempt.accepted() && (again.converged() || !attempt.converged())
        ? again
        : attempt;
  }

  private Examination examined() {
    if (examined == null || !examined.attempt().is(best)) {
      examined = examine(best());
    }
    return examined;
  }

  private Examination examine(Attempt attempt) {
    return scanner.examine(attempt, subject.absolute());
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

  /**
   * Begins with a descent from the declared start that was made in lanes. Returns whether the model
   * itself confirms it, and it leaves no doubt open. If not, this search is of no further use.
   */
  boolean adopt(Objective used, Solution solution) {
    objective = used;
    best =
        Acceptance.judge(subject, belief, new Start(subject.start(), Start.GIVEN), used, solution);
    attempts.add(best);
    return Math.abs(best.rss() - solution.cost()) < Attempt.SAME_COST * solution.cost()
        && !scanner.breaksOrder(best.unknowns())
        && examined().doubt() != Doubt.OPEN;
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
    if (!looksForRivals()) {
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
        if (!best().is(before) && alike(best(), before)) {
          // It came back to the same valley, which the earlier start found.
          best = best().from(before.start());
        }
      }
    }
    tryTwins(twin -> true);
  }

  private boolean looksForRivals() {
    return setup.options().remembers() && best().accepted();
  }

  /** Whether it came from a twin that {@linkplain Twin#beyondPriors the priors misjudge}. */
  boolean isBeyondPriors(Attempt attempt) {
    return attempt.is(beyondPriors);
  }

  /** Looks only where the data are nearly blind. A twin that wins has twins of its own. */
  void tryTwins(Predicate<Twin> wanted) {
    Attempt tried = null;
    for (int round = 0;
        round < MOST_TWIN_ROUNDS && looksForRivals() && !best().is(tried);
        round++) {
      tried = best();
      for (Twin twin : setup.guide().twins(tried.unknowns(), subject.observation())) {
        if (wanted.test(twin)) {
          effort.started();
          resume(new Start(twin.unknowns(), Start.RIVAL));
          beyondPriors = twin.beyondPriors() ? attempts.get(attempts.size() - 1) : beyondPriors;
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
    if (scanner.breaksOrder(attempt.unknowns()) && Double.isFinite(attempt.cost())) {
      attempt = inOrder(on, attempt);
    }
    effort.collect(used);
    return attempt;
  }

  /** No descent knows of the order, so one that would break it again leaves the fit on its edge. */
  private Attempt inOrder(Subject on, Attempt attempt) {
    Objective used = attempt.objective();
    double[] allowed =
        examine(attempt)
            .inOrder()
            .orElseThrow(
                () ->
                    new Refusal(
                        "the bounds and fixed values leave no way to keep formula.ordered"));
    Solution solution = minimize(used, allowed);
    if (scanner.breaksOrder(used.whole(solution.point()))) {
      double[] edge = used.point(allowed);
      solution =
          new Solution(edge, used.cost(edge), solution.iterations(), StopReason.COST_CONVERGED);
    }
    return Acceptance.judge(on, belief, attempt.start(), used, solution);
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
