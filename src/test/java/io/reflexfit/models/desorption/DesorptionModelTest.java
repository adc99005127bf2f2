package io.reflexfit.models.desorption;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.adjoint.GradientCheck;
import io.reflexfit.models.Models;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Model;
import io.reflexfit.settings.Settings;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class DesorptionModelTest {
  private static final double[] TYPICAL = {-5.3, 3000, -3.9, 6000};

  private static Model model(String settings) {
    return Models.create(new DesorptionProvider(), "desorption {" + settings + "}");
  }

  private static double[] curve(String settings) {
    return Models.predict(model(settings), Axis.evenlySpaced(100, 600, 26), TYPICAL);
  }

  @Test
  void fastDiffusionLeavesSecondOrderDecayInEveryShape() {
    List<String> shapes = List.of("plate", "cylinder", "sphere");
    for (String shape : shapes) {
      Model model =
          model(
              "half-thickness = 2, initial-concentration = 3, time-step-s = 0.1, shape = " + shape);
      double concentration = 3 / (1 + 3 * 0.01 * 50.05 * (shapes.indexOf(shape) + 1) / 2);
      assertThat(Models.predict(model, new double[] {50.05}, 9, 0, Math.log(0.01), 0)[0])
          .isCloseTo(0.01 * concentration * concentration, withinPercentage(0.01));
    }
  }

  @Test
  void fastSurfaceLeavesFouriersSeries() {
    double series =
        IntStream.range(0, 50)
            .mapToDouble(k -> 2 * 0.01 * Math.exp(-Math.pow((k + 0.5) * Math.PI, 2) * 0.01 * 30))
            .sum();
    Model model = model("time-step-s = 0.05, nodes = 101");
    assertThat(Models.predict(model, new double[] {30}, Math.log(0.01), 0, 16, 0)[0])
        .isCloseTo(series, withinPercentage(0.05));
  }

  @Test
  void heatingStopsAtTheHold() {
    double[] flux =
        Models.predict(model("hold-temperature-k = 400"), new double[] {50, 200}, 0, 0, -30, 1200);
    assertThat(Math.log(flux[0])).isCloseTo(-30 - 1200.0 / 350 + 2, within(1e-6));
    assertThat(Math.log(flux[1])).isCloseTo(-30 - 1200.0 / 400 + 2, within(1e-6));
  }

  @Test
  void errorIsOfTheSecondOrderInSpaceAndTime() {
    assertThat(Models.order(curve("nodes = 21"), curve("nodes = 41"), curve("nodes = 81")))
        .isCloseTo(2, within(0.1));
    assertThat(
            Models.order(
                curve("time-step-s = 2"), curve("time-step-s = 1"), curve("time-step-s = 0.5")))
        .isCloseTo(2, within(0.1));
  }

  @Property(tries = 15, seed = "1")
  void adjointGradientMatchesFiniteDifferences(
      @ForAll @DoubleRange(min = -8, max = -3) double lnD,
      @ForAll @DoubleRange(min = -6, max = -1) double lnB) {
    Settings settings =
        Settings.parse("nodes = 7, time-step-s = 20, shape = sphere")
            .over(new DesorptionProvider().defaults().section("desorption"));
    DesorptionScheme scheme = new DesorptionScheme(MetalSample.of(settings), 16);
    GradientCheck check =
        GradientCheck.of(scheme, trace -> scheme.flux(247, trace), lnD, 3000, lnB, 6000);
    assertThat(check.passed()).as(check.toString()).isTrue();
  }

  @Test
  void divergingSolvePredictsNaN() {
    assertThat(Models.predict(model(""), new double[] {10}, 800, 0, 0, 0)[0]).isNaN();
  }
}
