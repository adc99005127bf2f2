package io.reflexfit.starts.scan;

import static io.reflexfit.starts.scan.Curves.even;
import static io.reflexfit.starts.scan.Curves.fit;
import static io.reflexfit.starts.scan.Curves.misfitOf;
import static io.reflexfit.starts.scan.Curves.noisy;
import static io.reflexfit.starts.scan.Curves.opaque;
import static io.reflexfit.starts.scan.Curves.settings;
import static io.reflexfit.starts.scan.Curves.uneven;
import static io.reflexfit.starts.scan.Curves.withSigma;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.search.Status;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From one careless start, a fit must be at least as good as the curve that made the data. */
class ScanTest {
  private static final String TONE = "c + a*sin(w*x + p)";
  private static final String PEAK = "c + a*exp(-((x - m)/w)^2)";

  /** Parameters that a row does not mention start at 1, with no bounds. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          c + a*sin(w*x + p); w { min = 0.5, max = 30 }; 2 + sin(23.4*x - 2); 0; 200; false
          c + a*sin(w*x + p); ''; 2 + sin(210000*x - 2); 0; 0.001; true
          c + a*cos(2*pi*(x - m)/w); w.min = 0; cos(2*pi*(x - 2450400)/37); 2450000; 2450900; false
          c + a*sin(w*x + p)^2; w { min = 0.1, max = 8 }; 1 + 2*sin(6.1*x + 1)^2; 0; 30; false
          a*sin(w*x + m*x^2 + p); w { min = 1, max = 20 }, m { min = 0, max = 3 }; sin(11*x + 2.2*x^2); 0; 5; true
          a*exp(-x/c)*cos(w*x + p); c.min = 0; 3*exp(-x/0.01)*cos(9000*x + 1); 0; 0.02; true
          c + a*exp(-((x - m)/w)^2); ''; 1 - 2*exp(-((x - 4.7e-7)/4e-9)^2); 4e-7; 7e-7; true
          c + a/(1 + exp((m - x)/w)); ''; 5 + 2/(1 + exp((7300 - x)/90)); 2000; 9000; true
          c + a*exp(-((x - m)/w)^2) + b*exp(-((x - p)/w)^2); ''; 2*exp(-((x - 320)/3)^2) + exp(-((x - 377)/3)^2); 300; 400; true
          c*(1 - a/(1 + ((x - m)/w)^2)); ''; 9*(1 - 0.3/(1 + ((x - 71)/2)^2)); 0; 100; true
          log(c + a*exp(-((x - m)/w)^2)); c.min = 0, a.min = 0; log(50 + 900*exp(-((x - 410)/20)^2)); 300; 700; true
          c + a*(x > m); ''; 1 - 2*(x > 163.3); 100; 200; false
          c + a*(abs(x - m) < w); m { min = 0, max = 100 }, w { min = 0.5, max = 30 }; 1 - 2*(abs(x - 59.3) < 3.3); 0; 100; true
          """)
  void bestValleyIsFoundByFormulasAndByJavaModels(
      String formula, String bounds, String truth, double from, double to, boolean evenly) {
    Settings settings = settings(formula, startingAtOne(formula) + bounds, "");
    Observation curve =
        noisy(truth, evenly ? even(from, to, 100) : uneven(from, to, 100, 1), 0.1, 2);
    for (Fitter fitter : List.of(Fitter.of(settings), Fitter.of(opaque(settings)))) {
      Fit fit = fitter.fit(curve);
      assertThat(fit.rss()).as(fit.toString()).isLessThan(misfitOf(truth, curve));
      assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    }
  }

  @Test
  void peaksInAnyPlacesAreAllFound() {
    String formula = "c + " + sum("h#*exp(-((x - m#)/w#)^2)", " + ");
    String parameters =
        "c.start = 0, "
            + sum(
                "h# { start = 1, min = 0 }, m# { start = 50, min = 0, max = 100 }, w# { start = 5, min = 0.5, max = 30 }",
                ", ");
    Random random = new Random(3);
    for (int seed = 0; seed < 8; seed++) {
      String truth =
          IntStream.range(0, 4)
              .mapToObj(
                  k ->
                      random.nextDouble(1, 5)
                          + "*exp(-((x - "
                          + random.nextDouble(5, 95)
                          + ")/"
                          + random.nextDouble(1, 5)
                          + ")^2)")
              .collect(Collectors.joining(" + "));
      Observation curve = noisy(truth, even(0, 100, 150), 0.05, seed);
      assertThat(fit(formula, parameters, "", curve).rss())
          .as(truth)
          .isLessThan(misfitOf(truth, curve));
    }
  }

  @ParameterizedTest
  @CsvSource({"1e-9, 1e12", "1, 1e-15", "3e7, 1"})
  void unitsOfXAndYDoNotMatter(double xUnit, double yUnit) {
    Observation plain = noisy("1 + 2*exp(-((x - 47)/0.6)^2)", even(40, 50, 80), 0.05, 4);
    Observation scaled =
        Observation.of(
            "",
            Arrays.stream(plain.x()).map(x -> x * xUnit).toArray(),
            Arrays.stream(plain.y()).map(y -> y * yUnit).toArray());
    Fit fit = fit(PEAK, startingAtOne(PEAK), "", scaled);
    assertThat(fit.status()).isEqualTo(Status.OK);
    assertThat(fit.value("m") / xUnit).isCloseTo(47, within(0.05));
    assertThat(fit.value("w") / xUnit).isCloseTo(0.6, within(0.05));
    assertThat(fit.value("a") / yUnit).isCloseTo(2, within(0.1));
  }

  @Test
  void phaseThatStopsOnABoundIsFoundOnTheOtherSide() {
    String parameters =
        "c.start = 0, a { start = 1, min = 0 }, w { start = 2, fixed = true }, p { start = 2, min = -3.1416, max = 3.1416 }";
    Observation curve = noisy("sin(2*x - 2.5)", even(0, 12, 40), 0.02, 5);
    assertThat(fit(TONE, parameters, "memory.enabled = false", curve).value("p")).isEqualTo(3.1416);
    assertThat(fit(TONE, parameters, "", curve).value("p")).isCloseTo(-2.5, within(0.02));
  }

  @Test
  void robustLossFindsThePeakAndNotTheSpike() {
    Observation curve = noisy("exp(-((x - 70)/4)^2) + 30*(x == 20)", even(0, 100, 101), 0.05, 6);
    Fit fit =
        fit(PEAK, startingAtOne(PEAK) + "w.min = 2", "loss = cauchy, loss-scale = 0.1", curve);
    assertThat(fit.value("m")).isCloseTo(70, within(0.3));
  }

  @Test
  void weightsAndCorrelatedNoiseReachTheScan() {
    Observation curve = noisy("sin(17*x) + 40*(x > 90)*sin(3*x)", uneven(0, 100, 90, 7), 0.1, 7);
    double[] sigma = Arrays.stream(curve.x()).map(x -> x > 90 ? 100 : 0.12).toArray();
    for (double correlation : new double[] {0, 0.2}) {
      Fit fit =
          fit(
              TONE,
              startingAtOne(TONE) + "w { min = 1, max = 20 }",
              "",
              curve.withSigma(sigma).withCorrelation(correlation));
      assertThat(fit.value("w")).isCloseTo(17, within(0.01));
    }
  }

  @Test
  void rangeThatTheCapCutsShortIsNamedAndNotOk() {
    Observation curve = noisy("sin(23.4*x)", uneven(0, 2000, 40, 8), 0.2, 8);
    String parameters = startingAtOne(TONE) + "w { min = 0.5, max = 30 }";
    Fit fit = fit(TONE, parameters, "scan.max-evaluations = 500", curve);
    assertThat(fit.status()).isEqualTo(Status.NOT_CONVERGED);
    assertThat(fit.message()).contains("narrow the range of w", "scan.max-evaluations");
    assertThat(fit.evaluations()).isLessThan(3000);
    assertThat(fit(TONE, parameters, "", curve).value("w")).isCloseTo(23.4, within(1e-3));
  }

  /** A line of 45 in chi-square is missed, and 300 points still pass the test at 1 in 100,000. */
  @Test
  void narrowPassOfTheChiSquareTestIsNoReasonToStop() {
    Observation curve =
        withSigma(noisy("0.6*exp(-((x - 222)/1.5)^2)", even(0, 299, 300), 0.1, 9), 0.1);
    String parameters = startingAtOne(PEAK) + "m { min = 0, max = 299 }, w { min = 1, max = 20 }";
    Fit unscanned = fit(PEAK, parameters, "memory.enabled = false", curve);
    assertThat(unscanned.status()).isEqualTo(Status.OK);
    assertThat(unscanned.value("m")).isLessThan(100);
    assertThat(fit(PEAK, parameters, "", curve).value("m")).isCloseTo(222, within(1.0));
  }

