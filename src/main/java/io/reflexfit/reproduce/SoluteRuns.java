package io.reflexfit.reproduce;

import io.reflexfit.descent.Solution;
import io.reflexfit.models.solute.SoluteProvider;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Loss;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.search.Descents;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** The homotopy paper's tables 1 to 3. Each method runs as printed, and as {@code fit} runs it. */
final class SoluteRuns {
  private static final double[] TRUTH = {0.6835, 0.1154, 1.9298, 0.00255, 0.6037};
  private static final double[] HOURS = Axis.evenlySpaced(0.5, 60, 120);
  private static final double[] NEAR = {0.5, 0.5, 3, 0.5, 0.5};
  private static final String SETTINGS = "tolerance = 1e-4, max-iterations = 100";
  private static final String AS_PRINTED =
      "homotopy { scaled = false, safeguard = false }, gradient-regularization.scaled = false";

  /**
   * One row of the paper's tables.
   *
   * @param plain the plain method's iterations; NaN where it diverged
   * @param published what both methods reached, by quantity
   */
  private record Case(
      String name,
      double[] start,
      double noise,
      double homotopy,
      double plain,
      Map<String, Double> published) {}

  /** One of our assumptions, changed. */
  private record Variation(String name, String settings, boolean bounded) {}

  private static final List<Variation> VARIATIONS =
      List.of(
          new Variation("a first alpha of 1000", "gradient-regularization.alpha = 1000", true),
          new Variation("a first alpha of 0.001", "gradient-regularization.alpha = 0.001", true),
          new Variation("alpha shrunk by 0.8", "gradient-regularization.shrink = 0.8", true),
          new Variation("no bounds", "", false),
          new Variation(
              "a steady feed", "solute.inlet = [{ from-h = 0, concentration = 1 }]", true));

  private SoluteRuns() {}

  static void run(Comparison table) {
    Map<String, Double> far = parameters(0.6849, 0.1149, 1.9360, 0.0025, 0.6037);
    List<Case> cases =
        List.of(
            // Table 1 starts alpha at 5, and the text beside it at 0.5.
            new Case(
                "far start alpha 5", new double[] {5, 0.5, 5, 0.5, 0.5}, 1e-3, 19, Double.NaN, far),
            new Case(
                "far start alpha 0.5",
                new double[] {0.5, 0.5, 5, 0.5, 0.5},
                1e-3,
                19,
                Double.NaN,
                far),
            new Case(
                "near start",
                NEAR,
                1e-3,
                16,
                24,
                parameters(0.6764, 0.1151, 1.9151, 0.0026, 0.6035)),
            new Case("noise 1%", NEAR, 0.01, 18, 35, errors(0.0316, 0.0095)),
            new Case("noise 2%", NEAR, 0.02, 19, 25, errors(0.0604, 0.0193)),
            new Case("noise 5%", NEAR, 0.05, 18, 32, errors(0.1506, 0.0462)),
            new Case("noise 8%", NEAR, 0.08, 19, 36, errors(0.1996, 0.0821)));
    for (Case experiment : cases) {
      for (boolean printed : new boolean[] {true, false}) {
        run(table, experiment, "homotopy", printed, experiment.homotopy);
        run(table, experiment, "gradient-regularization", printed, experiment.plain);
      }
    }
    for (Variation variation : VARIATIONS) {
      vary(table, cases.get(0), variation);
      vary(table, cases.get(2), variation);
    }
  }

  private static void vary(Comparison table, Case experiment, Variation variation) {
    for (String method : List.of("homotopy", "gradient-regularization")) {
      Settings settings =
          Problems.settings(
                  new SoluteProvider(), String.join("\n", SETTINGS, AS_PRINTED, variation.settings))
              .with("descent", method);
      Model model = new SoluteProvider().create(settings);
      Observation data = measured(model, experiment);
      List<Parameter> parameters =
          model.parameters().stream()
              .map(each -> variation.bounded ? each : Parameter.of(each.name(), each.start()))
              .toList();
      Objective objective =
          new Objective(
              Unknowns.of(parameters, List.of()),
              data,
              model.forward(data),
              experiment.start,
              Penalty.none(),
              Loss.SQUARED);
      Solution solution = Descents.of(settings, TRUTH.length).minimize(objective, experiment.start);
      Comparison.Run run =
          table.run(
              Paper.HOMOTOPY, experiment.name + " with " + variation.name, method + " as printed");
      run.add("iterations", solution.iterations());
      run.add("solved", isSolved(objective, solution) ? 1 : 0);
    }
  }

  private static Observation measured(Model model, Case experiment) {
    Random random = new Random(1);
    return Observation.of(
        "",
        HOURS,
        Arrays.stream(Problems.simulate(model, HOURS, TRUTH))
            .map(exact -> exact * (1 + experiment.noise * random.nextGaussian()))
            .toArray());
  }

  private static boolean isSolved(Objective objective, Solution solution) {
    return solution.stop().converged() && solution.cost() <= objective.cost(TRUTH);
  }

  private static void run(
      Comparison table,
      Case experiment,
      String method,
      boolean printed,
      double publishedIterations) {
    Settings settings =
        Problems.settings(new SoluteProvider(), printed ? SETTINGS + "," + AS_PRINTED : SETTINGS)
            .with("descent", method);
    Model model = new SoluteProvider().create(settings);

    Objective objective = Objective.of(model, measured(model, experiment));
    Solution solution = Descents.of(settings, TRUTH.length).minimize(objective, experiment.start);

    double[] found = solution.point();
    boolean diverged = Double.isNaN(publishedIterations);
    Map<String, Double> published = diverged ? Map.of() : experiment.published;
    Comparison.Run run =
        table.run(Paper.HOMOTOPY, experiment.name, printed ? method + " as printed" : method);
    run.add("iterations", publishedIterations, solution.iterations());
    run.add("evaluations", (double) objective.evaluations());

    run.add("solved", diverged ? 0 : 1, isSolved(objective, solution) ? 1 : 0);
    double worst =
        IntStream.range(0, TRUTH.length)
            .mapToDouble(k -> Math.abs(found[k] - TRUTH[k]))
            .max()
            .orElseThrow();
    run.add(
        "norm_error",
        published.getOrDefault("norm_error", Comparison.UNPUBLISHED),
        Problems.distance(found, TRUTH));
    run.add("max_error", published.getOrDefault("max_error", Comparison.UNPUBLISHED), worst);
    for (int k = 0; k < TRUTH.length; k++) {
      String name = model.parameters().get(k).name();
      run.add(name, published.getOrDefault(name, Comparison.UNPUBLISHED), found[k]);
    }
  }

  private static Map<String, Double> parameters(
      double alpha, double kCd, double kA, double kB, double gamma) {
    return Map.of("alpha", alpha, "k_cd", kCd, "k_a", kA, "k_b", kB, "gamma", gamma);
  }

  private static Map<String, Double> errors(double norm, double max) {
    return Map.of("norm_error", norm, "max_error", max);
  }
}
