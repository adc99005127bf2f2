package io.reflexfit.models.formula;

import static io.reflexfit.models.formula.Formulas.at;
import static io.reflexfit.models.formula.Formulas.evaluate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Observation;
import io.reflexfit.search.Fit;
import io.reflexfit.search.Fitter;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;

/** Complex formulas, against Hipparchus's complex numbers. */
class ComplexTest {
  private static final String AB = "parameters { a.start = 1, b.start = 1 }\n";

  private static final List<Map.Entry<String, BinaryOperator<Complex>>> FORMS =
      List.of(
          Map.entry("(# + @)", Complex::add),
          Map.entry("(# - @)", Complex::subtract),
          Map.entry("(# * @)", Complex::multiply),
          Map.entry("(# / (@ + 3i))", (u, v) -> u.divide(v.add(new Complex(0, 3)))),
          Map.entry("((# + 0.1i)^(@ / 9))", (u, v) -> u.add(new Complex(0, 0.1)).pow(v.divide(9))),
          Map.entry("((2i * real(#))^0.7)", (u, v) -> new Complex(0, 2 * u.getReal()).pow(0.7)),
          Map.entry("(#^3 / 9)", (u, v) -> u.multiply(u).multiply(u).divide(9)),
          Map.entry("((# + 3i)^-2)", (u, v) -> u.add(new Complex(0, 3)).pow(-2.0)),
          Map.entry("sqrt(# - 0.1i)", (u, v) -> u.subtract(new Complex(0, 0.1)).sqrt()),
          Map.entry("log(# + 0.1i)", (u, v) -> u.add(new Complex(0, 0.1)).log()),
          Map.entry("exp(# / 4)", (u, v) -> u.divide(4).exp()),
          Map.entry(
              "(sin(# / 4) - cosh(@ / 4))",
              (u, v) -> u.divide(4).sin().subtract(v.divide(4).cosh())),
          Map.entry(
              "(cos(# / 4) + sinh(@ / 4))", (u, v) -> u.divide(4).cos().add(v.divide(4).sinh())),
          Map.entry(
              "(tan(# / 9) + tanh(@ / 9))", (u, v) -> u.divide(9).tan().add(v.divide(9).tanh())),
          Map.entry("(abs(#) * conj(@))", (u, v) -> v.conjugate().multiply(u.norm())),
          Map.entry(
              "(imag(#) + arg(@ + 9))",
              (u, v) -> new Complex(u.getImaginary() + v.add(9).getArgument())));

  private record Piece(String text, Function<double[], Complex> value) {}

  @Property(tries = 150, seed = "7")
  void randomFormulasAgreeInValueAndSlope(@ForAll long seed) {
    Random random = new Random(seed);
    double[] p = random.doubles(3, 0.3, 1.5).toArray();
    Piece piece = randomPiece(random, 3);
    double[][] found =
        evaluate(
            AB + "expression = \"0i + " + piece.text() + "\"",
            at(p[2]).withColumn("y_imag", 0),
            p[0],
            p[1]);

    assertThat(found[0])
        .as(piece.text())
        .containsExactly(parts(piece.value().apply(p)), within(1e-10));
    for (int k = 0; k < 2; k++) {
      double[] above = p.clone();
      double[] below = p.clone();
      above[k] += 1e-6;
      below[k] -= 1e-6;
      Complex slope = piece.value().apply(above).subtract(piece.value().apply(below)).divide(2e-6);
      assertThat(found[1 + k]).as(piece.text()).containsExactly(parts(slope), within(1e-6));
    }
  }

  private static Piece randomPiece(Random random, int depth) {
    if (depth == 0) {
      return List.of(
              new Piece("(a - 1i*x)", p -> new Complex(p[0], -p[2])),
              new Piece("b", p -> new Complex(p[1])),
              new Piece("(x + 0.5j*b)", p -> new Complex(p[2], 0.5 * p[1])))
          .get(random.nextInt(3));
    }
    Piece left = randomPiece(random, depth - 1);
    Piece right = randomPiece(random, random.nextInt(depth));
    var form = FORMS.get(random.nextInt(FORMS.size()));
    return new Piece(
        form.getKey().replace("#", left.text()).replace("@", right.text()),
        p -> form.getValue().apply(left.value().apply(p), right.value().apply(p)));
  }

  private static double[] parts(Complex z) {
    return new double[] {z.getReal(), z.getImaginary()};
  }

  @Test
  void thickDiffusionLayerDoesNotOverflow() {
    double[][] found =
        evaluate(
            AB + "expression = \"b * tanh(sqrt(1i * a * x))\"",
            at(1e8).withColumn("y_imag", 0),
            1,
            2);

    assertThat(found[0]).containsExactly(new double[] {2, 0}, within(1e-14));
    assertThat(found[1]).containsExactly(new double[] {0, 0}, within(1e-14));
  }

  /** For y = a + b x i with σ = 1, var a = 1/n and var b = 1/Σx². */
  @Test
  void eachPartIsAPointWithTheRowsSigma() {
    Observation data =
        Observation.of("z", new double[] {1, 2, 3}, new double[] {4, 5, 6})
            .withColumn("y_imag", 2, Double.NaN, 6)
            .withSigma(new double[] {1, 1, 1});
    Fitter fitter = Fitter.of(Formulas.settings(AB + "expression = \"a + 1i * b * x\""));
    Fit fit = fitter.fit(data);

    assertThat(fit.value("fit_points")).isEqualTo(5);
    assertThat(new double[] {fit.value("a"), fit.value("b"), fit.error("a"), fit.error("b")})
        .containsExactly(new double[] {5, 2, Math.sqrt(1.0 / 3), Math.sqrt(0.1)}, within(1e-9));
    assertThat(fit.predict(10).channels()).containsExactly("real", "imaginary");
    assertThat(fit.predict(10).fitted()).containsExactly(new double[] {5, 20}, within(1e-9));
    assertThat(fitter.fit(at(1, 2, 3)).message()).contains("input.y-imaginary");
  }
}
