package io.reflexfit.models.formula.ode;

import java.util.Arrays;

/**
 * One linearly implicit step of order 4, which is stable at any length: Hairer and Wanner's RODAS.
 * It has no iteration, so its answer is smooth in the parameters.
 */
final class Rosenbrock {
  private static final double GAMMA = 0.25;

  private final int states;
  private final int size;
  private final double[][] byState;
  private final double[] byX;
  private final double[] k1;
  private final double[] k2;
  private final double[] k3;
  private final double[] k4;
  private final double[] k5;
  private final double[] rates;

  /** The inverse of a diagonal less the states' Jacobian. One serves six solves of each block. */
  private final double[][] inverse;

  private final int[] pivots;

  Rosenbrock(int states, int size) {
    this.states = states;
    this.size = size;
    byState = new double[size][states];
    byX = new double[size];
    k1 = new double[size];
    k2 = new double[size];
    k3 = new double[size];
    k4 = new double[size];
    k5 = new double[size];
    rates = new double[size];
    inverse = new double[states][states];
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
    double over = 1 / h;
    invert(over / GAMMA);
    system.rates(x, y, rates);
    for (int i = 0; i < size; i++) {
      rates[i] += 0.25 * h * byX[i];
    }
    solve(k1);
    for (int i = 0; i < size; i++) {
      next[i] = y[i] + 1.544 * k1[i];
    }
    system.rates(x + 0.386 * h, next, rates);
    for (int i = 0; i < size; i++) {
      rates[i] += -0.1043 * h * byX[i] - 5.6688 * over * k1[i];
    }
    solve(k2);
    for (int i = 0; i < size; i++) {
      next[i] = y[i] + 0.9466785280815826 * k1[i] + 0.2557011698983284 * k2[i];
    }
    system.rates(x + 0.21 * h, next, rates);
    for (int i = 0; i < size; i++) {
      rates[i] +=
          0.1035 * h * byX[i] - over * (2.430093356833875 * k1[i] + 0.2063599157091915 * k2[i]);
    }
    solve(k3);
    for (int i = 0; i < size; i++) {
      next[i] =
          y[i] + 3.314825187068521 * k1[i] + 2.896124015972201 * k2[i] + 0.9986419139977817 * k3[i];
    }
    system.rates(x + 0.63 * h, next, rates);
    for (int i = 0; i < size; i++) {
      rates[i] +=
          -0.0362 * h * byX[i]
              - over
                  * (0.1073529058151375 * k1[i]
                      + 9.594562251023355 * k2[i]
                      + 20.47028614809616 * k3[i]);
    }
    solve(k4);
    finish(system, x + h, over, y, next, error);
  }

  /**
   * The two stages at the step's end. The first gives the answer of order 3, and the second mends
   * it.
   */
  private void finish(
      Equations system, double x, double over, double[] y, double[] next, double[] error) {
    for (int i = 0; i < size; i++) {
      next[i] =
          y[i]
              + 1.221224509226641 * k1[i]
              + 6.019134481288629 * k2[i]
              + 12.53708332932085 * k3[i]
              - 0.687886036105895 * k4[i];
    }
    system.rates(x, next, rates);
    for (int i = 0; i < size; i++) {
      rates[i] +=
          over
              * (7.496443313967647 * k1[i]
                  - 10.24680431464352 * k2[i]
                  - 33.99990352819905 * k3[i]
                  + 11.7089089320616 * k4[i]);
    }
    solve(k5);
    for (int i = 0; i < size; i++) {
      next[i] += k5[i];
    }
    system.rates(x, next, rates);
    for (int i = 0; i < size; i++) {
      rates[i] +=
          over
              * (8.083246795921522 * k1[i]
                  - 7.981132988064893 * k2[i]
                  - 31.52159432874371 * k3[i]
                  + 16.31930543123136 * k4[i]
                  - 6.058818238834054 * k5[i]);
    }
    solve(error);
    for (int i = 0; i < size; i++) {
      next[i] += error[i];
    }
  }

  /** By Gauss–Jordan elimination in place, with row pivots. */
  private void invert(double diagonal) {
    for (int i = 0; i < states; i++) {
      for (int j = 0; j < states; j++) {
        inverse[i][j] = (i == j ? diagonal : 0) - byState[i][j];
      }
    }
    for (int k = 0; k < states; k++) {
      pivots[k] = k;
      for (int i = k + 1; i < states; i++) {
        pivots[k] = Math.abs(inverse[i][k]) > Math.abs(inverse[pivots[k]][k]) ? i : pivots[k];
      }
      double[] pivot = inverse[pivots[k]];
      inverse[pivots[k]] = inverse[k];
      inverse[k] = pivot;
      double scale = 1 / pivot[k];
      pivot[k] = 1;
      for (int j = 0; j < states; j++) {
        pivot[j] *= scale;
      }
      for (int i = 0; i < states; i++) {
        double[] row = inverse[i];
        double factor = row[k];
        if (i != k && factor != 0) {
          row[k] = 0;
          for (int j = 0; j < states; j++) {
            row[j] -= factor * pivot[j];
          }
        }
      }
    }
    for (int k = states - 1; k >= 0; k--) {
      for (int i = 0; pivots[k] != k && i < states; i++) {
        double value = inverse[i][k];
        inverse[i][k] = inverse[i][pivots[k]];
        inverse[i][pivots[k]] = value;
      }
    }
  }

  /**
   * Solves for the rates, and spoils them. The states' block goes first: the others depend on it.
   */
  private void solve(double[] stage) {
    for (int from = 0; from < size; from += states) {
      for (int i = from; from > 0 && i < from + states; i++) {
        rates[i] += dot(byState[i], stage, 0);
      }
      for (int i = 0; i < states; i++) {
        stage[from + i] = dot(inverse[i], rates, from);
      }
    }
  }

  /** Most systems are so small that a loop would cost more than its sums. */
  private double dot(double[] row, double[] values, int from) {
    double sum = row[0] * values[from];
    if (states > 1) {
      sum += row[1] * values[from + 1];
    }
    if (states > 2) {
      sum += row[2] * values[from + 2];
    }
    for (int j = 3; j < states; j++) {
      sum += row[j] * values[from + j];
    }
    return sum;
  }
}
