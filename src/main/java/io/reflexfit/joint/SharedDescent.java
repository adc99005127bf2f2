package io.reflexfit.joint;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.problem.Parameter;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg–Marquardt on a family's shared values. It says where it wants the curves' sums next,
 * and is told them, so the curves may be in one task or all over a cluster.
 */
@Internal
public final class SharedDescent {
  private static final int MOST_ROUNDS = 60;
  private static final double FIRST_DAMPING = 1e-2;
  private static final double MOST_DAMPING = 1e8;

  /** The inner descents stop a little short, so costs are known only to this share. */
  private static final double COST_NOISE = 1e-9;

  private final Sharing sharing;
  private final SharedValues start;
  private final double enough;
  private final Predicate<SharedValues> allowed;
  private SharedValues trial;
  private @Nullable Point best;
  private double damping;
  private int rounds;
  private boolean done;

  /** The evidence at some values, priors included, and which of them a step may move. */
  private record Point(
      double[] values, Schur sums, double cost, Evidence evidence, boolean[] moves) {
    double gain() {
      return evidence.gain(moves);
    }
  }

  /**
   * Begins at these values.
   *
   * @param enough it ends with a step that would gain less chi-square than this
   */
  public SharedDescent(
      Sharing sharing, SharedValues start, double enough, Predicate<SharedValues> allowed) {
    this.sharing = sharing;
    this.start = start;
    this.enough = enough;
    this.allowed = allowed;
    trial = start;
  }

  public boolean done() {
    return done;
  }

  /** Where the sums are wanted. */
  public SharedValues trial() {
    return trial;
  }

  /** Takes the sums at {@link #trial}, and chooses the next. */
  public void tell(Schur sums) {
    Point point = point(trial.values(), sums);
    if (best == null || point.cost() <= best.cost() * (1 + COST_NOISE)) {
      best = point;
      damping = damping > FIRST_DAMPING / 100 ? damping / 10 : 0;
    } else {
      dampMore();
    }
    done = ++rounds == MOST_ROUNDS || best.gain() < enough;
    trial = stepped(best, done ? 0 : damping);
    while (!allowed.test(trial) && damping < MOST_DAMPING) {
      dampMore();
      trial = stepped(best, damping);
    }
    done |= damping >= MOST_DAMPING;
  }

  /** The lowest cost so far, in chi-square. */
  double cost() {
    return requireNonNull(best).cost();
  }

  /** The values at the end, with their errors. */
  public SharedValues result() {
    Point point = requireNonNull(best);
    double gain = point.gain();
    boolean[] all = new boolean[point.values().length];
    Arrays.fill(all, true);
    DMatrixRMaj covariance = point.evidence().covariance(all);
    int determined =
        (int)
            IntStream.range(0, all.length).filter(a -> !Double.isNaN(covariance.get(a, a))).count();
    Tolerance tolerance = start.tolerance();
    double variance = point.sums().pooledVariance(determined).orElse(tolerance.variance());
    CommonOps_DDRM.scale(variance / tolerance.variance(), covariance);
    boolean settled = gain < Math.max(1, enough) && point.sums().used() > 0;
    return new SharedValues(
        start.slots(),
        gain < enough && allowed.test(trial) ? trial.values() : point.values(),
        covariance.data,
        new Tolerance(variance > 0 ? variance : tolerance.variance(), tolerance.excess()),
        point.sums().used(),
        point.sums().leftOut(),
        settled ? SharedValues.Trouble.NONE : SharedValues.Trouble.NOT_CONVERGED,
        start.bias());
  }

  private void dampMore() {
    damping = Math.max(FIRST_DAMPING, 10 * damping);
  }

  private Point point(double[] values, Schur sums) {
    Evidence evidence = sums.of(start);
    double cost = sums.cost();
    boolean[] moves = new boolean[values.length];
    for (int a = 0; a < values.length; a++) {
      // A shared parameter's own prior counts once, not once for each curve.
      Parameter parameter = parameter(a);
      cost += evidence.addPrior(a, values[a] - parameter.priorMean(), parameter.priorSigma());
      boolean pressed =
          values[a] == (evidence.gradient()[a] > 0 ? parameter.min() : parameter.max());
      moves[a] = evidence.speaksOf(a) && !pressed;
    }
    return new Point(values, sums, cost, evidence, moves);
  }

  private SharedValues stepped(Point from, double lambda) {
    double[] values =
        from.evidence()
            .stepped(
                from.values(),
                from.moves(),
                lambda,
                a -> parameter(a).min(),
                a -> parameter(a).max());
    return SharedValues.trial(start.slots(), values, start.tolerance());
  }

  private Parameter parameter(int position) {
    return sharing.parameterOf(start.slots().get(position));
  }
}
