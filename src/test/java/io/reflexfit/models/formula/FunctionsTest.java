package io.reflexfit.models.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The special functions, and every function's first and second derivatives. */
class FunctionsTest {
  /** The values are from SciPy 1.17. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          j0(x); 1e-10; 1.0
          j0(x); -2.5; -0.04838377646819804
          j0(x); 24.9; 0.08324596835301536
          j0(x); 80; -0.06974216551220987
          j1(x); 0.001; 0.0004999999375000026
          j1(x); -2.5; -0.497094102464274
          j1(x); 24.9; -0.1348556995314088
          j1(x); 25.1; -0.11463478413442246
          y0(x); 1e-10; -14.732516272697243
          y0(x); 0.5; -0.4445187335067066
          y0(x); 20; 0.06264059680938369
          y0(x); 80; -0.055620339089770196
          y1(x); 1e-05; -63661.97727536548
          y1(x); 0.5; -1.4714723926702433
          y1(x); 20; -0.1655116143625212
          y1(x); 80; 0.0693959137845884
          i0(x); 0; 1.0
          i0(x); -3; 4.880792585865024
          i0(x); 24; 2168619088.2413764
          i0(x); 60; 5.8940770556098e+24
          i1(x); 0.0001; 5.0000000062499995e-05
          i1(x); -3; -3.9533702174026093
          i1(x); 24; 2122947893.287314
          i1(x); 60; 5.844751588390468e+24
          k0(x); 1e-06; 13.93144207362641
          k0(x); 0.7; 0.6605198599151016
          k0(x); 30; 2.1324774964630563e-14
          k1(x); 1e-06; 999999.9999927843
          k1(x); 0.7; 1.0502835353129183
          k1(x); 30; 2.1677320018915495e-14
          i0e(x); 10000.0; 0.0039894726746047314
          i1e(x); -10000.0; -0.003989273195983662
          k0e(x); 10000.0; 0.012532984717699288
          k1e(x); 10000.0; 0.012533611351270504
          erfcx(x); -3; 16205.988853999586
          erfcx(x); 0.2; 0.8090195199015808
          erfcx(x); 1000000.0; 5.641895835474742e-07
          sinc(x); 0; 1.0
          sinc(x); 0.1; 0.983631643083466
          sinc(x); -7.3; -0.03527645306852623
          gamma(x); 0.5; 1.7724538509055159
          gamma(x); -1.5; 2.363271801207355
          gamma(x); -2.5; -0.9453087204829419
          gamma(x); 30; 8.841761993739701e+30
          lgamma(x); 1e-05; 11.512919692895826
          lgamma(x); -2.7; -0.0714070853156458
          lgamma(x); 1000; 5905.220423209181
          voigt(x, 1, 1); 0; 0.20870928052036772
          voigt(x, 1, 1e-09); 0.3536; 0.3747654130526705
          voigt(x, 0.5, 0.1); 3; 0.003877907762446954
          voigt(x, 1, 0); 12; 2.1463837356630605e-32
          voigt(x, 1, 0.01); 30; 3.548631381234838e-06
          voigt(x, 0, 2); 1; 0.12732395447351627
          voigt(x, 1e-05, 2); 1; 0.12732395447300698
          voigt(x, 0.001, 2); 1; 0.1273239493805465
          voigt(x, 1, 9); 2; 0.03338805797504963
          voigt(x, 1, 7); 7; 0.02296098816752149
          i1(x) / i0(x); 2000; 0.9997499687343627
          gamma(x + 1) / gamma(x); 300; 300
          """)
  void agreesWithSciPy(String text, double x, double expected) {
    assertThat(Expression.parse(text, List.of("x")).evaluate(new double[] {x})[0])
        .isCloseTo(expected, withinPercentage(1e-10));
  }

  /** A stiff solve needs the derivatives of the sensitivities' rates. */
  @Property(tries = 600, seed = "11")
  void twoDerivativesAgreeWithDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names =
        Functions.names().stream()
            .filter(
                name -> !name.matches("convolve|floor|ceil|sign|a(rc)?(sin|cos)|atanh|acosh|tan"))
            .toList();
    String name = names.get(random.nextInt(names.size()));
    int arity = Objects.requireNonNull(Functions.named(name)).arity();
    String text =
        name
            + "("
            + String.join(", ", List.of("a*b", "0.3 + a/9", "b^1.5").subList(0, arity))
            + ")";
    double[] at = {Math.exp(random.nextDouble(-2, 3.5)), random.nextDouble(0.5, 1.5)};
    Parser.Parsed parsed = Parser.parse(text, List.of("a", "b"));
    Derivatives rules = new Derivatives(parsed.graph());
    int byA = rules.of(parsed.root(), 0);
    Routine routine = Routine.interpreted(parsed.graph(), parsed.root(), byA, rules.of(byA, 1));

    double[] here = run(routine, at[0], at[1]);
    double h = 1e-6;
    double first =
        (run(routine, at[0] + h, at[1])[0] - run(routine, at[0] - h, at[1])[0]) / (2 * h);
    double second =
        (run(routine, at[0], at[1] + h)[1] - run(routine, at[0], at[1] - h)[1]) / (2 * h);
    double slack = 1e-6 * (Math.abs(here[0]) + Math.abs(here[1]) + Math.abs(here[2])) + 1e-15;
    assertThat(new double[] {here[1], here[2]})
        .as("%s at %s", text, Arrays.toString(at))
        .containsExactly(new double[] {first, second}, within(slack));
  }

  /** The line obeys the heat equation, so its slope by σ is σ times the Lorentzian's curvature. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-9, 0.9e-4, 1.1e-4, 1e-3})
  void narrowGaussianKeepsItsSlope(double sigma) {
    Parser.Parsed parsed = Parser.parse("voigt(0, a, b)", List.of("a", "b"));
    Routine slope =
        Routine.interpreted(parsed.graph(), new Derivatives(parsed.graph()).of(parsed.root(), 0));

    assertThat(run(slope, sigma, 1)[0]).isCloseTo(-2 * sigma / Math.PI, within(1e-5 * sigma));
  }

  @Test
  void compiledCodeMatchesItsPlainTwinAcrossPieces() {
    String text =
        "x" + "*0.9 + a*sin(x - b)/(2 + x^a) - -max(x, b)".repeat(2) + "*cos(x)+x".repeat(400);
    Parser.Parsed parsed =
        Parser.parse("(".repeat(60) + text + "*x+a)*sin(x)".repeat(60), List.of("a", "b"));
    int[] results = {parsed.root(), new Derivatives(parsed.graph()).of(parsed.root(), 0)};
    Routine compiled = Routine.compiled(parsed.graph(), results);
    Routine plain = Routine.interpreted(parsed.graph(), results);
    compiled.setColumn(0, 0.8);
    plain.setColumn(0, 0.8);

    assertThat(run(compiled, 0.5, 0.3))
        .containsExactly(run(plain, 0.5, 0.3))
        .doesNotContain(Double.NaN);
  }

  private static double[] run(Routine routine, double a, double b) {
    double[] out = new double[routine.size()];
    routine.setParameters(new double[] {a, b});
    routine.run(out);
    return out;
  }
}
