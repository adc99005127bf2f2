package io.reflexfit.models.formula;

import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Channels;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Formulas from the inside of their settings block, for tests. */
final class Formulas {
  private Formulas() {}

  static Settings settings(String block) {
    return Settings.parse("model = formula\nformula {\n" + block + "\n}");
  }

  static Model model(String block) {
    return Engine.of(Engine.resolve(settings(block))).model();
  }

  static Observation at(double... x) {
    return Observation.of("curve", x, new double[x.length]);
  }

  static double[] grid(double from, double to, int count) {
    return Axis.evenlySpaced(from, to, count);
  }

  static double[] map(double[] x, DoubleUnaryOperator function) {
    return Arrays.stream(x).map(function).toArray();
  }

  /** The values, and then the derivatives by each parameter, which are in alphabetical order. */
  static double[][] evaluate(String block, Observation points, double... parameters) {
    Model model = model(block);
    Observation prepared = Channels.prepare(model, points.withHistory(points));
    Forward.WithJacobian forward = (Forward.WithJacobian) Channels.forward(model, prepared);
    double[][] all = new double[1 + parameters.length][prepared.size()];
    forward.predict(parameters, all[0]);
    forward.jacobian(parameters, Arrays.copyOfRange(all, 1, all.length));
    return all;
  }
}
