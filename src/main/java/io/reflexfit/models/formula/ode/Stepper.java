package io.reflexfit.models.formula.ode;

import io.reflexfit.Internal;
import java.util.Arrays;
import java.util.stream.Stream;

/** One step of a {@link Tableau} in plain loops, for a system of any size. */
@Internal
public final class Stepper {
  private final Tableau method;
  private final int states;
  private final int size;
  private final double[][] stages;
  private final double[] argument;
  private final double[] rates;
  private final double[][] byState;
  private final double[] byX;

  /** The inverse of a diagonal less the states' Jacobian. One serves every stage of every block. */
  private final double[][] inverse;

  private final int[] pivots;

  public Stepper(Tableau method, int states, int size) {
    this.method = method;
    this.states = states;
    this.size = size;
    stages = new double[method.times().length][size];
    argument = new double[size];
    rates = new double[size];
    byState = new double[size][method.isImplicit() ? states : 0];
    byX = new double[size];
    inverse = new double[states][states];
    pivots = new int[states];
  }

  /** Writes the {@link Tableau#outputs} of a step of length h. */
  public void step(Equations system, double x, double h, double[] y, double[] out) {
    if (method.isImplicit()) {
      Stream.of(byState).forEach(row -> Arrays.fill(row, 0));
      Arrays.fill(byX, 0);
      system.linearise(x, y, byState, byX);
      invert(1 / (method.gamma() * h));
    }
    double unit = method.isImplicit() ? 1 : h;
    for (int s = 0; s < stages.length; s++) {
      System.arraycopy(y, 0, argument, 0, size);
      add(method.inside()[s], unit, argument, 0);
      system.rates(x + method.times()[s] * h, argument, method.isImplicit() ? rates : stages[s]);
      if (method.isImplicit()) {
        add(method.beside()[s], 1 / h, rates, 0);
        add(h * method.ofX()[s], byX, rates, 0);
        solve(stages[s]);
      }
    }
    System.arraycopy(y, 0, out, 0, size);
    Arrays.fill(out, size, 3 * size, 0);
    for (int sum = 0; sum < method.sums().length; sum++) {
      add(method.sums()[sum], unit, out, sum * size);
    }
    System.arraycopy(argument, 0, out, 3 * size, states);
    System.arraycopy(stages[stages.length - 1], 0, out, 3 * size + states, states);
  }

  private void add(double[] weights, double unit, double[] sum, int offset) {
    for (int j = 0; j < weights.length; j++) {
      add(unit * weights[j], stages[j], sum, offset);
    }
  }

  private void add(double factor, double[] values, double[] sum, int offset) {
    for (int i = 0; factor != 0 && i < size; i++) {
      sum[offset + i] += factor * values[i];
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

  private double dot(double[] row, double[] values, int from) {
    double sum = 0;
    for (int j = 0; j < states; j++) {
      sum += row[j] * values[from + j];
    }
    return sum;
  }
}
