package io.reflexfit.starts.scan;

import io.reflexfit.models.formula.Expression;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Made-up curves, and formulas fitted to them. */
public final class Curves {
  private Curves() {}

  public static double[] even(double from, double to, int count) {
    return Axis.evenlySpaced(from, to, count);
  }

  public static double[] uneven(double from, double to, int count, long seed) {
    return new Random(seed).doubles(count, from, to).sorted().toArray();
  }

  /** A formula in x, with Gaussian noise. */
  public static Observation noisy(String truth, double[] x, double noise, long seed) {
    Random random = new Random(seed);
    double[] y = Expression.parse(truth, List.of("x")).evaluate(x);
    return Observation.of(
        "c" + seed,
        x,
        Arrays.stream(y).map(value -> value + noise * random.nextGaussian()).toArray());
  }

  public static Observation withSigma(Observation curve, double sigma) {
    double[] sigmas = new double[curve.size()];
    Arrays.fill(sigmas, sigma);
    return curve.withSigma(sigmas);
  }

  /** The misfit of the curve that the data were made from, which the best fit cannot exceed. */
  public static double misfitOf(String truth, Observation curve) {
    double[] y = Expression.parse(truth, List.of("x")).evaluate(curve.x());
    return IntStream.range(0, y.length).mapToDouble(i -> Math.pow(y[i] - curve.y()[i], 2)).sum();
  }

  public static Settings settings(String formula, String parameters, String more) {
    return Settings.parse("model = formula, formula.parameters { " + parameters + " }\n" + more)
        .with("formula.expression", formula);
  }

  public static Fit fit(String formula, String parameters, String more, Observation curve) {
    return Fitter.of(settings(formula, parameters, more)).fit(curve);
  }

  /** The same model as a user would write it in Java: with no derivatives and no structure. */
  public static Model opaque(Settings settings) {
    Model formula = Engine.of(Engine.resolve(settings)).model();
    return new Model() {
      @Override
      public List<Parameter> parameters() {
        return formula.parameters();
      }

      @Override
      public Forward forward(Observation observation) {
        Forward exact = formula.forward(observation);
        return new Forward() {
          @Override
          public void predict(double[] unknowns, double[] predicted) {
            exact.predict(unknowns, predicted);
          }
        };
      }
    };
  }
}
