package io.reflexfit.joint;

import static java.util.Objects.requireNonNull;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Parameter;
import java.util.Arrays;
import java.util.function.Predicate;
import org.ejml.data.DMatrixRMaj;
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

  /** In units of a value's effect before elimination, a curvature below this is rounding. */
  private static final double NO_CURVATURE = 1e-13;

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

  /** The normal equations at some values, scaled by each one's effect on the curves. */
  private record Point(
      double[] values,
      Schur sums,
      double cost,
      DMatrixRMaj curvature,
      double[] gradient,
      double[] scales) {}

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
    done = ++rounds == MOST_ROUNDS || gain(best) < enough;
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
    double gain = gain(point);
    int n = point.values().length;
    DMatrixRMaj inverse = inverse(point, 0, new boolean[n]);
    boolean[] known = new boolean[n];
    int determined = 0;
    for (int a = 0; a < n; a++) {
      known[a] = inverse.get(a, a) < 1e-3 / NO_CURVATURE;
      determined += known[a] ? 1 : 0;
    }
    Tolerance tolerance = start.tolerance();
    double variance = point.sums().pooledVariance(determined).orElse(tolerance.variance());
    double[] covariance = new double[n * n];
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < n; b++) {
        double scaled = inverse.get(a, b) * point.scales()[a] * point.scales()[b];
        covariance[a * n + b] =
            known[a] && known[b] ? scaled * variance / tolerance.variance() : Double.NaN;
      }
    }
    boolean settled = gain < Math.max(1, enough) && point.sums().used() > 0;
    return new SharedValues(
        start.slots(),
        gain < enough && allowed.test(trial) ? trial.values() : point.values(),
        covariance,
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
    int n = values.length;
    DMatrixRMaj curvature = new DMatrixRMaj(n, n);
    double[] gradient = new double[n];
    double[] reach = new double[n];
    sums.cells()
        .forEach(
            (slots, cell) -> {
              int[] at = start.positions(slots);
              for (int a = 0; a < at.length; a++) {
                gradient[at[a]] += cell.gradient()[a];
                reach[at[a]] += cell.reach()[a];
                for (int b = 0; b < at.length; b++) {
                  curvature.add(at[a], at[b], cell.curvature()[a * at.length + b]);
                }
              }
            });
    double cost = sums.cost();
    for (int a = 0; a < n; a++) {
      // A shared parameter's own prior counts once, not once for each curve.
      Parameter parameter = sharing.parameterOf(start.slots().get(a));
      double weight = 1 / (parameter.priorSigma() * parameter.priorSigma());
      double off = values[a] - parameter.priorMean();
      cost += weight * off * off;
      gradient[a] += weight * off;
      reach[a] += weight;
      curvature.add(a, a, weight);
    }
    double[] scales =
        Arrays.stream(reach).map(squares -> squares > 0 ? 1 / Math.sqrt(squares) : 1).toArray();
    for (int a = 0; a < n; a++) {
      gradient[a] *= scales[a];
      for (int b = 0; b < n; b++) {
        curvature.set(a, b, curvature.get(a, b) * scales[a] * scales[b]);
      }
    }
    return new Point(values, sums, cost, curvature, gradient, scales);
  }

  /** The chi-square that a full step would remove. */
  private double gain(Point point) {
    return -Sums.dot(step(point, 0), point.gradient(), point.gradient().length);
  }

  private SharedValues stepped(Point from, double lambda) {
    double[] values = step(from, lambda);
    for (int a = 0; a < values.length; a++) {
      Parameter parameter = sharing.parameterOf(start.slots().get(a));
      values[a] =
          Math.max(
              parameter.min(),
              Math.min(parameter.max(), from.values()[a] + values[a] * from.scales()[a]));
    }
    return SharedValues.trial(start.slots(), values, start.tolerance());
  }

  /** A value stays where it is pressed against a bound, or where the data say nothing of it. */
  private double[] step(Point from, double lambda) {
    int n = from.values().length;
    boolean[] held = new boolean[n];
    double[] downhill = new double[n];
    for (int a = 0; a < n; a++) {
      Parameter parameter = sharing.parameterOf(start.slots().get(a));
      held[a] =
          from.curvature().get(a, a) < NO_CURVATURE
              || from.values()[a] == (from.gradient()[a] > 0 ? parameter.min() : parameter.max());
      downhill[a] = held[a] ? 0 : -from.gradient()[a];
    }
    return Symmetric.times(inverse(from, lambda, held), downhill);
  }

  private static DMatrixRMaj inverse(Point point, double lambda, boolean[] held) {
    DMatrixRMaj matrix = point.curvature().copy();
    for (int a = 0; a < held.length; a++) {
      for (int b = 0; b < held.length; b++) {
        matrix.set(a, b, held[a] || held[b] ? 0 : matrix.get(a, b));
      }
      matrix.set(a, a, held[a] ? 1 : matrix.get(a, a) * (1 + lambda) + NO_CURVATURE);
    }
    return Symmetric.inverse(matrix);
  }
}
