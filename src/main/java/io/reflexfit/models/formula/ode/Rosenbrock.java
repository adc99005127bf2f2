package io.reflexfit.models.formula.ode;

import java.util.Arrays;

/**
 * One linearly implicit step of order 4, which is stable at any length: Hairer and Wanner's RODAS.
 * It has no iteration, so its answer is smooth in the parameters.
 */
final class Rosenbrock {
  private static final double GAMMA = 0.25;
  private static final double[] TIMES = {0, 0.386, 0.21, 0.63, 1, 1};
  private static final double[] OF_X = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};

  /** What each stage takes of the earlier ones, in its argument and beside its rates. */
  private static final double[][] INSIDE = {
    {},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {1.221224509226641, 6.019134481288629, 12.53708332932085, -0.687886036105895},
    {1.221224509226641, 6.019134481288629, 12.53708332932085, -0.687886036105895, 1}
  };

  private static final double[][] BESIDE = {
    {},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
    {
      8.083246795921522,
      -7.981132988064893,
      -31.52159432874371,
      16.31930543123136,
      -6.058818238834054
    }
  };

  private final int states;
  private final int size;
  private final double[][] byState;
  private final double[] byX;
  private final double[][] stages;
  private final double[][] factors;
  private final int[] pivots;

  Rosenbrock(int states, int size) {
    this.states = states;
    this.size = size;
    byState = new double[size][states];
    byX = new double[size];
    stages = new double[TIMES.length][size];
    factors = new double[states][states];
    pivots = new int[states];
  }

  /** Prepares steps from this point. */
  void startAt(Equations system, double x, double[] y) {
    for (double[] row : byState) {
      Arrays.fill(row, 0);
    }
    Arrays.fill(byX, 0);
    system.linearise(x, y, byState, byX);
  }

  void step(Equations system, double x, double h, double[] y, double[] next, double[] error) {
    factor(1 / (GAMMA * h));
    for (int s = 0; s < stages.length; s++) {
      System.arraycopy(y, 0, next, 0, size);
      for (int j = 0; j < s; j++) {
        add(INSIDE[s][j], stages[j], next);
      }
      system.rates(x + TIMES[s] * h, next, stages[s]);
      for (int j = 0; j < s; j++) {
        add(BESIDE[s][j] / h, stages[j], stages[s]);
      }
      add(h * OF_X[s], byX, stages[s]);
      solve(stages[s]);
    }
    System.arraycopy(stages[stages.length - 1], 0, error, 0, size);
    add(1, error, next);
  }

  private void add(double factor, double[] values, double[] sum) {
    for (int i = 0; i < size; i++) {
      sum[i] += factor * values[i];
    }
  }

  /** The LU factors of a diagonal less the states' Jacobian, with each pivot inverted. */
  private void factor(double diagonal) {
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        factors[i][j] = (i == j ? diagonal : 0) - byState[i][j];
      }
    }
    for (int k = 0; k < states; k++) {
      pivots[k] = k;
      for (int i = k + 1; i < states; i++) {
        pivots[k] = Math.abs(factors[i][k]) > Math.abs(factors[pivots[k]][k]) ? i : pivots[k];
      }
      double[] pivot = factors[pivots[k]];
      factors[pivots[k]] = factors[k];
      factors[k] = pivot;
      pivot[k] = 1 / pivot[k];
      for (int i = k + 1; i < states; i++) {
        double[] row = factors[i];
        row[k] *= pivot[k];
        for (int j = k + 1; row[k] != 0 && j < states; j++) {
          row[j] -= row[k] * pivot[j];
        }
      }
    }
  }

  /** The states' block first, since each later one depends on it. */
  private void solve(double[] values) {
    for (int from = 0; from < size; from += states) {
      for (int i = from; from > 0 && i < from + states; i++) {
        values[i] += dot(byState[i], values, 0, 0, states);
      }
      for (int i = 0; i < states; i++) {
        double value = values[from + pivots[i]];
        values[from + pivots[i]] = values[from + i];
        values[from + i] = value - dot(factors[i], values, from, 0, i);
      }
      for (int i = states - 1; i >= 0; i--) {
        values[from + i] =
            (values[from + i] - dot(factors[i], values, from, i + 1, states)) * factors[i][i];
      }
    }
  }

  private static double dot(double[] row, double[] values, int offset, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += row[j] * values[offset + j];
    }
    return sum;
  }
}
