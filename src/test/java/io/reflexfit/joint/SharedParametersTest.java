package io.reflexfit.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedParametersTest {
  private static final double[] X = {0, 1, 2, 3, 5, 8};
  private static final double SIGMA = 0.2;

  private static Settings formula(String expression, String parameters) {
    return Settings.parse(
        "model = formula, formula { expression = \"%s\", parameters { %s } }"
            .formatted(expression, parameters));
  }

  private static Observation curve(
      String id, double[] x, DoubleUnaryOperator truth, double sigma, Random random) {
    double[] y =
        Arrays.stream(x)
            .map(at -> truth.applyAsDouble(at) + sigma * random.nextGaussian())
            .toArray();
    return Observation.of(id, x, y);
  }

  private static Observation withSigma(Observation curve, double sigma) {
    return curve.withSigma(DoubleStream.generate(() -> sigma).limit(curve.size()).toArray());
  }

  private static List<Observation> parabolas(int count, Random random) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              double offset = random.nextGaussian();
              return curve("c" + i, X, x -> offset + (1 + i % 3) * x - 0.1 * x * x, SIGMA, random)
                  .withLabel("plate", "p" + i % 3);
            })
        .toList();
  }

  /** Each curve has its offset, each plate its slope, and all one bend: one linear regression. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void valuesAndErrorsAreThoseOfOneRegressionOverAllCurves(boolean sigmaIsGiven) {
    int count = 12;
    List<Observation> curves = parabolas(count, new Random(1));
    RealMatrix design = MatrixUtils.createRealMatrix(count * X.length, count + 4);
    double[] y = curves.stream().flatMapToDouble(curve -> Arrays.stream(curve.y())).toArray();
    for (int row = 0; row < y.length; row++) {
      int i = row / X.length;
      double x = X[row % X.length];
      design.setEntry(row, i, 1);
      design.setEntry(row, count + i % 3, x);
      design.setEntry(row, count + 3, x * x);
    }
    RealMatrix inverse = MatrixUtils.inverse(design.transposeMultiply(design));
    double[] best = inverse.operate(design.preMultiply(y));
    double[] fitted = design.operate(best);
    double rss = IntStream.range(0, y.length).mapToDouble(i -> Math.pow(y[i] - fitted[i], 2)).sum();
    double variance = sigmaIsGiven ? SIGMA * SIGMA : rss / (y.length - best.length);

    List<Fit> fits =
        Fitter.of(
                formula(
                    "a + b*x + c*x^2",
                    "a.start = 0, b { start = 0, shared = [plate] }, c { start = 0, shared = true }"))
            .fit(
                curves.stream()
                    .map(curve -> sigmaIsGiven ? withSigma(curve, SIGMA) : curve)
                    .toList());

    for (int i = 0; i < count; i++) {
      Fit fit = fits.get(i);
      assertThat(fit.status()).isEqualTo(Status.OK);
      Map.of("a", i, "b", count + i % 3, "c", count + 3)
          .forEach(
              (name, k) -> {
                double error = Math.sqrt(variance * inverse.getEntry(k, k));
                assertThat(fit.value(name)).as(name).isCloseTo(best[k], within(error / 100));
                assertThat(fit.error(name)).as(name).isCloseTo(error, within(error / 100));
              });
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void junkIsFlaggedAndMovesNoSharedValue(boolean sigmaIsGiven) {
    Random random = new Random(2);
    List<Observation> curves = new ArrayList<>(parabolas(30, random));
    curves.add(curve("junk", X, x -> 40 * x, 30, random).withLabel("plate", "p0"));
    curves.add(Observation.invalid("broken", "cut short"));
    curves.replaceAll(curve -> sigmaIsGiven && curve.size() > 0 ? withSigma(curve, SIGMA) : curve);
    Settings settings =
        formula(
            "a + b*x + c*x^2",
            "a.start = 0, b { start = 0, shared = [plate] }, c { start = 0, shared = true }");

    List<Fit> fits = Fitter.of(settings).fit(curves);

    Fit clean = Fitter.of(settings).fit(curves.subList(0, 30)).get(0);
    assertThat(fits.get(0).value("b")).isCloseTo(clean.value("b"), within(clean.error("b") / 50));
    assertThat(fits.subList(0, 30)).allMatch(fit -> fit.status() == Status.OK);
    assertThat(fits.get(30).status()).isEqualTo(Status.POOR_FIT);
    assertThat(fits.get(31).status()).isEqualTo(Status.INVALID);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void frequencyThatNoCurveShowsAloneIsFoundFromAll(int seed) {
    Random random = new Random(seed);
    List<Observation> curves = new ArrayList<>();
    for (int i = 0; i < 60; i++) {
      double amplitude = 1 + random.nextDouble();
      curves.add(
          withSigma(
              curve(
                  "c" + i,
                  random.doubles(8, 0, 30).sorted().toArray(),
                  x -> amplitude * Math.sin(7.3 * x),
                  1,
                  random),
              1));
    }

    List<Fit> fits =
        Fitter.of(
                formula(
                    "a*sin(w*x)",
                    "a.start = 1, w { start = 1, min = 0.5, max = 20, shared = true }"))
            .fit(curves);

    assertThat(fits).allMatch(fit -> fit.status() == Status.OK);
    assertThat(fits.get(0).value("w")).isCloseTo(7.3, within(0.02));
  }

  @Test
  void sharedValueThatTheCurvesCannotTellHasNoError() {
    Random random = new Random(4);
    List<Observation> curves =
        IntStream.range(0, 5)
            .mapToObj(i -> withSigma(curve("c" + i, X, x -> i * x, SIGMA, random), SIGMA))
            .toList();

    List<Fit> fits =
        Fitter.of(formula("a*g*x", "a.start = 1, g { start = 2, shared = true }")).fit(curves);

    assertThat(fits.get(3).flags()).contains("undetermined:a", "undetermined:g");
  }

  @Test
  void javaModelSharesAParameter() {
    Model decay =
        new Model() {
          @Override
          public List<Parameter> parameters() {
            return List.of(
                Parameter.of("a", 1), Parameter.of("k", 1).between(0, 10).shared("batch"));
          }

          @Override
          public Forward forward(Observation observation) {
            double[] x = observation.x();
            return (p, y) -> Arrays.setAll(y, i -> p[0] * Math.exp(-p[1] * x[i]));
          }
        };
    Random random = new Random(5);
    List<Observation> curves =
        IntStream.range(0, 8)
            .mapToObj(
                i ->
                    curve(
                            "c" + i,
                            X,
                            x -> (2 + i) * Math.exp(-(0.2 + 0.3 * (i % 2)) * x),
                            0.01,
                            random)
                        .withLabel("batch", "b" + i % 2))
            .toList();

    List<Fit> fits = Fitter.of(decay).fit(curves);

    assertThat(fits.stream().map(fit -> fit.value("k")).distinct())
        .satisfiesExactly(
            k -> assertThat(k).isCloseTo(0.2, within(0.002)),
            k -> assertThat(k).isCloseTo(0.5, within(0.002)));
  }

  @Test
  void contradictionsAreRefusedWithTheirCause() {
    List<Observation> curves = parabolas(3, new Random(6));
    Map.of(
            "a.start = 0, b { start = 0, shared = [plates] }", "'plates'",
            "a.start = 0, b { start-column = dose, fixed = true, shared = true }",
                "fixed by the column",
            "a.start = 0, b { start = 1, shared = true, population = normal }", "population",
            "a.start = 0, b { start = 0, population = lognormal }", "above 0",
            "a.start = 0, b { start = 1, population = cauchy }", "lognormal",
            "a { start = 0, shared = true }, b { start = 0, shared = true }", "Every parameter")
        .forEach(
            (parameters, cause) ->
                assertThatThrownBy(() -> Fitter.of(formula("a + b*x", parameters)).fit(curves))
                    .as(parameters)
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining(cause));
  }
}
