package io.reflexfit.reproduce;

import io.reflexfit.descent.damped.Watcher;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.ModelProvider;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What the experiments share in setting up a problem and scoring an answer. */
final class Problems {
  /** The two-step paper's target for the largest residual. */
  static final double TARGET = 1e-6;

  private record Residuals(List<Parameter> parameters, Forward function) implements Model {
    @Override
    public Forward forward(Observation observation) {
      return function;
    }
  }

  private Problems() {}

  /** These settings over the engine's defaults. */
  static Settings settings(String hocon) {
    return Settings.parse(hocon)
        .over(Settings.resource(Settings.class, "/io/reflexfit/reference.conf"));
  }

  /** These settings over a model's defaults and the engine's. */
  static Settings settings(ModelProvider provider, String hocon) {
    return Settings.parse(hocon).over(provider.defaults()).over(settings(""));
  }

  /** The sum of the squares of a function's values, from a start, on a grid of unit steps. */
  static Objective sumOfSquares(Forward function, int residuals, double... start) {
    List<Parameter> parameters =
        IntStream.range(0, start.length)
            .mapToObj(k -> Parameter.of("x" + k, start[k]).withStep(1))
            .toList();
    double[] zeros = new double[residuals];
    return Objective.of(new Residuals(parameters, function), Observation.of("", zeros, zeros));
  }

  /** What a model predicts at these unknowns. */
  static double[] simulate(Model model, double[] x, double[] unknowns) {
    double[] y = new double[x.length];
    model.forward(Observation.of("", x, y.clone())).predict(unknowns, y);
    return y;
  }

  /** Stops a descent at {@link #TARGET}. */
  static Watcher untilTarget(Objective objective) {
    return (iteration, point, cost) -> !(largestResidual(objective, point) < TARGET);
  }

  /** The evaluation that this takes is not counted against the descent. */
  static double largestResidual(Objective objective, double[] point) {
    double[] residuals = new double[objective.pointCount()];
    objective.rawResiduals(point, residuals);
    objective.count(-1);
    return Arrays.stream(residuals).map(Math::abs).max().orElseThrow();
  }

  static double distance(double[] first, double[] second) {
    return Math.sqrt(
        IntStream.range(0, first.length).mapToDouble(k -> Math.pow(first[k] - second[k], 2)).sum());
  }

  static double median(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
