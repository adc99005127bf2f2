package io.reflexfit.descent.gradient;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$mcD$sp;
import breeze.optimize.DiffFunction;
import breeze.optimize.LBFGSB;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import scala.Tuple2;
import scala.collection.Iterator;

/**
 * L-BFGS-B from Breeze, which comes with Spark. No other class names Breeze, so all else runs
 * without it. The specialised members used here are those that Scala 2.12 and 2.13 share.
 */
final class BreezeLbfgs implements GradientDescent.Method {
  private static final int LINE_SEARCH_TRIALS = 20;

  /** Breeze cannot interpolate an infinite cost, so a failed solve is a wall of this height. */
  private static final double WALL = 10;

  private final int history;
  private int trials;

  BreezeLbfgs(int history) {
    this.history = history;
    // Fails now, and not at the first curve, if Breeze is missing.
    vector(0, k -> 0);
  }

  /** Carries an exception of the model past the handling of Breeze's own. */
  private static final class ModelFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final RuntimeException original;

    ModelFailure(RuntimeException original) {
      super(original);
      this.original = original;
    }
  }

  @Override
  public int round(ScaledObjective objective, int budget, double tolerance) {
    int size = objective.size();
    LBFGSB solver =
        new LBFGSB(
            vector(size, objective::lower),
            vector(size, objective::upper),
            budget,
            history,
            tolerance,
            2 * LINE_SEARCH_TRIALS,
            2 * LINE_SEARCH_TRIALS);
    DiffFunction<DenseVector<Object>> function = offset -> evaluate(objective, offset);
    int states = 0;
    trials = 0;
    try {
      Iterator<?> iterator = solver.iterations(function, vector(size, k -> 0));
      for (; states <= budget && iterator.hasNext(); states++) {
        iterator.next();
        trials = 0;
      }
    } catch (ModelFailure e) {
      throw e.original;
    } catch (RuntimeException | AssertionError e) {
      // The line search failed or the history turned singular. The next round starts afresh.
      states++;
    }
    return Math.max(1, Math.min(budget, states - 1));
  }

  private Tuple2<Object, DenseVector<Object>> evaluate(
      ScaledObjective objective, DenseVector<Object> at) {
    if (++trials > LINE_SEARCH_TRIALS) {
      // Breeze would log an error for this, though it is how most descents end.
      throw new IllegalStateException("the line search is exhausted");
    }
    double[] offset = new double[objective.size()];
    double[] gradient = new double[offset.length];
    Arrays.setAll(offset, at::apply$mcD$sp);
    try {
      double cost = objective.evaluate(offset, gradient);
      return new Tuple2<>(Double.isFinite(cost) ? cost : WALL, new DenseVector$mcD$sp(gradient));
    } catch (RuntimeException e) {
      throw new ModelFailure(e);
    }
  }

  private static DenseVector<Object> vector(int size, IntToDoubleFunction entry) {
    double[] values = new double[size];
    Arrays.setAll(values, entry);
    return new DenseVector$mcD$sp(values);
  }
}
