package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.models.formula.Expression;
import io.reflexfit.problem.Observation;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Easy curves are fitted many at a time, and must come out as they would one by one. */
class LanesTest {
  /** A prior too wide to matter, which keeps a model out of the lanes. */
  private static final String ONE_BY_ONE = "formula.parameters.a.prior { mean = 0, sigma = 1e100 }";

  private static Settings formula(String expression, String more) {
    return Settings.parse(
        """
        model = formula
        formula.expression = "%s"
        formula.parameters { a.start = 1, b.start = 1, c { start = 1, min = 0.01, max = 20 } }
        %s
        """
            .formatted(expression, more));
  }

  /** Of several lengths, with x = 0 among their own points, and some with a sigma or a gap. */
  private static List<Observation> curves(String expression, int count) {
    Random random = new Random(expression.hashCode());
    Expression truth = Expression.parse(expression, List.of("x", "a", "b", "c"));
    List<Observation> curves = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int size = 12 + random.nextInt(30);
      double[] x =
          DoubleStream.concat(DoubleStream.of(0), random.doubles(size - 1, 0, 6))
              .sorted()
              .toArray();
      double[] y =
          truth.evaluate(
              x,
              filled(size, random.nextDouble(2, 4)),
              filled(size, random.nextDouble(1, 2)),
              filled(size, random.nextDouble(1, 2)));
      Arrays.setAll(y, k -> y[k] + 0.01 * random.nextGaussian());
      y[3] = i % 5 == 0 ? Double.NaN : y[3];
      Observation curve = Observation.of("c" + i, x, y);
      curves.add(i % 3 == 0 ? curve.withSigma(filled(size, 0.01)) : curve);
    }
    return curves;
  }

  private static double[] filled(int size, double value) {
    return DoubleStream.generate(() -> value).limit(size).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "a*exp(-c*x) + b",
        "a*x^b / (c^b + x^b)",
        "a / (1 + 10^(b*(x - c)))",
        "a*exp(-((x - b)/c)^2)",
        "a*log(1 + c*x) + b*sqrt(x)",
        "a + b*(x - 3)^3 + c*x"
      })
  void answersAreThoseOfTheFullDescent(String expression) {
    List<Observation> curves = curves(expression, 40);

    List<Fit> fits = Fitter.of(formula(expression, "")).fit(curves);

    List<Fit> expected = Fitter.of(formula(expression, ONE_BY_ONE)).fit(curves);
    for (int i = 0; i < curves.size(); i++) {
      Fit fit = fits.get(i);
      Fit twin = expected.get(i);
      assertThat(fit.status()).isEqualTo(twin.status());
      assertThat(fit.flags()).isEqualTo(twin.flags());
      assertThat(fit.rss()).isCloseTo(twin.rss(), within(1e-9 * twin.rss()));
      for (String name : List.of("a", "b", "c")) {
        assertThat(fit.value(name)).isCloseTo(twin.value(name), within(1e-4 * twin.error(name)));
        assertThat(fit.error(name)).isCloseTo(twin.error(name), within(1e-4 * twin.error(name)));
      }
    }
    assertThat(rowsMadeAtOnce(Engine.of(Engine.resolve(formula(expression, ""))), curves))
        .as("the fits that the lanes made")
        .hasSizeGreaterThan(20);
  }

  @Test
  void answerDoesNotDependOnCompanions() {
    String expression = "a*exp(-c*x) + b";
    List<Observation> curves = new ArrayList<>(curves(expression, 50));
    curves.add(7, Observation.invalid("broken", "cut short"));
    curves.add(9, Observation.of("huge", new double[] {1, 2, 3, 4, 5}, filled(5, 1e300)));

    List<Fit> together = Fitter.of(formula(expression, "")).fit(curves);

    int compared = 0;
    for (int i = 0; i < curves.size(); i++) {
      if (together.get(i).starts() == 1) {
        assertThat(Fitter.of(formula(expression, "")).fit(curves.get(i)).numbers())
            .containsExactly(together.get(i).numbers());
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(30);
  }

  /** Only the lanes make a row before the last first fit of its batch. */
  private static List<Fit> rowsMadeAtOnce(Engine engine, List<Observation> curves) {
    List<Fit> rows = new ArrayList<>();
    List<Fit> early = new ArrayList<>();
    engine.fit(
        curves,
        engine.newMemory().population(),
        new FitSink() {
          @Override
          public void first(int index, FirstFit fit) {
            if (index == curves.size() - 1) {
              early.addAll(rows);
            }
          }

          @Override
          public boolean takesRows() {
            return true;
          }

          @Override
          public void row(int index, Fit fit) {
            rows.add(fit);
          }
        });
    assertThat(rows)
        .extracting(Fit::id)
        .containsExactlyInAnyOrderElementsOf(curves.stream().map(Observation::id).toList());
    return early;
  }

  /** The lanes' exponential is 0 below −300, which a small power would bring back into sight. */
  @Test
  void whatOnlyTheLanesArithmeticFitsIsNotTaken() {
    String expression = "a*exp(-100*c*x)^0.002 + b";
    List<Observation> curves = curves("a*exp(-0.2*x) + b + 0*c", 5);

    assertThat(Fitter.of(formula(expression, "")).fit(curves))
        .allSatisfy(fit -> assertThat(fit.value("c")).isCloseTo(1, within(0.1)));
  }
}
