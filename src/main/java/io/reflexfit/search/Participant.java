package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.errors.Covariance;
import io.reflexfit.joint.Belief;
import io.reflexfit.joint.Bias;
import io.reflexfit.joint.HeldModel;
import io.reflexfit.joint.Linearisation;
import io.reflexfit.joint.Member;
import io.reflexfit.joint.Profile;
import io.reflexfit.memory.ScanRecord;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.ResidualTests;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.ChiSquare;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One curve of a joint problem, with the search that fits it while the shared values are held. */
final class Participant implements Member {
  private static final int MENDING_STARTS = 6;
  private static final double ROUNDING = 1e-24;

  private final Pooling.Bench bench;
  private final Observation observation;
  private final FirstFit first;
  private final Subject subject;
  private final Penalty smoothness;
  private final double[] alone;
  private final Effort effort;
  private @Nullable Forward openForward;
  private double @Nullable [] last;

  /** Throws {@link Refusal}, or what the model does, if the observation cannot be fitted. */
  Participant(Pooling.Bench bench, Observation observation, FirstFit first) {
    this.bench = bench;
    this.observation = observation;
    this.first = first;
    subject = Subject.of(bench.tools().setup(), observation).masking(first.masked());
    smoothness = bench.tools().sobolev().penalty(subject, first.previous());
    alone =
        first.solved()
            ? HeldModel.logged(bench.sharing(), first.unknowns(), subject.start())
            : first.unknowns();
    effort = new Effort(first.outcome());
  }

  @Override
  public Observation observation() {
    return observation;
  }

  @Override
  public double[] alone() {
    return alone;
  }

  @Override
  public double aloneRss() {
    return first.status() == Status.OK ? first.outcome().rss() : Double.NaN;
  }

  @Override
  public boolean absolute() {
    return subject.absolute();
  }

  @Override
  public Profile fit(double[] shared, Penalty prior, boolean thorough) {
    Subject held = holding(shared);
    Objective objective = held.objective(smoothness.plus(prior));
    double[] unknowns = held.start();
    double cost = Double.POSITIVE_INFINITY;
    double excess = 0;
    try {
      Solution solution = bench.tools().descent().minimize(objective, likeliestStart(objective));
      effort.iterated(solution.iterations());
      unknowns = objective.whole(solution.point());
      cost = solution.cost();
      if (thorough) {
        Attempt best = searched(held, prior, unknowns);
        unknowns = best.cost() < cost ? best.unknowns() : unknowns;
        cost = Math.min(cost, best.cost());
      }
      last = unknowns;
      excess = ResidualTests.devianceExcess(objective, unknowns);
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      // It has no say here. Its row tells why, if it also fails at the final values.
    }
    effort.collect(objective);
    int used = objective.whitening().used();
    int own = objective.unknowns().functions().isEmpty() ? objective.size() : 0;
    return new Profile(
        unknowns,
        cost,
        Math.max(0, cost - objective.penalty().at(unknowns)),
        used - own,
        ChiSquare.limit(subject.setup(), objective, Math.max(1, used - own + prior.size()))
            + excess,
        ROUNDING * objective.dataSquares() / used,
        absolute());
  }

  @Override
  public Linearisation linearised(Profile at, Penalty prior, int[] common) {
    double[] unknowns = at.unknowns();

    return linearised(
        subject,
        unknowns,
        subject.setup().penalty().plus(smoothness).plus(prior),
        Linearisation.movable(subject.setup().unknowns(), unknowns)
            .and(k -> Arrays.binarySearch(common, k) < 0),
        common);
  }

  /** Second differences along the axes of the covariance. */
  @Override
  public Optional<double[]> bending(Profile at, Penalty prior, double unit) {
    Objective objective =
        new Objective(
            subject.setup().unknowns(),
            subject.observation(),
            subject.forward(),
            at.unknowns(),
            subject.setup().penalty().plus(smoothness).plus(prior),
            subject.setup().options().loss());
    double[] point = objective.start();
    double[] bending = new double[objective.residualCount()];
    double[] middle = new double[bending.length];
    double[] aside = new double[bending.length];
    try {
      Solution solution =
          new Solution(point, objective.residuals(point, middle), 0, StopReason.COST_CONVERGED);
      for (double[] axis :
          Bias.axes(Covariance.of(objective, solution, bench.tools().cholesky()).inverse())) {
        for (double side : new double[] {Math.sqrt(unit), -Math.sqrt(unit)}) {
          double[] moved =
              IntStream.range(0, point.length)
                  .mapToDouble(k -> point[k] + side * axis[k])
                  .toArray();
          if (IntStream.range(0, point.length)
                  .anyMatch(
                      k -> !(moved[k] >= objective.lower(k) && moved[k] <= objective.upper(k)))
              || !Double.isFinite(objective.residuals(moved, aside))) {
            return Optional.empty();
          }
          Arrays.setAll(bending, i -> bending[i] + (aside[i] - middle[i]) / 2);
        }
      }
      return Optional.of(bending);
    } catch (ModelFailure e) {
      return Optional.empty();
    }
  }

