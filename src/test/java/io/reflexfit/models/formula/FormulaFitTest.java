package io.reflexfit.models.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Formulas through the whole engine. */
class FormulaFitTest {
  private static final String LINE = "a.start = 0.3, b.start = 0.3";
  private static final double[] X = {-3, -1, 1, 3};

  /** 2x + 1, with residuals of 0.1 that no line can take up. */
  private static final Observation NOISY_LINE =
      Observation.of("line", X, new double[] {-4.9, -1.1, 2.9, 7.1});

  /** Each curve is exact data from the last column; the parameter a must reach its value. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a*x; a { start = 0, min = 0 }; 2; 2*x
          a*x; a { start = 5, max = 5 }; 2; 2*x
          a*x; a { start = 9, min = 0, max = 1 }; 1; 2*x
          b*exp(-a*x); a { start = 0, min = 0 }, b { start = 0, min = 0 }; 0.5; 3*exp(-x/2)
          a^2*x; a { start = 0, min = 0 }; 3; 9*x
          sqrt(a*x); a { start = 0, min = 0 }; 4; 2*sqrt(x)
          x/a; a { start = 0, min = 0 }; 4; x/4
          log(a)*x; a { start = 0, min = 0, max = 10 }; 3; log(3)*x
          a*x; a { start = 1, min = 0 }; 3e-18; 3e-18*x
          a*x; a { start = 1e-18, min = 0 }; 3; 3*x
          a*x + b; a { start = 1e-15, min = 0, max = 1e-12 }, b.start = 0; 3e-14; 3e-14*x + 1e-14
          b*exp(-x*1e-9/a); a { start = 1e-9, min = 0 }, b.start = 1e12; 3e-9; 5e12*exp(-x/3)
          b*(exp(a*x) - 1); a.start = 3, b { start = 1e-12, min = 0 }; 4; 2e-14*(exp(4*x) - 1)
          1/(1 + (a/x)^b); a { start = 1, min = 0 }, b.start = 0.5; 2; x^1.5/(x^1.5 + 2^1.5)
          b*x^a; a.start = 0, b.start = 1; 0.5; 3*sqrt(x)
          b*max(0, x - a); a.start = 1, b.start = 1; 3.2; 2*max(0, x - 3.2)
          a; a.start = 0; 7; 7
          """)
  void awkwardStartsAndSizesReachTheAnswer(
      String formula, String parameters, double a, String truth) {
    Fit fit = fit(formula, parameters, "", exact(truth));
    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.value("a")).isCloseTo(a, withinPercentage(1e-4));
  }

  /** The data fix c, but not a. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          (a + b)*x + c; 2*x + 1
          a*b*x + c; 2*x + 1 + 0.01*sin(9*x)
          b*exp(a - c*x); 2*exp(-x/2)
          (a*b)/a*x + c; 2*x + 1
          b*x + c; 2*x + 1
          a*(x > 100) + b*x + c; 2*x + 1
          b*exp(-a*x) + c*x; 2*x
          b*sin(a*x) + c; 2
          b*exp(-a*x) + c; 1 + (x == 0)
          """)
  void undeterminedParameterHasAnEmptyErrorAndTheOthersKeepTheirs(String formula, String truth) {
    Fit fit = fit(formula, "a.start = 0.7, b.start = 0.3, c.start = 0.3", "", exact(truth));
    assertThat(fit.rss()).as(fit.toString()).isLessThan(1e-2);
    assertThat(fit.error("a")).as(fit.toString()).isNaN();
    assertThat(fit.error("c")).as(fit.toString()).isFinite();
  }

  @Test
  void parameterThatStartsAndEndsNearZeroKeepsItsError() {
    Fit fit = fit("a*x + b + 1", "a.start = 1, b.start = 1e-30", "", NOISY_LINE);
    assertThat(fit.value("b")).isCloseTo(0, within(1e-6));
    assertThat(fit.error("b")).isCloseTo(Math.sqrt(0.02 / 4), within(1e-9));
  }

  @Test
  void errorsAreScaledWithoutSigmaAndAbsoluteWithIt() {
    Observation weighed = NOISY_LINE.withSigma(new double[] {0.5, 0.5, 0.5, 0.5});
    double scaled = Math.sqrt(0.04 / 2 / 20);
    assertThat(fit("a*x + b", LINE, "", NOISY_LINE).error("a")).isCloseTo(scaled, within(1e-9));
    assertThat(fit("a*x + b", LINE, "", weighed).error("a"))
        .isCloseTo(0.5 / Math.sqrt(20), within(1e-9));
    assertThat(fit("a*x + b", LINE, "errors = scaled", weighed).error("a"))
        .isCloseTo(scaled, within(1e-9));
    assertThat(fit("a*x + b", LINE, "errors = absolute", NOISY_LINE).error("a"))
        .isCloseTo(1 / Math.sqrt(20), within(1e-9));
  }

  @Test
  void covarianceIsThatOfLinearRegression() {
    Fit fit = fit("a*(x + 2) + b", LINE, "output.covariance = true, errors = absolute", NOISY_LINE);
    assertThat(fit.value("cov_a_b")).isCloseTo(-2.0 / 20, within(1e-12));
  }

  @Test
  void priorAndDataCombineByTheirWeights() {
    Fit fit =
        fit(
            "a*x + b",
            LINE + ", b.prior { mean = 2, sigma = 0.5 }",
            "errors = absolute",
            NOISY_LINE);
    assertThat(fit.value("b")).isCloseTo(1.5, within(1e-9));
    assertThat(fit.error("b")).isCloseTo(1 / Math.sqrt(8), within(1e-9));
  }

  @Test
  void fixedParameterTakesItsValueFromEachCurvesColumn() {
    String parameters = "a.start = 1, b { start-column = known, fixed = true }";
    Fit fit = fit("a*x + b", parameters, "", NOISY_LINE.withColumn("known", 5));
    assertThat(fit.value("b")).isEqualTo(5);
    assertThat(fit.error("b")).isNaN();
    assertThat(fit("a*x + b", parameters, "", NOISY_LINE).message()).contains("known");
  }

  @Test
  void robustLossesResistAnOutlier() {
    Observation spiked = Observation.of("", new double[5], new double[] {1, 1, 1, 1, 101});
    // Huber's outlier pulls with the scale, 1, against four points; Cauchy's with about 1/100.
    assertThat(fit("a", "a.start = 0", "loss = huber", spiked).value("a"))
        .isCloseTo(1.25, within(1e-4));
    assertThat(fit("a", "a.start = 0", "loss = cauchy", spiked).value("a"))
        .isCloseTo(1.0025, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"0", "-1", "NaN", "Infinity"})
  void badSigmaCostsItsCurveUnlessItsPointIsMissing(double bad) {
    Observation curve = NOISY_LINE.withSigma(new double[] {1, bad, 1, 1});
    Fit fit = fit("a*x + b", LINE, "", curve);
    assertThat(fit.status()).isEqualTo(Status.INVALID);
    assertThat(fit.message()).contains("sigma");
    assertThat(
            fit("a*x + b", LINE, "", curve.withY(new double[] {-5, Double.NaN, 3, 7})).value("a"))
        .isCloseTo(2, within(1e-9));
  }

  @Test
  void tooFewPointsAreInvalidAndJustEnoughHaveNoErrors() {
    assertThat(fit("a*x + b", LINE, "", NOISY_LINE.select(new int[] {0})).message())
        .contains("too few points");
    Fit exact = fit("a*x + b", LINE, "", NOISY_LINE.select(new int[] {0, 3}));
    assertThat(exact.value("a")).isCloseTo(2, within(1e-9));
    assertThat(exact.error("a")).isNaN();
  }

  @Test
  void hugeCurveAmongSmallOnesIsFitted() {
    Observation huge = curve(Axis.evenlySpaced(0, 1, 300_000), x -> 4 * x + 1);
    assertThat(
            Fitter.of(settings("a*x + b", LINE, ""))
                .fit(List.of(NOISY_LINE, huge, NOISY_LINE))
                .stream()
                .mapToDouble(fit -> fit.value("a"))
                .toArray())
        .containsExactly(new double[] {2, 4, 2}, within(1e-9));
  }

  @Test
  void oneGuessFindsPeaksThatOneDescentMisses() {
    Random random = new Random(1);
    List<Observation> curves = new ArrayList<>();
    double[] centres = random.doubles(200, 5, 95).toArray();
    for (double centre : centres) {
      double height = random.nextDouble(1, 1000);
      curves.add(
          curve(
              Axis.evenlySpaced(0, 100, 80),
              x ->
                  height
                      * (Math.exp(-Math.pow((x - centre) / 3, 2)) + 0.02 * random.nextGaussian())));
    }
    Settings peak = settings("h*exp(-((x - c)/w)^2)", "h.start = 1, c.start = 50, w.start = 5", "");
    assertThat(found(Fitter.of(peak.with("memory.enabled", false)).fit(curves), centres))
        .isLessThan(150);
    List<Fit> fits = Fitter.of(peak).fit(curves);
    assertThat(found(fits, centres)).isGreaterThanOrEqualTo(196);
    assertThat(fits).extracting(Fit::startOrigin).contains("given", "scan", "acquired");
  }

  @Test
  void clearFitCostsOneDescent() {
    Random random = new Random(2);
    Observation decay =
        curve(
            Axis.evenlySpaced(0, 8, 17), x -> 3 * Math.exp(-x / 2) + 0.01 * random.nextGaussian());
    assertThat(fit("a*exp(-b*x)", LINE, "", decay).starts()).isEqualTo(1);
  }

  @Test
  void memoryIsTiedToTheExpressionButNotItsSpacing() {
    var memory = engine("a*x^2 + b").newMemory();
    engine("a * x**2+b").requireCompatible(memory);
    assertThatThrownBy(() -> engine("a*x^3 + b").requireCompatible(memory))
        .isInstanceOf(InvalidInputException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          a { strat = 1 }; formula.parameters.a.start
          a { min = 0 }; 'formula.parameters.a.start' is required
          a { start = 1, fixed = true }; nothing to fit
          a = 1; a block in braces
          a { start = 1, min = 2, max = 0 }; above its max
          a { start = 1, prior { mean = 0, sigma = 0 } }; prior.sigma
          a.start = 1, rss.start = 1; two columns called 'rss'
          '' ; from 1 to 200
          """)
  void badParameterIsRefusedByName(String parameters, String message) {
    assertThatThrownBy(() -> Fitter.of(settings("a*x", parameters, "")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void shippedSettingsFitADoseResponse() throws IOException {
    Settings shipped = Settings.parse(Files.readString(Path.of("conf", "formula.conf")));
    double[] doses = {0, 0.01, 0.1, 1, 10, 30, 100, 1000};
    Fit fit = Fitter.of(shipped).fit(curve(doses, x -> 0.1 + 0.9 / (1 + Math.pow(x / 25, 1.7))));
    assertThat(fit.value("ec50")).isCloseTo(25, within(1e-6));
  }

  private static long found(List<Fit> fits, double[] centres) {
    return IntStream.range(0, centres.length)
        .filter(i -> Math.abs(fits.get(i).value("c") - centres[i]) < 0.5)
        .count();
  }

  private static Observation exact(String truth) {
    double[] x = Axis.evenlySpaced(0, 8, 17);
    return Observation.of("exact", x, Expression.parse(truth, List.of("x")).evaluate(x));
  }

  private static Observation curve(double[] x, DoubleUnaryOperator y) {
    return Observation.of("curve", x, Arrays.stream(x).map(y).toArray());
  }

  private static Engine engine(String formula) {
    return Engine.of(Engine.resolve(settings(formula, LINE, "")));
  }

  private static Fit fit(String formula, String parameters, String more, Observation curve) {
    return Fitter.of(settings(formula, parameters, more)).fit(curve);
  }

  private static Settings settings(String formula, String parameters, String more) {
    return Settings.parse("model = formula, formula.parameters { " + parameters + " }\n" + more)
        .with("formula.expression", formula);
  }
}
