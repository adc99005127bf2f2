package io.reflexfit.reproduce;

import io.reflexfit.adjoint.GradientCheck;
import io.reflexfit.adjoint.GridSolver;
import io.reflexfit.adjoint.examples.SixNodes;

/** The adjoint paper's six nodes: its printed gradient, beside the adjoint's and differences. */
final class SixNodeRuns {
  private SixNodeRuns() {}

  static void run(Comparison table) {
    at(table, 1, 4);
    at(table, 2, 1);
  }

  private static void at(Comparison table, int xi1, int xi2) {
    // The paper's closed form for the solution, and its formulas for the multipliers and gradient.
    double quadratic = (2.0 + xi1) * xi1 * xi2;
    double linear = 1.0 + xi1;
    double u = (Math.sqrt(linear * (linear + 4 * quadratic)) - linear) / (2 * quadratic);
    double middle = (linear + u) / (2 + xi1);
    double excess = xi2 * u * u - 4.0 / 9;
    double lambda2 = -(2 + xi1) * 4 * xi2 * u * excess / (linear + 2 * quadratic * u);
    double lambda1 = -lambda2 / (2 + xi1);
    double[] printed = {
      lambda2 * xi2 * u * u - lambda1 * middle, 2 * u * u * excess + lambda2 * u * u
    };

    GridSolver solver = GridSolver.of(new SixNodes());
    GradientCheck check = GradientCheck.of(new SixNodes(), SixNodes::misfit, xi1, xi2);
    String problem = "six nodes at (" + xi1 + " " + xi2 + ")";
    Comparison.Run adjoint = table.run(Paper.ADJOINT, problem, "adjoint");
    adjoint.add("surface_value", u, solver.solve(xi1, xi2).orElseThrow()[1][2]);
    adjoint.add("misfit", excess * excess, solver.value(SixNodes::misfit, xi1, xi2));
    for (int k = 0; k < 2; k++) {
      adjoint.add("gradient_" + (k + 1), printed[k], check.adjoint()[k]);
    }
    for (int k = 0; k < 2; k++) {
      table
          .run(Paper.ADJOINT, problem, "finite differences")
          .add("gradient_" + (k + 1), check.differences()[k]);
    }
  }
}