  /** For each shared value, how the whole vector of a solution follows it. */
  double[][] responses(Settled own) {
    int[] shared = bench.sharing().shared();
    if (shared.length == 0) {
      return new double[0][];
    }
    Linearisation fit =
        linearised(
            own.subject(),
            own.unknowns(),
            own.objective().penalty(),
            k -> Arrays.binarySearch(shared, k) < 0,
            shared);
    double[][] responses = new double[shared.length][];
    for (int s = 0; s < shared.length; s++) {
      responses[s] = own.response(fit.own(), fit.common()[s], 1);
      responses[s][shared[s]] = 1;
    }
    return responses;
  }

  Subject holding(double[] shared) {
    double[] start = subject.start().clone();
    for (int k : bench.sharing().varying()) {
      Parameter plain = bench.sharing().parameters().get(k);
      if (bench.sharing().isLogged(k) && plain.startColumn().isPresent()) {
        double given = observation.constant(plain.startColumn().get()).orElse(0);
        start[k] = given > 0 ? StrictMath.log(given) : start[k];
      }
    }
    for (int s = 0; s < shared.length; s++) {
      start[bench.sharing().shared()[s]] = shared[s];
    }
    return new Subject(
        subject.setup(),
        subject.measured(),
        subject.observation(),
        subject.masked(),
        subject.forward(),
        start,
        subject.absolute());
  }

  /** A first fit that stands at this solution, with all the work so far. */
  FirstFit resumedAt(Profile profile) {
    String origin = first.solved() ? first.outcome().startOrigin() : Start.GIVEN;
    return new FirstFit(
        effort.outcome(Status.OK, "", profile.rss(), Double.NaN, origin),
        first.reading(),
        profile.unknowns(),
        first.rival().length == 0
            ? first.rival()
            : HeldModel.logged(bench.sharing(), first.rival(), profile.unknowns()),
        first.previous(),
        first.diagnostics(),
        first.masked());
  }

  /**
   * A trial far from the answer may have left the last solution astray, so it is not the only
   * start.
   */
  private double[] likeliestStart(Objective objective) {
    double[] best = objective.start();
    double least = objective.cost(best);
    for (double[] vector : new double[][] {alone, last}) {
      if (vector != null && vector.length > 0) {
        double[] point = objective.point(vector);
        double cost = objective.cost(point);
        best = cost <= least ? point : best;
        least = Math.min(least, cost);
      }
    }
    return best;
  }

  private Attempt searched(Subject held, Penalty prior, double[] reached) {
    Toolkit tools = bench.tools();
    Search search =
        new Search(
            tools,
            held,
            tools.descent(),
            Belief.none(tools.setup()),
            smoothness.plus(prior),
            MENDING_STARTS,
            effort,
            tools.scanner(ScanRecord.NONE));
    search.resume(new Start(reached, Start.GIVEN));
    search.resume(new Start(held.start(), Start.GIVEN));
    if (alone.length > 0) {
      search.resume(new Start(alone, Start.GIVEN));
    }
    search.tryImages(bench.ranking());
    search.settle();
    return search.best();
  }

  /** By the model in which the shared values are unknowns too. */
  private Linearisation linearised(
      Subject on, double[] unknowns, Penalty penalty, IntPredicate isOwn, int[] common) {
    Setup open = bench.open();
    if (openForward == null) {
      openForward = Subject.forward(open, subject.measured());
    }
    Objective objective =
        new Objective(
            open.unknowns(),
            on.observation(),
            openForward,
            unknowns,
            penalty,
            open.options().loss());
    Linearisation fit = Linearisation.at(objective, unknowns, isOwn, common);
    effort.collect(objective);
    return fit;
  }
}
