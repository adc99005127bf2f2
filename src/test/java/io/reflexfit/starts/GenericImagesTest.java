package io.reflexfit.starts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.descent.TestProblems;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** The base images of a model that brings none, and how they are adapted to a curve. */
class GenericImagesTest {
  private static final double[] X = Axis.evenlySpaced(0, 4, 9);

  @Test
  void imagesReachEveryCellOfAGridOverTheBounds() {
    List<double[]> images =
        images(Parameter.of("a", 0).between(-2, 2), Parameter.of("b", 1).between(1e-2, 1e2));
    assertThat(
            images.stream()
                .map(p -> List.of(Math.floor(p[0]), Math.floor(Math.log10(p[1]))))
                .distinct())
        .hasSize(16);
  }

  @Test
  void imagesSpreadAroundAStartWithNoBounds() {
    List<double[]> images =
        images(Parameter.of("a", -1e-9), Parameter.of("b", 0), Parameter.of("c", 7).fixed());
    assertThat(column(images, 0).min().orElseThrow()).isBetween(-1e-7, -1e-8);
    assertThat(column(images, 0).max().orElseThrow()).isBetween(-1e-10, -1e-11);
    assertThat(column(images, 1).filter(b -> b > 0).count()).isBetween(28L, 36L);
    assertThat(column(images, 2).distinct()).containsExactly(7.0);
  }

  @Test
  void amplitudesAreSolvedAndTheShapeIsKept() {
    double[] point = {1, 0.5, 1};
    double[] residuals = new Amplitudes(decay("a*exp(-b*x) + c", "")).fit(point);
    assertThat(point).containsExactly(new double[] {30, 0.5, -2}, within(1e-6));
    assertThat(residuals).containsExactly(new double[X.length], within(1e-6));
  }

  @Test
  void onlyOneFactorOfAProductIsAnAmplitude() {
    double[] point = {1, 0.5, 3};
    new Amplitudes(decay("a*c*exp(-b*x) - 2", "")).fit(point);
    assertThat(point).containsExactly(new double[] {10, 0.5, 3}, within(1e-6));
  }

  @Test
  void amplitudeAtItsBoundLeavesTheRestToTheOthers() {
    double[] point = {1, 0.5, 1};
    new Amplitudes(decay("a*exp(-b*x) + c", "a.max = 20")).fit(point);
    double meanLeft = Arrays.stream(X).map(x -> 10 * Math.exp(-x / 2) - 2).average().orElseThrow();
    assertThat(point).containsExactly(new double[] {20, 0.5, meanLeft}, within(1e-6));
  }

  private static Objective decay(String formula, String more) {
    Settings settings =
        Settings.parse("formula.parameters { a.start = 0, b.start = 1, c.start = 0\n" + more + "}")
            .with("formula.expression", formula);
    double[] y = Arrays.stream(X).map(x -> 30 * Math.exp(-x / 2) - 2).toArray();
    return Objective.of(TestProblems.formulaOf(settings), Observation.of("", X, y));
  }

  private static List<double[]> images(Parameter... parameters) {
    return SpreadImages.of(Unknowns.of(List.of(parameters), List.of()));
  }

  private static DoubleStream column(List<double[]> images, int k) {
    return images.stream().mapToDouble(image -> image[k]);
  }
}
