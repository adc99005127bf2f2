package io.reflexfit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.cli.Main;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.run.Predictor;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bands against the closed forms of linear regression. */
class PredictionTest {
  private static final String LINE =
      """
      model = formula
      formula.expression = "a*x + b"
      formula.parameters { a.start = 1, b.start = 0 }
      """;

  private static final double[] X = {-3, -1, 1, 3};

  /** 2x + 1, with residuals of 0.1 that no line can take up: s² = 0.02, and Σx² = 20. */
  private static final Observation NOISY =
      Observation.of("line", X, new double[] {-4.9, -1.1, 2.9, 7.1});

  private static final double ERROR_AT_10 = Math.sqrt(0.02 * (1.0 / 4 + 100.0 / 20));

  /** From a table of Student's t. */
  private static final double T_95_OF_2 = 4.302653;

  @Test
  void bandOfALineIsTheTextbooks() {
    Prediction band = Fitter.of(Settings.parse(LINE)).fit(NOISY).predict(0, 10);

    assertThat(band.fitted()).containsExactly(new double[] {1, 21}, within(1e-9));
    assertThat(band.error())
        .containsExactly(new double[] {Math.sqrt(0.02 / 4), ERROR_AT_10}, within(1e-9));
    assertThat(band.upper(0.95)[1]).isCloseTo(21 + T_95_OF_2 * ERROR_AT_10, within(1e-6));
  }

  @Test
  void knownNoiseGivesANormalBand() {
    Observation weighted = NOISY.withSigma(new double[] {0.2, 0.2, 0.2, 0.2});
    Prediction band = Fitter.of(Settings.parse(LINE)).fit(weighted).predict(0);

    assertThat(band.lower(0.95)[0]).isCloseTo(1 - 1.959964 * 0.1, within(1e-6));
  }

  @Test
  void modelWithoutDerivativesGetsTheSameBand() {
    Model line =
        new Model() {
          @Override
          public List<Parameter> parameters() {
            return List.of(Parameter.of("a", 1), Parameter.of("b", 0));
          }

          @Override
          public Forward forward(Observation data) {
            return (p, out) -> Arrays.setAll(out, i -> p[0] * data.x()[i] + p[1]);
          }
        };

    assertThat(Fitter.of(line).fit(NOISY).predict(10).error()[0])
        .isCloseTo(ERROR_AT_10, within(1e-7));
  }

  @Test
  void sharedSlopeBringsItsErrorAlong() {
    Observation weighted = NOISY.withSigma(new double[] {0.2, 0.2, 0.2, 0.2});
    List<Fit> fits =
        Fitter.of(Settings.parse(LINE + "formula.parameters.a.shared = true"))
            .fit(List.of(weighted, weighted.withId("twin")));

    assertThat(fits.get(0).predict(10).error()[0])
        .isCloseTo(0.2 * Math.sqrt(1.0 / 4 + 100.0 / 40), within(1e-6));
  }

  @Test
  void curveIsDeterminedWhereItsParametersAreNot() {
    Fit fit = Fitter.of(Settings.parse(LINE.replace("a*x + b", "(a + b)*x"))).fit(NOISY);

    assertThat(fit.error("a")).isNaN();
    assertThat(fit.predict(1).error()[0]).isCloseTo(Math.sqrt(4.04 / 3 / 20), within(1e-9));
  }

  @Test
  void secondPredictorMustBeGiven() {
    Observation plane =
        Observation.of("plane", new double[] {1, 1, 2, 2}, new double[] {2, 5, 4, 7})
            .withColumn("z", 0, 1, 0, 1);
    Fit fit = Fitter.of(Settings.parse(LINE.replace("+ b", "+ b*z"))).fit(plane);

    assertThat(fit.predict(new double[] {5}, Map.of("z", new double[] {2})).fitted()[0])
        .isCloseTo(16, within(1e-9));
    assertThatThrownBy(() -> fit.predict(1.5)).hasMessageContaining("'z' has several values");
    assertThatThrownBy(() -> fit.predict(X, Map.of("zz", X)))
        .hasMessageContaining("no column 'zz'");
  }

  @Test
  void commandPredictsEveryRowOfARun(@TempDir Path folder) throws IOException {
    Path config = Files.writeString(folder.resolve("line.conf"), LINE);
    Path data =
        Files.writeString(
            folder.resolve("data.csv"),
            "id,x,y\n=a,-3,-4.9\n=a,-1,-1.1\n=a,1,2.9\n=a,3,7.1\nshort,1,1\n");
    String run = folder.resolve("run").toString();
    command(0, "fit", "--config", config.toString(), "--input", data.toString(), "--output", run);

    List<String> rows = command(0, "predict", run, "--x", "0:10:2").lines().toList();
    String[] cells = rows.get(2).split(",", -1);

    assertThat(rows).hasSize(5).last().isEqualTo("short,invalid,,10.0,,,,");
    assertThat(cells).startsWith("'=a", "ok", "", "10.0");
    assertThat(Double.parseDouble(cells[6])).isCloseTo(21 - T_95_OF_2 * ERROR_AT_10, within(1e-6));
    assertThat(Predictor.of(run).predict("=a", 10).error()[0]).isCloseTo(ERROR_AT_10, within(1e-9));
    assertThat(command(2, "predict", run, "--x", "1", "--id", "b")).contains("no observation 'b'");
    assertThat(command(2, "predict", run, "--x", "0:1:9:log")).contains("--x must be numbers");
  }

  private static String command(int status, String... arguments) {
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    assertThat(Main.run(out, out, arguments)).as(text.toString()).isEqualTo(status);
    return text.toString();
  }
}
