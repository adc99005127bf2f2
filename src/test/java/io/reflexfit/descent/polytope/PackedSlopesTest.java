package io.reflexfit.descent.polytope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.models.faraday.Simulator;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Channels;
import io.reflexfit.problem.Loss;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PackedSlopesTest {
  private static final Simulator SIMULATOR = new Simulator(1, true);
  private static final Observation NOON = SIMULATOR.day(0).get(480).observation();
  private static final double EDGE = 1e-4;

  private static Objective withGaps(String settings) {
    Model model =
        Engine.of(Engine.resolve(Settings.parse(settings).over(SIMULATOR.radar()))).model();
    double[] power = NOON.y().clone();
    Arrays.fill(power, 200, 213, Double.NaN);
    Observation gapped = NOON.withY(power);
    Observation profile =
        Channels.prepare(
            model,
            settings.contains("channels")
                ? Observation.ofChannels(List.of(gapped.withChannel("a"), NOON.withChannel("b")))
                : gapped);
    Unknowns unknowns = Unknowns.of(model);
    return new Objective(
        unknowns,
        profile,
        Channels.forward(model, profile),
        model.guide().start(unknowns.start(), profile),
        model.penalty().plus(Penalty.gaussian(0, 9, 0.1)),
        Loss.SQUARED);
  }

  /** The published method has fixed unknowns. The first coefficient stands at its upper bound. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "faraday.noise-correlation = 0.3",
        "faraday.pulse-us = 820",
        "input.channel = c, faraday.channels { a.pulse-us = 700, b.noise-correlation = 0.2 }",
        "method = published"
      })
  void slopesAreThoseOfCentralDifferences(String settings) {
    Objective objective = withGaps(settings);
    int n = objective.size();
    double[] point = objective.start();
    int bounded = settings.contains("channels") ? 4 : 2;
    point[bounded] = objective.upper(bounded);
    double[] residuals = new double[objective.residualCount()];
    objective.residuals(point, residuals);
    double[][] columns = new double[n][residuals.length];
    double[][] vertices = new double[n][];
    double[] costs = new double[n];
    for (int k = 0; k < n; k++) {
      double step = k == bounded ? -EDGE : EDGE;
      double[] column = columns[k];
      vertices[k] = point.clone();
      vertices[k][k] += step;
      costs[k] = objective.residuals(vertices[k], column);
      double[] opposite = point.clone();
      opposite[k] -= step;
      double[] before = new double[residuals.length];
      objective.residuals(opposite, before);
      Arrays.setAll(column, i -> (column[i] - before[i]) / (2 * step));
    }
    double[] edges = new double[n];
    Arrays.fill(edges, EDGE);
    Slopes slopes = new PackedSlopes(n);
    objective.takeEvaluations();

    assertThat(slopes.measure(objective, point, residuals, edges)).isTrue();

    assertThat(objective.evaluations()).isEqualTo(n);
    double[] found = new double[n];
    slopes.gradient(residuals, found);
    for (int k = 0; k < n; k++) {
      double slack = 1e-6 * Math.sqrt(Sums.squares(columns[k])) + 1e-9;
      assertThat(found[k])
          .isCloseTo(
              Sums.dot(columns[k], residuals), within(slack * Math.sqrt(Sums.squares(residuals))));
      for (int j = 0; j < n; j++) {
        assertThat(slopes.curvature().get(k, j))
            .isCloseTo(
                Sums.dot(columns[k], columns[j]),
                within(slack * Math.sqrt(Sums.squares(columns[j])) + 1e-7));
      }
    }
    int best = IntStream.range(0, n).reduce((a, b) -> costs[b] < costs[a] ? b : a).orElseThrow();
    slopes.bestVertex(residuals, found);
    assertThat(found).containsExactly(vertices[best]);
  }
}
