package io.reflexfit.descent;

import io.reflexfit.InvalidInputException;
import io.reflexfit.dual.Discrepancy;
import io.reflexfit.dual.Equation;
import io.reflexfit.dual.Estimate;
import io.reflexfit.dual.LinearForward;
import io.reflexfit.dual.Spectrum;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Whitening;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Presents a solver of the {@code dual} package as a descent. Its minimum needs no start. */
final class LinearDescent implements Descent {
  private final Function<Equation, Estimate> method;
  private final Function<Equation, Estimate> optimum;
  private @Nullable Spectrum latest;

  /** {@code optimum} is the quickest way to the method's exact answer, for choosing alpha. */
  LinearDescent(Function<Equation, Estimate> method, Function<Equation, Estimate> optimum) {
    this.method = method;
    this.optimum = optimum;
  }

  @Override
  public List<String> diagnostics(int size) {
    return List.of("alpha", "objective", "duality_gap");
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    if (!(objective.forward() instanceof LinearForward linear)) {
      throw new InvalidInputException("The descents dual and tikhonov need a linear model.");
    }
    if (objective.deviance().isPresent()) {
      throw new InvalidInputException("The descents dual and tikhonov need Gaussian noise.");
    }
    Whitening whitening = objective.whitening();
    int[] used =
        IntStream.range(0, whitening.size()).filter(i -> whitening.weights()[i] != 0).toArray();
    // Residuals keep the units of y, so that alpha means the same with and without a sigma.
    double noise =
        1 / Arrays.stream(used).mapToDouble(i -> whitening.weights()[i]).average().orElse(1);
    double[] y = Arrays.stream(used).mapToDouble(i -> noise * whitening.offsets()[i]).toArray();
    Equation equation =
        new Equation(spectrum(linear, whitening, used, noise), y, linear.pointStep(), Double.NaN);
    double alpha = linear.alpha().orElseGet(() -> Discrepancy.alpha(equation, noise, optimum));

    Estimate estimate = method.apply(equation.withAlpha(alpha));
    double[] point = estimate.unknowns();
    StopReason stop = estimate.converged() ? StopReason.COST_CONVERGED : StopReason.ITERATION_LIMIT;
    return new Solution(point, objective.cost(point), estimate.iterations(), stop)
        .withDiagnostics(alpha, estimate.objective(), estimate.gap());
  }

  /**
   * Curves that share their points and weights share the decomposition, which is most of the work.
   */
  private Spectrum spectrum(LinearForward linear, Whitening whitening, int[] used, double noise) {
    double[][] matrix = ModelFailure.call("Forward.matrix", linear::matrix);
    double[][] weighted = new double[used.length][linear.nodeSteps().length];
    for (int row = 0; row < used.length; row++) {
      int i = used[row];
      double own = noise * whitening.weights()[i];
      double lagged = whitening.lagged()[i] == 0 ? 0 : noise * whitening.lagged()[i];
      Arrays.setAll(
          weighted[row], k -> own * matrix[i][k] - (lagged == 0 ? 0 : lagged * matrix[i - 1][k]));
    }
    if (latest == null || !latest.isOf(weighted, linear.nodeSteps())) {
      latest = new Spectrum(weighted, linear.nodeSteps());
    }
    return latest;
  }
}