  @Test
  void veryLongCurveIsScannedOnASample() {
    Observation curve = noisy("exp(-((x - 777)/9)^2)", even(0, 1000, 60_000), 0.2, 1);
    Fit fit =
        fit(
            PEAK,
            startingAtOne(PEAK) + "m { min = 0, max = 1000 }, w { min = 5, max = 50 }",
            "",
            curve);
    assertThat(fit.status()).as(fit.toString()).isEqualTo(Status.OK);
    assertThat(fit.value("m")).isCloseTo(777, within(0.3));
  }

  @ParameterizedTest
  @ValueSource(strings = {TONE, PEAK, "c + a*(abs(x - m) < w)"})
  void extremeDataCostOnlyTheirRows(String formula) {
    double[] extremes = {
      0, Double.NaN, Double.POSITIVE_INFINITY, 1e300, -1e150, 1e-300, Double.MIN_VALUE
    };
    Settings settings = settings(formula, startingAtOne(formula), "scan.max-evaluations = 2000");
    Random random = new Random(1);
    for (int seed = 0; seed < 30; seed++) {
      Observation curve = noisy("x", even(1, 5, 4 + seed % 9), 0.1, seed);
      double[] column = seed % 2 == 0 ? curve.x() : curve.y();
      double extreme = extremes[random.nextInt(extremes.length)];
      int spoilt = random.nextBoolean() ? 1 : column.length;
      IntStream.range(0, spoilt).forEach(i -> column[i] *= extreme);
      Fit fit = (seed % 3 == 0 ? Fitter.of(opaque(settings)) : Fitter.of(settings)).fit(curve);
      assertThat(fit.status() == Status.OK ? Double.isFinite(fit.rss()) : !fit.message().isEmpty())
          .as(fit.toString())
          .isTrue();
    }
  }

