package io.reflexfit.problem;

import io.reflexfit.numeric.BandedRows;

/** Evaluates one unknown function at fixed points. Get it from {@link Unknowns#sampler}. */
public final class Sampler {
  private final BandedRows rows;
  private final boolean logarithmic;

  Sampler(BandedRows rows, boolean logarithmic) {
    this.rows = rows;
    this.logarithmic = logarithmic;
  }

  /** The number of points. */
  public int size() {
    return rows.size();
  }

  /** The function's value at one of the points, given the whole vector of unknowns. */
  public double at(int point, double[] unknowns) {
    double spline = rows.dot(point, unknowns);
    return logarithmic ? Math.exp(spline) : spline;
  }

  /** Writes the function's value at every point into {@code values}. */
  public void sample(double[] unknowns, double[] values) {
    for (int point = 0; point < size(); point++) {
      values[point] = at(point, unknowns);
    }
  }

  /** Adds {@code factor} times the gradient of the value at a point to {@code gradient}. */
  public void addGradient(int point, double[] unknowns, double factor, double[] gradient) {
    rows.addRow(point, logarithmic ? factor * at(point, unknowns) : factor, gradient);
  }
}
