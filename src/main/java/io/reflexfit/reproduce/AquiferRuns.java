package io.reflexfit.reproduce;

import io.reflexfit.descent.Solution;
import io.reflexfit.descent.damped.DampedDescents;
import io.reflexfit.models.aquifer.AquiferProvider;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;

/** The two-step paper's aquifer: exact heads, then heads that all carry the same offset. */
final class AquiferRuns {
  private static final double[] OFFSETS_M = {0, 0.1, 0.01, -0.1, -0.01};
  private static final int PUBLISHED_STALL = 58;
  private static final double PUBLISHED_RSS_AT_STALL = 1.84e-5;

  /** One of our assumptions, changed. */
  private record Variation(String name, String settings) {}

  private static final List<Variation> VARIATIONS =
      List.of(
          new Variation(" with no golden trials", "two-step.searches = 0"),
          new Variation(" with scaled unknowns", "two-step.scaled = true"),
          new Variation(
              " from a far start",
              "aquifer { k-xy-m-per-d.start = 30, k-z-m-per-d.start = 0.015 }"),
          new Variation(
              " from a low start",
              "aquifer { k-xy-m-per-d.start = 1, k-z-m-per-d.start = 0.0003 }"));

  private AquiferRuns() {}

  static void run(Comparison table) {
    for (double offset : OFFSETS_M) {
      for (String method : Valleys.METHODS) {
        run(table, offset, method);
      }
    }
    for (Variation variation : VARIATIONS) {
      run(table, 0, "one-step", variation);
      run(table, 0, "two-step", variation);
    }
  }

  static void run(Comparison table, double offset, String method) {
    run(table, offset, method, new Variation("", ""));
  }

  private static void run(Comparison table, double offset, String method, Variation variation) {
    AquiferCase aquifer = new AquiferCase();
    Settings given = Settings.parse(variation.settings).over(aquifer.settings());
    Model model = new AquiferProvider().create(given);
    double[] wells = aquifer.wellNumbers();
    double[] truth = aquifer.truth();
    double[] heads =
        Arrays.stream(Problems.simulate(model, wells, truth)).map(h -> h + offset).toArray();
    Objective objective = Objective.of(model, Observation.of("", wells, heads));

    // The paper stops the one-step method for slow progress even on exact heads.
    boolean exact = offset == 0;
    boolean varied = !variation.name.isEmpty();
    boolean stalls = exact && method.equals("one-step");
    Settings settings = given.with("two-step.roll-back", !exact || stalls || varied);
    Solution solution =
        DampedDescents.watched(method, settings, Problems.untilTarget(objective))
            .minimize(objective, objective.start());

    String problem = exact ? "aquifer exact" : "aquifer offset " + offset + " m";
    Comparison.Run run = table.run(Paper.TWO_STEP, problem + variation.name, method);
    run.add("iterations", stalls ? PUBLISHED_STALL : Comparison.UNPUBLISHED, solution.iterations());
    run.add("evaluations", (double) objective.evaluations());
    run.add("rss_m2", stalls ? PUBLISHED_RSS_AT_STALL : Comparison.UNPUBLISHED, solution.cost());
    run.add(
        "max_residual_m",
        exact && !stalls ? Problems.TARGET : Comparison.UNPUBLISHED,
        Problems.largestResidual(objective, solution.point()));
    run.add("ln_k_rms_error", Problems.distance(solution.point(), truth) / Math.sqrt(truth.length));
  }
}
