package io.reflexfit.descent;

import io.reflexfit.models.formula.FormulaProvider;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.search.Descents;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Small objectives for the tests of descents. */
public final class TestProblems {
  private static final Settings DEFAULTS =
      Settings.resource(Descents.class, "/io/reflexfit/reference.conf");

  private TestProblems() {}

  public static Settings settings(String hocon) {
    return Settings.parse(hocon).over(DEFAULTS);
  }

  public static Solution descend(String name, String hocon, Objective objective) {
    return Descents.of(settings(hocon).with("descent", name), objective.size())
        .minimize(objective, objective.start());
  }

  public static Model model(Forward forward, Parameter... parameters) {
    return new Model() {
      @Override
      public List<Parameter> parameters() {
        return List.of(parameters);
      }

      @Override
      public Forward forward(Observation observation) {
        return forward;
      }
    };
  }

  /** A forward model with no derivatives, fitted to {@code y}. */
  public static Objective objective(double[] y, Forward forward, Parameter... parameters) {
    return Objective.of(model(forward, parameters), Observation.of("test", grid(y.length, 1), y));
  }

  /** A formula in the parameters b1, b2 and so on, from these starts. */
  public static Objective formula(String expression, double[] x, double[] y, double... starts) {
    Settings settings = Settings.empty().with("formula.expression", expression);
    for (int k = 0; k < starts.length; k++) {
      settings = settings.with("formula.parameters.b" + (k + 1) + ".start", starts[k]);
    }
    return Objective.of(formulaOf(settings), Observation.of("test", x, y));
  }

  public static Model formulaOf(Settings settings) {
    FormulaProvider provider = new FormulaProvider();
    return provider.create(settings.over(provider.defaults()));
  }

  public static Objective rosenbrock() {
    return formula("x == 0 ? 10*(b1^2 - b2) : 1 - b1", grid(2, 1), new double[2], -1.2, 1);
  }

  public static Objective powell() {
    return formula(
        "x == 0 ? b1 + 10*b2 : x == 1 ? sqrt(5)*(b3 - b4) : x == 2 ? (b2 - 2*b3)^2 : sqrt(10)*(b1 - b4)^2",
        grid(4, 1),
        new double[4],
        3,
        -1,
        0,
        1);
  }

  public static Objective exponential() {
    double[] x = map(grid(10, 0.1), at -> at + 0.1);
    return formula(
        "exp(-x*b1) - exp(-x*b2)", x, map(x, at -> Math.exp(-at) - Math.exp(-10 * at)), 1, 1);
  }

  public static double[] grid(int count, double step) {
    return IntStream.range(0, count).mapToDouble(i -> i * step).toArray();
  }

  public static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }
}
