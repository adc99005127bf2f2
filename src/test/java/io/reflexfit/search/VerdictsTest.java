package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;

class VerdictsTest {
  private static final double[] X = {0, 1, 2, 3, 4, 5};
  private static final double[] SIGMA = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1};

  private record Curves(Parameter parameter, DoubleBinaryOperator curve, Guide guide)
      implements Model {
    @Override
    public List<Parameter> parameters() {
      return List.of(parameter);
    }

    @Override
    public Forward forward(Observation observation) {
      return (p, y) -> Arrays.setAll(y, i -> curve.applyAsDouble(p[0], observation.x()[i]));
    }
  }

  private static Fitter line(String settings, Parameter slope) {
    return Fitter.of(new Curves(slope, (a, x) -> a * x, new Guide() {}), Settings.parse(settings));
  }

  /** The sign of a hardly shows, unless {@code skew} is large. */
  private static Fit twoValleys(double skew) {
    Guide mirror =
        new Guide() {
          @Override
          public List<double[]> rivals(double[] unknowns, Observation observation) {
            return List.of(new double[] {-unknowns[0]});
          }
        };
    DoubleBinaryOperator curve = (a, x) -> a * a * x + skew * a;
    double[] y =
        Arrays.stream(X).map(x -> curve.applyAsDouble(2, x) + (x % 2 == 0 ? 0.1 : -0.1)).toArray();
    return Fitter.of(new Curves(Parameter.of("a", 1), curve, mirror))
        .fit(Observation.of("c", X, y).withSigma(SIGMA));
  }

  @Test
  void fitListsItsResultsAndRefusesAnyOtherName() {
    Fit fit = line("", Parameter.of("slope", 2)).fit(Observation.of("c", X, X));
    assertThat(fit.resultNames()).containsExactly("slope");
    assertThatThrownBy(() -> fit.value("slop"))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("slope");
  }

  @Test
  void unknownMayNotTakeTheNameOfAColumn() {
    for (String name : List.of("rss", "settings_id")) {
      assertThatThrownBy(() -> line("", Parameter.of(name, 1)))
          .hasMessageContaining("two columns called '" + name + "'");
    }
  }

  @Test
  void distinctSolutionsThatFitEquallyWellAreAmbiguous() {
    assertThat(twoValleys(0.002).status()).isEqualTo(Status.AMBIGUOUS);
    assertThat(twoValleys(0.002).message()).contains("a = -1.99");
    assertThat(twoValleys(1).status()).isEqualTo(Status.OK);
  }

  @Test
  void chiSquareLimitIsExceededOnceInAHundredThousand() {
    double limit = new ChiSquaredDistribution(49).inverseCumulativeProbability(1 - 1e-5);
    double[] x = new double[50];
    double[] y = new double[50];
    double[] sigma = new double[50];
    Arrays.fill(x, 1);
    Arrays.fill(sigma, 1);
    for (double share : new double[] {0.98, 1.02}) {
      Arrays.setAll(y, i -> (i % 2 * 2 - 1) * Math.sqrt(share * limit / 50));
      Fit fit = line("", Parameter.of("a", 1)).fit(Observation.of("c", x, y).withSigma(sigma));
      assertThat(fit.status()).isEqualTo(share < 1 ? Status.OK : Status.POOR_FIT);
      assertThat(fit.value("a")).isCloseTo(0, within(1e-6));
    }
  }

  @Test
  void gaussianPriorGivesTheConjugatePosterior() {
    Observation one =
        Observation.of("c", new double[] {1}, new double[] {2}).withSigma(new double[] {1});
    Fit fit = line("", Parameter.of("a", 1).withPrior(0, 1)).fit(one);
    assertThat(fit.value("a")).isCloseTo(1, within(1e-7));
    assertThat(fit.error("a")).isCloseTo(Math.sqrt(0.5), within(1e-7));
    assertThat(fit.rss()).isCloseTo(1, within(1e-6));
  }

  @Test
  void exhaustedDescentIsNotConvergedAndKeepsItsResult() {
    Fit fit =
        line(
                "descent = orthoplex, max-iterations = 2, memory.enabled = false",
                Parameter.of("a", 1))
            .fit(Observation.of("c", X, new double[] {0, 2, 4, 6, 8, 10}));
    assertThat(fit.status()).isEqualTo(Status.NOT_CONVERGED);
    assertThat(fit.value("a")).isBetween(1.01, 1.02);
    assertThat(fit.starts()).isEqualTo(1);
    assertThat(fit.startOrigin()).isEqualTo("given");
  }

  @Test
  void modelThatThrowsOrIsNeverFiniteCostsOneRow() {
    DoubleBinaryOperator curve =
        (a, x) -> x == 7 ? Double.parseDouble("seven") : x == 8 ? Double.NaN : a * x;
    List<Observation> curves =
        Stream.of(7.0, 8.0, 9.0)
            .map(x -> Observation.of("c" + x, new double[] {1, x}, new double[] {2, 2 * x}))
            .toList();
    List<Fit> fits = Fitter.of(new Curves(Parameter.of("a", 1), curve, new Guide() {})).fit(curves);
    assertThat(fits)
        .extracting(Fit::status)
        .containsExactly(Status.INVALID, Status.INVALID, Status.OK);
    assertThat(fits.get(0).message()).contains("NumberFormatException");
    assertThat(fits.get(1).message()).contains("not finite");
  }

  @Test
  void parameterNamedLikeAColumnIsRefused() {
    assertThatThrownBy(() -> line("", Parameter.of("time", 1)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("two columns called 'time'");
  }

  @Test
  void misspeltModelSuggestsTheNearest() {
    assertThatThrownBy(() -> Fitter.of(Settings.parse("model = farady")))
        .hasMessageContaining("Did you mean 'faraday'?");
  }
}