  @Test
  void memoryLearnsWhatAScanFound() {
    Fitter fitter =
        Fitter.of(settings(TONE, startingAtOne(TONE) + "w { min = 0.5, max = 30 }", ""));
    Fit first = fitter.fit(noisy("sin(23.4*x)", even(0, 20, 200), 0.05, 1));
    Fit second = fitter.fit(noisy("2*sin(23.41*x)", even(0, 20, 200), 0.05, 2));
    assertThat(first.startOrigin()).isEqualTo("scan");
    assertThat(second.startOrigin()).isIn("acquired", "past");
    assertThat(second.evaluations()).isLessThan(first.evaluations() / 2);
  }

  @Test
  void memoryLearnsThatAModelNeedsNoScans() {
    Fitter fitter = Fitter.of(settings("a*exp(-w*x)", "a.start = 1, w.start = 1", ""));
    List<Observation> faint =
        IntStream.range(0, 700)
            .mapToObj(seed -> noisy("exp(-x)", even(0, 4, 60), 0.17, seed))
            .toList();
    assertThat(scanned(fitter.fit(faint.subList(0, 100)))).isGreaterThan(90);
    fitter.fit(faint.subList(100, 600));
    assertThat(scanned(fitter.fit(faint.subList(600, 700)))).isLessThan(25);
  }

  @Test
  void javaModelThatThrowsAtWildValuesKeepsItsRow() {
    Model picky =
        new Model() {
          @Override
          public List<Parameter> parameters() {
            return List.of(Parameter.of("a", 1), Parameter.of("m", 1));
          }

          @Override
          public Forward forward(Observation observation) {
            return (p, y) -> {
              if (p[1] > 500) {
                throw new IllegalArgumentException("too far");
              }
              Arrays.setAll(y, i -> p[0] * Math.exp(-Math.pow(observation.x()[i] - p[1], 2)));
            };
          }
        };
    Fit fit = Fitter.of(picky).fit(noisy("3*exp(-(x - 80)^2)", even(50, 100, 100), 0.05, 1));
    assertThat(fit.value("m")).isCloseTo(80, within(0.1));
  }

  private static long scanned(List<Fit> fits) {
    return fits.stream().filter(fit -> fit.starts() > 1).count();
  }

  private static String sum(String term, String joint) {
    return IntStream.range(0, 4)
        .mapToObj(k -> term.replace("#", "" + k))
        .collect(Collectors.joining(joint));
  }

  private static String startingAtOne(String formula) {
    return Pattern.compile("\\b[abcmpw]\\b")
        .matcher(formula)
        .results()
        .map(name -> name.group() + ".start = 1\n")
        .distinct()
        .collect(Collectors.joining());
  }
}
