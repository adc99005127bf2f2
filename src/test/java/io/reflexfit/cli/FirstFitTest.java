package io.reflexfit.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Parameter;
import io.reflexfit.run.FinishedRun;
import io.reflexfit.run.staging.Input;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fit;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FirstFitTest {
  @TempDir Path work;

  private TypedFormula typed(String formula, String settings, String table) throws IOException {
    Path input = Files.writeString(work.resolve("in.csv"), table.replace('~', '\n'));
    Settings given = Settings.parse(settings);
    return new TypedFormula(
        formula, given, TypedFormula.headingsOf(Input.path(input.toString()), given));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a*exp(-k*x) + c|x,a,b,c~0,1,2,3~1,2,3,4|Parameters: a, k, c.",
        "y = a*x + T + c|id,x,y,T (K),C~p,0,1,2,3|Parameters: a, c. Columns of the input: T.",
        "a*exp(-k*t)|t,A,B~0,1,2~1,2,3|Parameters: a, k. Columns of the input: t.",
        "a*time|id,Time,y~p,0,1~p,1,2|Parameters: a. Columns of the input: time.",
        "exp(-x/sigma)|x,y,sigma~0,1,1~1,2,1|Parameters: sigma."
      })
  void nameIsAParameterUnlessTheInputHasIt(String formula, String table, String meaning)
      throws IOException {
    assertThat(typed(formula, "", table).meaning()).isEqualTo(meaning);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "min = 0",
        "min = 1",
        "min = 50",
        "max = 1",
        "max = 0",
        "max = -3",
        "min = 2, max = 3"
      })
  void startLiesWithinTheBounds(String bounds) throws IOException {
    Settings settings = typed("k*x", "formula.parameters.k {" + bounds + "}", "x,y~1,2").settings();
    Parameter k = Engine.of(Engine.resolve(settings)).model().parameters().get(0);
    assertThat(k.start()).isStrictlyBetween(k.min(), k.max());
  }

  @Test
  void formulaThatCannotBeFittedIsRefusedWithAdvice() {
    assertThatThrownBy(() -> typed("a*exp(-k*u)", "", "x,y~1,2")).hasMessageContaining("Write x");
    assertThatThrownBy(() -> typed("2*x", "", "x,y~1,2")).hasMessageContaining("nothing to fit");
    assertThatThrownBy(() -> typed("a*x", "model = faraday", "x,y~1,2"))
        .hasMessageContaining("'faraday'");
  }

  @Test
  void searchFindsValuesFarFromTheirStarts() throws IOException {
    StringBuilder table = new StringBuilder("nm,A~");
    for (int nm = 400; nm <= 700; nm += 4) {
      table.append(nm + "," + (900 * Math.exp(-Math.pow((nm - 610) / 15.0, 2)) + 40) + "~");
    }
    Path input = Files.writeString(work.resolve("in.csv"), table.toString().replace('~', '\n'));
    String run = work.resolve("run").toString();
    assertThat(
            run("fit", input.toString(), "--formula", "h*exp(-((x-m)/w)^2) + c", "--output", run))
        .contains("Open the report: " + run + "/report.html");
    Fit fit = FinishedRun.open(run).first(1).get(0);
    assertThat(Stream.of("h", "m", "w", "c").mapToDouble(fit::value).toArray())
        .containsExactly(new double[] {900, 610, 15, 40}, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"formula", "faraday"})
  void writtenSettingsAreValidAndTheirCommentsHoldTheDefaults(String model) throws IOException {
    Path file = work.resolve("start.conf");
    run("init", model, "--output", file.toString());
    String text = Files.readString(file);
    Settings plain = Engine.resolve(Settings.parse(text));
    assertThat(Engine.of(plain).model().parameters()).isNotEmpty();
    int defaults = text.indexOf("# Below are");
    Settings restored = Settings.parse(text.substring(defaults).replace("## ", ""));
    assertThat(restored.flattened())
        .containsEntry("input.layout", plain.flattened().get("input.layout"));
    assertThat(
            Main.run(
                new PrintWriter(new StringWriter()),
                new PrintWriter(new StringWriter()),
                "init",
                "--output",
                file.toString()))
        .isEqualTo(2);
    assertThat(file).hasContent(text);
  }

  private static String run(String... words) {
    StringWriter said = new StringWriter();
    assertThat(Main.run(new PrintWriter(said), new PrintWriter(said), words))
        .as(said::toString)
        .isZero();
    return said.toString();
  }
}
