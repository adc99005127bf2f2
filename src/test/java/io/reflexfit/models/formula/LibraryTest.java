package io.reflexfit.models.formula;

import static io.reflexfit.models.formula.Formulas.grid;
import static io.reflexfit.models.formula.Formulas.map;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each ready model, from its own starts, on noisy data from a closed form. */
class LibraryTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          dose-response; 0; 300; 95 - 80 * x^2 / (x^2 + 900); ec50; 30
          decay; 0; 200; 7 * 2^(-x / 25) + 1; half_life; 25
          double-decay; 0; 60; 5 * exp(-x / 2) + 3 * exp(-x / 20); area; 70
          gaussian-peak; 400; 500; 8 * 2^(-((x - 440) / 6)^2) + 1; fwhm; 12
          lorentzian-peak; 400; 500; 8 / (1 + ((x - 440) / 6)^2) + 1; height; 8
          voigt-peak; 400; 500; 8 * 2^(-((x - 440) / 6)^2) + 1; fwhm; 12
          one-compartment; 0; 24; 100 / 30 * 2^(-x / 6); half_life; 6
          one-compartment-oral; 0; 24; 100 / 30 * 1.5 / 1.3 * (exp(-0.2*x) - exp(-1.5*x)); clearance; 6
          two-compartment; 0; 24; 6 * exp(-x) + 2 * 2^(-x / 8); half_life; 8
          tofts; 0; 10; 0.05 * x + 0.2 * (x / 0.5 - (1 - exp(-0.5*x)) / 0.25); ve; 0.4
          """)
  void findsTheTruth(
      String name, double from, double to, String truth, String result, double value) {
    double[] x = grid(from, to, 60);
    Random random = new Random(1);
    double[] y =
        map(
            Expression.parse(truth, List.of("x")).evaluate(x),
            v -> v + 0.002 * random.nextGaussian());
    Observation data =
        Observation.of(name, x, y)
            .withColumn("dose", map(x, t -> t == 0 ? 100 : 0))
            .withColumn("plasma", x);
    Fit fit = Fitter.of(Settings.parse("include \"library:" + name + "\"")).fit(data);

    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.value(result)).as(fit.toString()).isCloseTo(value, withinPercentage(2));
  }

  @Test
  void randlesCellIsTheTextbooks() {
    double[] x = map(grid(-2, 5, 40), power -> Math.pow(10, power));
    List<Complex> z =
        Arrays.stream(x)
            .map(f -> 2 * Math.PI * f)
            .mapToObj(
                omega ->
                    new Complex(1, -1)
                        .multiply(90 / Math.sqrt(omega))
                        .add(2500)
                        .reciprocal()
                        .add(new Complex(0, omega * 3e-7))
                        .reciprocal()
                        .add(40))
            .toList();
    Observation data =
        Observation.of("cell", x, z.stream().mapToDouble(Complex::getReal).toArray())
            .withColumn("y_imag", z.stream().mapToDouble(Complex::getImaginary).toArray());
    Fit fit = Fitter.of(Settings.parse("include \"library:randles\"")).fit(data);

    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.value("warburg")).isCloseTo(90, withinPercentage(1e-3));
    assertThat(fit.value("time_constant")).isCloseTo(7.5e-4, withinPercentage(1e-3));
  }

  @Test
  void unknownModelListsTheLibrary() {
    assertThatThrownBy(() -> Settings.parse("include \"library:../reference\""))
        .hasMessageContaining("the library has only dose-response, decay");
  }
}
