package io.reflexfit.starts.scan;

import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Solution;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.ResidualTests;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One curve's objective, as a scan needs it. Vectors of unknowns are whole, and curves are weighted
 * as the residuals are. A scan tries values that no user foresaw, so a model that throws at one is
 * only taken to be undefined there.
 */
final class Landscape {

  private static final double DIFFERENCE_STEP = 1e-7;

  private final Objective objective;
  private final HeldDescents descents;
  private final List<String> inputs;
  private final double[] start;
  private @Nullable BitSet free;
  private @Nullable DataScales scales;
  private long spent;

  Landscape(Objective objective, HeldDescents descents, List<String> inputs) {
    this.objective = objective;
    this.descents = descents;
    this.inputs = inputs;
    start = objective.wholeStart();
  }

  Objective objective() {
    return objective;
  }

  /** The observation's own start. Shared: do not change it. */
  double[] start() {
    return start;
  }

  BitSet free() {
    if (free == null) {
      free = Bits.of(objective.unknowns().free());
    }
    return free;
  }

  double[] data() {
    return objective.whitening().offsets();
  }

  /** The input columns that the model reads. */
  List<double[]> inputs() {
    return inputs.isEmpty()
        ? List.of(objective.observation().x())
        : inputs.stream().map(objective.observation()::column).toList();
  }

  DataScales scales() {
    if (scales == null) {
      scales = DataScales.of(inputs(), objective.observation().y());
    }
    return scales;
  }

  Parameter parameter(int k) {
    return objective.unknowns().get(k);
  }

  double clamp(int k, double value) {
    return Math.max(parameter(k).min(), Math.min(parameter(k).max(), value));
  }

  boolean allows(int k, double value) {
    return parameter(k).isFixed() ? value == start[k] : value == clamp(k, value);
  }

  boolean onBound(int k, double value) {
    return value <= parameter(k).min() || value >= parameter(k).max();
  }

  /** The evaluations made through this landscape. */
  long spent() {
    return spent;
  }

  void count(long evaluations) {
    spent += evaluations;
    objective.count(evaluations);
  }

  /** The cost below which a fit is exact. */
  double rounding() {
    return ResidualTests.rounding(objective);
  }

  /** One unit of chi-square, if this cost is all noise. */
  double unit(double cost) {
    return (cost + rounding()) / Math.max(1, objective.whitening().used() - objective.size());
  }

  double cost(double[] unknowns) {
    spent++;
    try {
      return objective.cost(objective.point(unknowns));
    } catch (ModelFailure | InvalidInputException refused) {
      return Double.POSITIVE_INFINITY;
    }
  }

  double[] predict(double[] unknowns) {
    count(1);
    double[] curve = unweighted(unknowns);
    objective.whitening().linear(curve);
    return curve;
  }

  /** The plain prediction, which the caller counts. */
  double[] unweighted(double[] unknowns) {
    double[] curve = new double[objective.pointCount()];
    try {
      objective.predict(unknowns, curve);
    } catch (ModelFailure | InvalidInputException refused) {
      Arrays.fill(curve, Double.NaN);
    }
    return curve;
  }

  /** The prediction's derivative by each wanted unknown, at that unknown's index. */
  double[][] effects(double[] unknowns, BitSet wanted, BitSet amplitudes) {
    if (!objective.hasExactJacobian() || wanted.isEmpty()) {
      return differences(unknowns, wanted, amplitudes);
    }
    double[][] effects = new double[unknowns.length][objective.pointCount()];
    count(objective.size());
    try {
      objective.derivatives(unknowns, effects);
    } catch (ModelFailure | InvalidInputException refused) {
      return differences(unknowns, wanted, amplitudes);
    }
    for (int k : Bits.list(wanted)) {
      objective.whitening().linear(effects[k]);
    }
    return effects;
  }

  /** The same by differences, which are exact for amplitudes. */
  double[][] differences(double[] unknowns, BitSet wanted, BitSet amplitudes) {
    double[][] effects = new double[unknowns.length][];
    double[] here = predict(unknowns);
    for (int k : Bits.list(wanted)) {
      double step = stride(k, unknowns[k]) * (amplitudes.get(k) ? 1 : DIFFERENCE_STEP);
      double[] moved = with(unknowns, k, unknowns[k] + step);
      effects[k] = new double[here.length];
      Basis.addTo(effects[k], 1 / (moved[k] - unknowns[k]), Basis.difference(predict(moved), here));
    }
    return effects;
  }

  /** A step of about an unknown's own size, which can be taken twice within its bounds. */
  double stride(int k, double value) {
    double above = parameter(k).max() - value;
    double below = value - parameter(k).min();
    double size = value != 0 ? Math.abs(value) : start[k] != 0 ? Math.abs(start[k]) : 1;
    return Math.copySign(Math.min(size, Math.max(above, below) / 2), above >= below ? 1 : -1);
  }

  /** A quick descent in which the held unknowns keep their values. */
  Landing descend(double[] from, BitSet held) {
    return descend(from, held, Penalty.none());
  }

  Landing descend(double[] from, BitSet held, Penalty more) {
    if (Bits.minus(free(), held).isEmpty()) {
      return new Landing(from, cost(from));
    }
    double[] values = start.clone();
    for (int k : Bits.list(held)) {
      values[k] = from[k];
    }
    Objective partial = descents.holding(objective, held, values, more);
    try {
      Solution solution = descents.minimize(partial, partial.point(from));
      return new Landing(partial.whole(solution.point()), solution.cost());
    } catch (ModelFailure | InvalidInputException refused) {
      return new Landing(from, cost(from));
    } finally {
      count(partial.takeEvaluations());
    }
  }

  static double[] with(double[] unknowns, int k, double value) {
    double[] copy = unknowns.clone();
    copy[k] = value;
    return copy;
  }
}
