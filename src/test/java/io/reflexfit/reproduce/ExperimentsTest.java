package io.reflexfit.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

/** The quick experiments in full, and a slice of each long one. */
class ExperimentsTest {
  private final Comparison table = new Comparison();

  private List<Double> measured(String problem, String method, String quantity) {
    return table.rows().stream()
        .filter(row -> row.problem().contains(problem) && row.method().equals(method))
        .filter(row -> row.quantity().equals(quantity))
        .map(Comparison.Row::measured)
        .toList();
  }

  @Test
  void valleysTakeThePapersIterationsWhereItsSetUpIsComplete() {
    Valleys.run(table);
    assertThat(measured("rosenbrock", "two-step", "iterations")).containsExactly(1.0);
    assertThat(measured("", "marquardt-baseline", "iterations")).startsWith(26.0, 30.0);
    for (String method : Valleys.METHODS) {
      assertThat(measured("", method, "max_residual")).hasSize(3).allMatch(r -> r < 1e-6);
    }
  }

  @Test
  void noisyAquiferStopsWithinItsOffset() {
    AquiferRuns.run(table, -0.1, "two-step");
    assertThat(measured("offset -0.1", "two-step", "max_residual_m").get(0)).isBetween(1e-6, 0.1);
  }

  @Test
  void coordinateStepsNearTheDualOptimumSteadilyButSlowly() {
    FredholmRuns.accuracy(table);
    assertThat(measured("", "dual", "objective").get(0)).isCloseTo(4.694e-5, within(1e-8));
    assertThat(measured("", "dual without finisher", "dual_distance"))
        .hasSize(6)
        .isSortedAccordingTo((first, second) -> second.compareTo(first))
        .allMatch(distance -> distance > 0.1);
  }

  @Test
  void radarIsScoredWithAndWithoutCrossover() {
    RadarDays.run(table, 2, 480);
    for (String method : List.of("published without crossover", "published with crossover")) {
      assertThat(measured("2 days", method, "profiles")).containsExactly(4.0);
      assertThat(measured("2 days", method, "fof2_median_error_pct").get(0))
          .isPositive()
          .isFinite();
    }
  }

  @Test
  void evolutionLeavesFewerImagesThatStillSolveTheRadar() {
    EvolutionRuns.radar(table, 1, 20);
    double collected = measured("sparse radar", "collecting", "acquired_images").get(0);
    assertThat(measured("sparse radar", "all three", "acquired_images").get(0))
        .isLessThanOrEqualTo(72)
        .isLessThan(collected);
    assertThat(measured("sparse radar", "all three", "solved_pct").get(0)).isGreaterThan(95);
  }

  @Test
  void figureThatDoesNotExistIsWrittenEmpty() {
    table.run(Paper.TWO_STEP, "case", "method").add("quantity", 12_000);
    assertThat(table.toCsv()).endsWith("\ntwo-step,case,method,quantity,,12000\n");
  }
}
