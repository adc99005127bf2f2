package io.reflexfit.models.formula;

import static io.reflexfit.models.formula.Formulas.at;
import static io.reflexfit.models.formula.Formulas.evaluate;
import static io.reflexfit.models.formula.Formulas.model;
import static io.reflexfit.models.formula.Formulas.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Named expressions, derived results, and the limits on both. */
class DefinitionsTest {
  private static final String A = "parameters.a.start = 1\n";

  @Property(tries = 30, seed = "5")
  void definitionsInAnyOrderAreTheirTextInBrackets(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names = new ArrayList<>(List.of("p", "q", "r", "s", "t"));
    Collections.shuffle(names, random);
    Map<String, String> expanded = new LinkedHashMap<>(Map.of("a", "a"));
    expanded.put("x", "x");
    StringBuilder block = new StringBuilder(A);
    for (String name : names) {
      List<String> known = List.copyOf(expanded.keySet());
      String left = known.get(random.nextInt(known.size()));
      String right = known.get(random.nextInt(known.size()));
      String form = List.of("%s + %s", "%s * sin(%s)", "-%s - %s^2").get(random.nextInt(3));
      block.append("define.%s = \"%s\"\n".formatted(name, form.formatted(left, right)));
      expanded.put(name, "(" + form.formatted(expanded.get(left), expanded.get(right)) + ")");
    }
    String last = names.get(names.size() - 1);

    assertThat(evaluate(block + "expression = " + last, at(0.3, 2), 0.7))
        .isDeepEqualTo(
            evaluate(A + "expression = \"" + expanded.get(last) + "\"", at(0.3, 2), 0.7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '~',
      textBlock =
          """
          define { u = "1 + v", v = "2 * u" }; formula.define.u at position 5; v -> u -> v
          define.u = "u"; formula.define.u at position 1; u -> u
          define.a = "2"; formula.define.a at position 1; already a parameter
          define.x = "2"; formula.define.x at position 1; the input's axis
          define.u = "1", derived.u = "a"; formula.derived.u at position 1; in use for formula.define.u
          define.u = "1", states.u { initial = 0, rate = 1 }; formula.states.u.rate; formula.define.u
          define.unused = "1 + * 2"; formula.define.unused at position 5; found '*'
          derived.d = "a * x"; formula.derived.d; cannot depend on x
          derived.d = "a * 1i"; formula.derived.d; must be real
          define.u = "1i < 2"; position 4; takes no complex number
          define.u = "erf(1i)"; position 1; takes no complex number
          sigma = "a * fitted"; formula.sigma; the parameter 'a'
          """)
  void saysWhereAndWhatTheMistakeIs(String block, String place, String complaint) {
    assertThatThrownBy(() -> model(A + "expression = \"a * x\"\n" + block))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(place)
        .hasMessageContaining(complaint);
  }

  @Test
  void longestChainOfDeepDefinitionsIsRead() {
    String open = "(".repeat(Parser.MAX_NESTING);
    String close = ")".repeat(Parser.MAX_NESTING);

    assertThat(evaluate(chain(Blueprint.MAX_DEFINITIONS, open + "# + 1" + close), at(1), 1)[0])
        .containsExactly(Blueprint.MAX_DEFINITIONS);
  }

  @Test
  void textThatWouldDoubleAtEachLevelStaysSmall() {
    assertThat(evaluate(chain(100, "# + #"), at(1), 1)[1]).containsExactly(Math.scalb(1.0, 99));
  }

  @Test
  void limitsAreRefusedByName() {
    String states =
        IntStream.rangeClosed(0, Blueprint.MAX_STATES)
            .mapToObj(j -> "states.s" + j + " { initial = 0, rate = a }\n")
            .collect(Collectors.joining());

    assertThatThrownBy(() -> model(chain(201, "#"))).hasMessageContaining("the limit is 200");
    assertThatThrownBy(() -> model(A + states + "expression = s0"))
        .hasMessageContaining("limit is 50");
    assertThatThrownBy(() -> model(chain(200, "#" + "*x+a".repeat(300))))
        .hasMessageContaining("100000 operations");
  }

  private static String chain(int count, String link) {
    return IntStream.range(1, count)
        .mapToObj(j -> "define.d%d = \"%s\"\n".formatted(j, link.replace("#", "d" + (j - 1))))
        .collect(Collectors.joining("", A + "define.d0 = a\n", "expression = d" + (count - 1)));
  }

  /** For a line through x = 1 to 4 with σ = 1: var a = 1/5, var b = 3/2, and cov = -1/2. */
  @Test
  void derivedErrorComesFromTheWholeCovariance() {
    Observation line =
        Observation.of("line", new double[] {1, 2, 3, 4}, new double[] {3, 5, 7, 9})
            .withSigma(new double[] {1, 1, 1, 1})
            .withColumn("reach", 5, Double.NaN, Double.NaN, Double.NaN);
    Fitter fitter =
        Fitter.of(
            settings(
                """
                expression = "a * x + b"
                parameters { a { start = 1, min = -inf, max = inf }, b { start = 0, max = Infinity } }
                derived { end = "a * reach + b", twice { expression = "2 * end", unit = m } }
                """));
    Fit fit = fitter.fit(line);

    assertThat(fit.resultNames()).containsExactly("a", "b", "end", "twice");
    assertThat(fit.value("fit_points")).isEqualTo(4);
    assertThat(fit.value("twice")).isCloseTo(22, within(1e-9));
    assertThat(fit.error("end")).isCloseTo(Math.sqrt(25.0 / 5 + 1.5 - 5), within(1e-9));
    assertThat(fitter.fit(line.withColumn("reach", 1, 2, 3, 4)).message())
        .contains("'reach' must have one value");
  }

  @Test
  void undeclaredNamesAreThoseThatNothingGivesAValue() {
    Settings settings =
        settings(
            A
                + "expression = \"a*u*x*pi\", define.u = \"s/v\", states.s { initial = d, rate = \"-k*s\" }");

    assertThat(FormulaNames.undeclared(settings)).containsExactly("v", "d", "k");
  }
}
