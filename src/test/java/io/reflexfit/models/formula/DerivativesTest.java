package io.reflexfit.models.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Forward;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.analysis.differentiation.Gradient;
import org.hipparchus.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values and derivatives, against Hipparchus's automatic differentiation and against limits. */
class DerivativesTest {
  /** Each is given an argument between 0.1 and 0.9, written as #. */
  private static final List<Map.Entry<String, UnaryOperator<Gradient>>> FUNCTIONS =
      List.of(
          Map.entry("exp(#)", Gradient::exp),
          Map.entry("expm1(#)", Gradient::expm1),
          Map.entry("log(#)", Gradient::log),
          Map.entry("log1p(#)", Gradient::log1p),
          Map.entry("log10(#)", Gradient::log10),
          Map.entry("log2(#)", u -> u.log().divide(Math.log(2))),
          Map.entry("sqrt(#)", Gradient::sqrt),
          Map.entry("cbrt(#)", Gradient::cbrt),
          Map.entry("abs(-#)", Gradient::abs),
          Map.entry("sin(#)", Gradient::sin),
          Map.entry("cos(#)", Gradient::cos),
          Map.entry("tan(#)", Gradient::tan),
          Map.entry("asin(#)", Gradient::asin),
          Map.entry("acos(#)", Gradient::acos),
          Map.entry("atan(#)", Gradient::atan),
          Map.entry("sinh(#)", Gradient::sinh),
          Map.entry("cosh(#)", Gradient::cosh),
          Map.entry("tanh(#)", Gradient::tanh),
          Map.entry("asinh(#)", Gradient::asinh),
          Map.entry("acosh(1 + #)", u -> u.add(1).acosh()),
          Map.entry("atanh(#)", Gradient::atanh),
          Map.entry("erf(#)", u -> Erf.erf(u)),
          Map.entry("erfc(#)", u -> Erf.erfc(u)),
          Map.entry("(#^2)", u -> u.pow(2)),
          Map.entry("((-#)^3)", u -> u.negate().pow(3)));

  private record Term(String text, Gradient value) {
    /** Brought between 0.1 and 0.9, where every function is defined. */
    Term tamed() {
      return new Term("(0.5 + 0.4*sin(" + text + "))", value.sin().multiply(0.4).add(0.5));
    }
  }

  @Property(tries = 500, seed = "3")
  void randomFormulasAgreeWithAutomaticDifferentiation(@ForAll long seed) {
    Random random = new Random(seed);
    double[] at = random.doubles(3, -2, 2).toArray();
    Term term = randomTerm(random, 4, at);
    double[] expected = {
      term.value().getValue(),
      term.value().getPartialDerivative(0),
      term.value().getPartialDerivative(1)
    };
    assertThat(evaluate(term.text(), at[0], at[1], at[2]))
        .as(term.text())
        .containsExactly(expected, within(1e-9));
  }

