package io.reflexfit.starts;

import io.reflexfit.problem.Objective;
import java.util.Arrays;

/**
 * The unknowns in which one objective is linear, such as heights and offsets. Solving for them in
 * closed form lets an image be judged by its shape, whatever the size of the curve that it came
 * from.
 */
final class Amplitudes {
  /** Past these numbers, finding and solving them would cost more than it saves. */
  private static final int MOST_UNKNOWNS = 30;

  private static final int MOST_AMPLITUDES = 8;
  private static final double PROBE_SHARE = 0.137;
  private static final double STRAIGHT = 1e-14;
  private static final double RIDGE = 1e-9;
  private static final int BOUNDED_SWEEPS = 3;

  private final Objective objective;

  private final double[] moved;
  private int[] linear = {};
  private final double[][] effects;

  /** The normal equations, each with its right-hand side, which becomes its solution. */
  private final double[][] equations;

  Amplitudes(Objective objective) {
    this.objective = objective;
    moved = new double[objective.size()];
    if (objective.size() <= MOST_UNKNOWNS) {
      detect();
    }
    effects = new double[linear.length][objective.pointCount()];
    equations = new double[linear.length][linear.length + 1];
  }

  int count() {
    return linear.length;
  }

  /** An unknown joins if the residuals are straight along it, alone and with those before it. */
  private void detect() {
    double[] centre = objective.start();
    // The start itself is often special: with a height of 0, nothing else has an effect.
    Arrays.setAll(centre, k -> centre[k] + inwards(centre, k) / (k + 2));
    double[] here = residualsAt(centre);
    double[] joint = centre.clone();
    double[] jointResiduals = here;
    for (int k = 0; k < centre.length && linear.length < MOST_AMPLITUDES; k++) {
      double step = inwards(centre, k);
      double[] once = residualsAt(with(centre, k, step));
      if (isParallelogram(here, once, once, residualsAt(with(centre, k, 2 * step)))) {
        double[] both = with(joint, k, step);
        double[] bothResiduals = residualsAt(both);
        if (isParallelogram(here, once, jointResiduals, bothResiduals)) {
          linear = Arrays.copyOf(linear, linear.length + 1);
          linear[linear.length - 1] = k;
          joint = both;
          jointResiduals = bothResiduals;
        }
      }
    }
  }

  private static boolean isParallelogram(double[] from, double[] to, double[] from2, double[] to2) {
    double effect = 0;
    double bend = 0;
    for (int i = 0; i < from.length; i++) {
      double change = to[i] - from[i];
      double miss = to2[i] - from2[i] - change;
      effect += change * change;
      bend += miss * miss;
    }
    return bend < STRAIGHT * effect;
  }

  /** Gives the amplitudes of a point their best values, in place, and returns its raw residuals. */
  double[] fit(double[] point) {
    double[] residuals = residualsAt(point);
    int count = linear.length;
    for (int a = 0; a < count; a++) {
      measureEffect(a, point, residuals);
      equations[a][count] = -dot(effects[a], residuals);
      for (int b = 0; b < a; b++) {
        equations[b][a] = dot(effects[a], effects[b]);
      }
      equations[a][a] = dot(effects[a], effects[a]) * (1 + RIDGE) + Double.MIN_NORMAL;
    }
    solve();
    boolean within = true;
    for (int a = 0; a < count; a++) {
      within &= shift(a, equations[a][count], point, residuals);
    }
    for (int turn = 0; !within && turn < BOUNDED_SWEEPS * count; turn++) {
      double[] effect = effects[turn % count];
      shift(
          turn % count,
          -dot(effect, residuals) / (dot(effect, effect) + Double.MIN_NORMAL),
          point,
          residuals);
    }
    return residuals;
  }

  /** Elimination on the upper triangle. For two or three unknowns, vector kernels are slower. */
  private void solve() {
    int count = linear.length;
    for (int a = 0; a < count; a++) {
      for (int b = a + 1; b < count; b++) {
        double multiple = equations[a][b] / equations[a][a];
        for (int c = b; c <= count; c++) {
          equations[b][c] -= multiple * equations[a][c];
        }
      }
    }
    for (int a = count - 1; a >= 0; a--) {
      for (int b = a + 1; b < count; b++) {
        equations[a][count] -= equations[a][b] * equations[b][count];
      }
      equations[a][count] /= equations[a][a];
    }
  }

  private void measureEffect(int a, double[] point, double[] residuals) {
    double step = inwards(point, linear[a]);
    System.arraycopy(point, 0, moved, 0, moved.length);
    moved[linear[a]] += step;
    objective.rawResiduals(moved, effects[a]);
    double perUnit = 1 / step;
    for (int i = 0; i < residuals.length; i++) {
      effects[a][i] = (effects[a][i] - residuals[i]) * perUnit;
    }
  }

  /** Moves one amplitude as far as its bounds allow, and returns whether that was all the way. */
  private boolean shift(int a, double change, double[] point, double[] residuals) {
    int k = linear[a];
    double wanted = point[k] + change;
    double reached = Math.max(objective.lower(k), Math.min(objective.upper(k), wanted));
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] += (reached - point[k]) * effects[a][i];
    }
    point[k] = reached;
    return reached == wanted;
  }

  /** A step in one unknown, towards its farther bound, that can be taken twice. */
  private double inwards(double[] point, int k) {
    double above = objective.upper(k) - point[k];
    double below = point[k] - objective.lower(k);
    double size =
        Math.min(Math.max(above, below), Math.max(objective.typical(k), Math.abs(point[k])));
    return PROBE_SHARE * (above >= below ? size : -size);
  }

  private static double[] with(double[] point, int k, double step) {
    double[] copy = point.clone();
    copy[k] += step;
    return copy;
  }

  private double[] residualsAt(double[] point) {
    double[] residuals = new double[objective.pointCount()];
    objective.rawResiduals(point, residuals);
    return residuals;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
