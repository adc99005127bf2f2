package io.reflexfit.descent.polytope;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Descents;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PolytopeTest {
  private static double distance(Polytope polytope, int n, int one, int other) {
    return Math.sqrt(
        IntStream.range(0, n)
            .mapToDouble(
                k -> Math.pow(polytope.coordinate(n, one, k) - polytope.coordinate(n, other, k), 2))
            .sum());
  }

  @Property(tries = 10, seed = "1")
  void simplexHasEqualEdges(@ForAll @IntRange(min = 1, max = 50) int n) {
    for (int vertex = 1; vertex <= n; vertex++) {
      assertThat(distance(Polytope.SIMPLEX, n, 0, vertex)).isCloseTo(1, within(1e-12));
      assertThat(distance(Polytope.SIMPLEX, n, n, vertex - 1)).isCloseTo(1, within(1e-12));
    }
  }

  /** The paper prints the triangle's vertices. */
  @Test
  void stackedSimplexGrowsFromThePapersTriangle() {
    double height = Math.sqrt(3) / 2;
    double[][] printed = {{-0.5, -height / 3}, {0.5, -height / 3}, {0, 2 * height / 3}};
    for (int vertex = 0; vertex < 3; vertex++) {
      for (int axis = 0; axis < 2; axis++) {
        assertThat(Polytope.STACKED_SIMPLEX.coordinate(2, vertex, axis))
            .isCloseTo(printed[vertex][axis], within(1e-12));
      }
    }
    for (int vertex = 0; vertex < 39; vertex++) {
      assertThat(distance(Polytope.STACKED_SIMPLEX, 39, vertex, vertex + 1))
          .isCloseTo(1, within(1e-12));
    }
  }

  @ParameterizedTest
  @EnumSource(Polytope.class)
  void everyPolytopeIsCentredWithUnitEdges(Polytope polytope) {
    for (int axis = 0; axis < 5; axis++) {
      int k = axis;
      assertThat(
              IntStream.range(0, polytope.vertices(5))
                  .mapToDouble(v -> polytope.coordinate(5, v, k))
                  .sum())
          .isCloseTo(0, within(1e-12));
    }
    assertThat(distance(polytope, 5, 0, 2)).isCloseTo(1, within(1e-12));
  }

  @Test
  void hypercubeRefusesASizeThatItCannotFinish() {
    Settings settings = Settings.parse("descent = hypercube, tolerance = 0, max-iterations = 9");
    assertThatThrownBy(() -> Descents.of(settings, 42))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("2^42");
  }

  @Test
  void gridStepIsASetting() {
    Observation line = Observation.of("a", new double[] {1, 2}, new double[] {10.3, 20.6});
    String settings =
        "model = formula, descent = hypercube, memory.enabled = false, formula { expression = \"a*x\", parameters.a.start = 0 }";
    // A hypercube of edge 2 moves by 1 at a time.
    Fit fit = Fitter.of(Settings.parse(settings).with("steps.a", 2)).fit(line);
    assertThat(fit.value("a")).isEqualTo(10);
    assertThat(fit.iterations()).isEqualTo(11);
  }
}