  private static Term randomTerm(Random random, int depth, double[] at) {
    if (depth == 0) {
      int leaf = random.nextInt(3);
      return leaf == 2
          ? new Term("x", Gradient.constant(2, at[2]))
          : new Term(leaf == 0 ? "a" : "b", Gradient.variable(2, leaf, at[leaf]));
    }
    Term left = randomTerm(random, depth - 1, at).tamed();
    if (random.nextBoolean()) {
      var function = FUNCTIONS.get(random.nextInt(FUNCTIONS.size()));
      return new Term(
          function.getKey().replace("#", left.text()), function.getValue().apply(left.value()));
    }
    Term right = randomTerm(random, random.nextInt(depth), at).tamed();
    Gradient u = left.value();
    Gradient v = right.value();
    boolean less = u.getValue() < v.getValue();
    List<Term> choices =
        List.of(
            new Term("(# + @)", u.add(v)),
            new Term("(# - @)", u.subtract(v)),
            new Term("(# * @)", u.multiply(v)),
            new Term("(# / @)", u.divide(v)),
            new Term("(# ^ @)", u.pow(v)),
            new Term("atan2(#, @)", u.atan2(v)),
            new Term("hypot(#, @)", u.hypot(v)),
            new Term("min(#, @)", less ? u : v),
            new Term("max(#, @)", less ? v : u),
            new Term("if(x > 0, #, @)", at[2] > 0 ? u : v));
    Term chosen = choices.get(random.nextInt(choices.size()));
    return new Term(
        chosen.text().replace("#", left.text()).replace("@", right.text()), chosen.value());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          x^a; 1.5; 1; 0; 0; 0; 0
          1/(1 + (x/a)^b); 2; 0.5; 0; 1; 0; 0
          1/(1 + (a/x)^b); 2; 1.5; 0; 0; 0; 0
          a/(1 + exp(b*(log(x) - 1))); 2; 1.5; 0; 2; 1; 0
          a/(1 + exp(-b*log(x))); 2; 1.5; 0; 0; 0; 0
          a/(1 + exp(b*x)); 2; 1; 1000; 0; 0; 0
          a*exp(-b/x); 2; 1; 0; 0; 0; 0
          a*erfc(1/sqrt(b*x)); 2; 1; 0; 0; 0; 0
          sqrt(a*x) + b; 2; 1; 0; 1; 0; 1
          sqrt(1 - a/(a + x)); 2; 1; 0; 0; 0; 0
          a^x + b^3; 0; 0; 0; 1; 0; 0
          (a - x)^b; 0; 1; 0; 0; 1; 0
          if(x > 0, a*log(x), b); 2; 5; -1; 5; 0; 1
          max(0, x - a)^b; 2; 0.5; 1; 0; 0; 0
          """)
  void edgesHaveTheirLimits(
      String text, double a, double b, double x, double value, double byA, double byB) {
    assertThat(evaluate(text, a, b, x))
        .containsExactly(new double[] {value, byA, byB}, within(1e-300));
  }

  @Test
  void errorFunctionsKeepTheirDigitsInTheTails() {
    for (double x = -6.005; x < 25; x += 0.01) {
      assertThat(SpecialFunctions.erf(x) / Erf.erf(x)).as("erf(%s)", x).isCloseTo(1, within(1e-14));
      assertThat(SpecialFunctions.erfc(x) / Erf.erfc(x))
          .as("erfc(%s)", x)
          .isCloseTo(1, within(1e-12));
    }
  }

  @Test
  void everyKernelMatchesItsPlainTwin() {
    double[] edges = {0, -0.0, 1, -2.5, 3, 1e-320, 1e308, Double.POSITIVE_INFINITY, Double.NaN};
    int count = edges.length * edges.length;
    double[] a = new double[count];
    double[] b = new double[count];
    Arrays.setAll(a, i -> edges[i / edges.length]);
    Arrays.setAll(b, i -> edges[i % edges.length]);
    for (Op op : Op.values()) {
      if (op.arity > 0 && op.compareTo(Op.ERFC) <= 0 && !op.accumulates()) {
        double[] fast = new double[count];
        double[] plain = new double[count];
        OpLoops.apply(op, a, b, a, fast, count);
        OpLoops.plain(op, a, b, a, plain, count);
        assertThat(fast).as(op.name()).isEqualTo(plain);
      }
    }
  }

  @Test
  void repeatedPartsAreOneNode() {
    assertThat(Parser.parse("exp(-a*x) + 2/exp(x*-a)", List.of("a")).graph().size())
        .isEqualTo(List.of("a", "-", "x", "*", "exp", "2", "/", "+").size());
  }

  @Test
  void curvesOfAnyLengthMayTakeTurnsOnOneProgram() {
    Program program = new Program(Parser.parse("a*sin(x) + a*b", List.of("a", "b")), 2, k -> true);
    Random random = new Random(5);
    double[][] xs = {
      random.doubles(3).toArray(), random.doubles(1300).toArray(), random.doubles(7).toArray()
    };
    List<Forward.WithJacobian> curves =
        Arrays.stream(xs).map(x -> program.on(new double[][] {x}, x.length)).toList();
    for (int turn = 0; turn < 100; turn++) {
      int which = random.nextInt(3);
      double[] x = xs[which];
      double[] p = {random.nextInt(2), random.nextInt(2)};
      double[][] out = new double[2][x.length];
      boolean derive = random.nextBoolean();
      if (derive) {
        curves.get(which).jacobian(p, out);
      } else {
        curves.get(which).predict(p, out[0]);
      }
      double[] expected =
          Arrays.stream(x).map(at -> (derive ? 1 : p[0]) * (Math.sin(at) + p[1])).toArray();
      assertThat(out[0]).containsExactly(expected, within(1e-14));
    }
  }

  /** The value, and the derivatives by a and b. */
  private static double[] evaluate(String text, double a, double b, double x) {
    Forward.WithJacobian forward =
        new Program(Parser.parse(text, List.of("a", "b")), 2, k -> true)
            .on(new double[][] {{x}}, 1);
    double[] value = new double[1];
    double[][] columns = new double[2][1];
    forward.predict(new double[] {a, b}, value);
    forward.jacobian(new double[] {a, b}, columns);
    return new double[] {value[0], columns[0][0], columns[1][0]};
  }
}
