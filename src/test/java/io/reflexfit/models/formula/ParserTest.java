package io.reflexfit.models.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.InvalidInputException;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 + 2*x; 7
          10 - x - 2; 5
          12 / x / 2; 2
          -x^2; -9
          -x**2; -9
          2^x^2; 512
          2**x^2; 512
          2^-x; 0.125
          2^-x^2 * 512; 1
          (-x)^3; -27
          2*-x; -6
          +x - -x; 6
          .5e1 + 1. + 2E-1*5; 7
          cos(pi); -1
          min(5, x, 4) + max(1, 2); 5
          if(x > 2, 10, 20); 10
          where(x <= 2, 10, 20); 20
          x < 1 ? 1 : x < 4 ? 2 : 3; 2
          x > 5 && x > 6 || x == 3; 1
          !(x != 3) + (x >= 3); 2
          1 + x < 2 + x; 1
          if(x > 0, 1, log(-x)); 1
          log2(8) + log10(100) + ln(1); 5
          floor(x/2) + ceil(x/2) + sign(-x) + abs(-x); 5
          hypot(x, 4) + cbrt(-8) + pow(x, 0); 4
          `x` * 2; 6
          """)
  void evaluatesAsOnPaper(String text, double expected) {
    assertThat(valueAt(text, 3)).isCloseTo(expected, within(1e-13));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          2 * expp(x); 5; Did you mean 'exp'?
          1 + xx; 5; Did you mean 'x'?
          (1 + x; 7; expected ')', but found the end
          1 + x); 6; expected an operator
          2x; 2; To multiply, write '*'
          x(1 + x); 1; To multiply, write '*'
          1 + * 2; 5; found '*'
          ""; 1; found the end
          y = x; 3; only the right-hand side
          exp[x]; 4; round brackets
          atan2(x); 1; takes 2 arguments, not 1
          1 < x < 2; 7; cannot be chained
          e^x; 1; exp(1)
          sin + 1; 1; needs brackets
          1e999; 1; too large
          np.exp(x); 3; bare name
          System(x); 1; no function 'System'
          """)
  void saysWhereAndWhatTheMistakeIs(String text, int position, String advice) {
    assertThatThrownBy(() -> valueAt(text, 3))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("position " + position + ":")
        .hasMessageContaining(advice);
  }

  @Test
  void acceptsFormulasUpToTheLimits() {
    assertThat(valueAt("x+".repeat(Tokens.MAX_LENGTH / 2 - 1) + "10", 1)).isEqualTo(5009);
    assertThat(valueAt("(".repeat(Parser.MAX_NESTING) + "x" + ")".repeat(Parser.MAX_NESTING), 3))
        .isEqualTo(3);
  }

  @Test
  void refusesFormulasBeyondTheLimits() {
    assertThatThrownBy(() -> valueAt("x+".repeat(Tokens.MAX_LENGTH / 2) + "1", 1))
        .hasMessageContaining("limit is 10000");
    for (String opening : List.of("(", "-", "x^", "exp(", "x?x:")) {
      assertThatThrownBy(() -> valueAt(opening.repeat(2000) + "x", 1))
          .hasMessageContaining("limit of 100");
    }
  }

  @Test
  void comparisonDoesNotHideAnUndefinedValue() {
    assertThat(valueAt("if(log(x) > 0, 1, 2)", -1)).isNaN();
    assertThat(valueAt("if(x > 0 && log(x) > 0, 1, 2)", -1)).isEqualTo(2);
  }

  @Property(tries = 1000, seed = "1")
  void anyTextIsAFormulaOrAMistakeWithAPosition(@ForAll("soups") String text) {
    try {
      valueAt(text, 1);
    } catch (InvalidInputException e) {
      assertThat(e).hasMessageContaining("at position");
    }
  }

  @Provide
  Arbitrary<String> soups() {
    return Arbitraries.of(
            "x 1 2.5 e pi ( ) + - * / ^ ** , ? : < == ! && exp( min( if( ` . \n é 😀".split(" "))
        .list()
        .ofMaxSize(9)
        .map(parts -> String.join("", parts));
  }

  @Property(tries = 500, seed = "2")
  void needsNoBracketsBeyondThoseOfOrdinaryPrecedence(@ForAll long seed) {
    Term term = Term.random(new Random(seed), 4);
    double found = valueAt(term.text(), Term.X);
    assertThat(found + 0.0).as(term.text()).isEqualByComparingTo(term.value() + 0.0);
  }

  /** A formula written with the fewest brackets, and its value worked out apart from the parser. */
  private record Term(String text, int tightness, double value) {
    static final double X = 1.25;

    static Term random(Random random, int depth) {
      if (depth == 0) {
        return random.nextBoolean() ? new Term("x", 5, X) : new Term("3", 5, 3);
      }
      Term a = random(random, random.nextInt(depth));
      Term b = random(random, depth - 1);
      return switch (random.nextInt(6)) {
        case 0 -> new Term(a.at(1) + " + " + b.at(2), 1, a.value + b.value);
        case 1 -> new Term(a.at(1) + " - " + b.at(2), 1, a.value - b.value);
        case 2 -> new Term(a.at(2) + "*" + b.at(3), 2, a.value * b.value);
        case 3 -> new Term(a.at(2) + "/" + b.at(3), 2, a.value / b.value);
        case 4 -> new Term("-" + b.at(3), 3, -b.value);
        default -> new Term(a.at(5) + "^" + b.at(3), 4, Math.pow(a.value, b.value));
      };
    }

    String at(int needed) {
      return tightness < needed ? "(" + text + ")" : text;
    }
  }

  private static double valueAt(String text, double x) {
    return Expression.parse(text, List.of("x")).evaluate(new double[] {x})[0];
  }
}
