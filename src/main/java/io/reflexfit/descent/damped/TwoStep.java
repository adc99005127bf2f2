package io.reflexfit.descent.damped;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Solution;
import io.reflexfit.problem.Objective;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The two-step quasi-Newton method of Mazurov, Elesin and Kadyrova (2009). A long step along a
 * valley climbs its wall at a bend, and a second step, with the same Jacobian, comes down again.
 */
final class TwoStep implements Descent {
  private final DampedDescent descent;

  TwoStep(DampedDescent.Options options, int trials) {
    descent = new DampedDescent(options, () -> new GoldenDamping(true, trials));
  }

  @Override
  public List<String> diagnostics(int size) {
    List<String> names = new ArrayList<>(List.of("rolled_back", "reserve_total"));
    for (int axis = 1; axis <= size; axis++) {
      names.add("reserve_" + axis);
    }
    return names;
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    DampedDescent.Ending ending = descent.descend(objective, start);
    double[] values = new double[2 + objective.size()];
    Arrays.fill(values, Double.NaN);
    values[0] = ending.undone();
    Iterate last = ending.iterate().get();
    if (last != null) {
      double[] reserves = new PrincipalAxes(last).reserves();
      values[1] = Arrays.stream(reserves).sum();
      System.arraycopy(reserves, 0, values, 2, reserves.length);
    }
    return ending.solution().withDiagnostics(values);
  }
}
