package io.reflexfit.search;

import io.reflexfit.errors.Bumps;
import io.reflexfit.errors.Uncertainty;
import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.numeric.SparseRows;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.search.Schema.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The columns of {@code profiles}: each function's value, error and data share along the axis. */
final class ProfileColumns {
  static final double[][] NONE = {};

  /** One function's spline at the axis's points, in the two forms that its uses are quickest in. */
  private record Sampled(boolean logarithmic, BandedRows rows, SparseRows blocks) {}

  private final List<Sampled> functions = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();
  private final Bumps bumps;
  private final int points;
  private final double[] padded;

  ProfileColumns(Unknowns unknowns, Optional<Axis> axis) {
    bumps = new Bumps(unknowns);
    points = axis.map(own -> own.points().length).orElse(0);
    padded = new double[Dense.padded(points)];
    for (UnknownFunction function :
        axis.isEmpty() ? List.<UnknownFunction>of() : unknowns.functions()) {
      Results.addWithError(columns, function.name(), function.unit());
      columns.add(new Column(function.name() + "_data_share", "", false));
      BandedRows rows = unknowns.rows(function.name(), axis.orElseThrow().points(), 0);
      functions.add(new Sampled(function.isLogarithmic(), rows, SparseRows.of(rows)));
    }
  }

  List<Column> columns() {
    return List.copyOf(columns);
  }

  double[][] of(double[] unknowns, Uncertainty errors) {
    if (functions.isEmpty()) {
      return NONE;
    }
    double[][] filled = new double[columns.size()][];
    double[] responses = errors.responses(bumps);
    for (int f = 0; f < functions.size(); f++) {
      Sampled function = functions.get(f);
      double[] values = sample(function, unknowns);
      double[] sigmas = errors.along(function.rows());
      double[] shares = sample(function, responses);
      for (int i = 0; function.logarithmic() && i < points; i++) {
        values[i] = Math.exp(values[i]);
        sigmas[i] *= values[i];
      }
      for (int i = 0; i < points; i++) {
        shares[i] = Double.isNaN(sigmas[i]) ? Double.NaN : Math.min(1, shares[i]);
      }
      filled[3 * f] = values;
      filled[3 * f + 1] = sigmas;
      filled[3 * f + 2] = shares;
    }
    return filled;
  }

  private double[] sample(Sampled function, double[] coefficients) {
    Kernels.FASTEST.times(function.blocks(), coefficients, padded);
    return Arrays.copyOf(padded, points);
  }
}
