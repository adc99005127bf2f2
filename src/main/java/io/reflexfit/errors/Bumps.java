package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * For each coefficient of a function, a smooth bump of height 1 around it: the departure whose
 * recovery a data share measures. It serves one thread.
 */
@Internal
public final class Bumps {
  private static final double WIDTH_COEFFICIENTS = 1.5;

  /** A row of a penalty, times each bump. */
  private record Resistance(int first, double[] weights, double[] byBump) {}

  /** A bump in each column. */
  private final Dense shapes;

  /** By row, of the last penalty. The next fit's mostly has the same rows. */
  private final List<Resistance> known = new ArrayList<>();

  public Bumps(Unknowns unknowns) {
    int size = unknowns.functions().isEmpty() ? 0 : unknowns.size();
    shapes = new Dense(size, size);
    for (UnknownFunction function : unknowns.functions()) {
      int first = unknowns.indexOf(function.name());
      for (int k = 0; k < function.size(); k++) {
        for (int j = 0; j < function.size(); j++) {
          double z = (j - k) / WIDTH_COEFFICIENTS;
          shapes.set(
              first + j,
              first + k,
              unknowns.get(first + j).isFixed() ? 0 : StrictMath.exp(-z * z / 2));
        }
      }
    }
  }

  int size() {
    return shapes.columns();
  }

  /** One row times each bump. Rows are asked for in order. Shared: do not change it. */
  double[] resistedBy(BandedRows rows, int row) {
    int first = rows.first()[row];
    double[] weights = rows.weights()[row];
    Resistance last = row < known.size() ? known.get(row) : null;
    if (last != null && last.first() == first && Arrays.equals(last.weights(), weights)) {
      return last.byBump();
    }
    Resistance found = new Resistance(first, weights, new double[shapes.stride()]);
    Kernels.FASTEST.addRows(
        shapes, first, first + weights.length, weights, -first, 0, found.byBump(), 0);
    if (last == null) {
      known.add(found);
    } else {
      known.set(row, found);
    }
    return found.byBump();
  }
}
