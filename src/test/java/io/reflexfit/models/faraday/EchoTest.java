package io.reflexfit.models.faraday;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Matrices;
import io.reflexfit.numeric.Spline;
import io.reflexfit.problem.Quantity;
import io.reflexfit.search.Engine;
import io.reflexfit.search.Fitter;
import io.reflexfit.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

class EchoTest {
  private static final Settings SETTINGS = Engine.resolve(TestRadar.settings(""));
  private static final Ionosphere IONOSPHERE =
      Ionosphere.of(SETTINGS.section("faraday"), false, false);

  private static Echo echo(Pulse pulse, boolean dipole, EchoLanes steps) {
    return echo(new Beam(pulse, false, 0, 1e-16, dipole, 300, 1, 0, 0), steps);
  }

  /** With a fading that does not reach zero, and both offsets. */
  private static Echo imperfect(Pulse pulse, EchoLanes steps) {
    return echo(new Beam(pulse, false, 0, 1e-16, true, 300, 0.7, 25, 3), steps);
  }

  private static Echo echo(Beam beam, EchoLanes steps) {
    return new Echo(Geometry.of(IONOSPHERE, beam, 0, TestRadar.GATES, 1.5), steps);
  }

  private static double[] predict(Echo echo, double[] unknowns) {
    double[] power = new double[TestRadar.GATES.length];
    echo.predict(unknowns, power);
    return power;
  }

  private static double[] someLayer(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return Arrays.stream(Layers.layer(IONOSPHERE, random.nextDouble(1e11, 2e12), 300, 50, 5e10))
        .map(value -> value + 0.1 * random.nextDouble())
        .toArray();
  }

  @Test
  void uniformSlabFadesAsTheSquaredCosine() {
    double[] power =
        predict(
            echo(Pulse.rectangular(100), false, EchoLanes.FASTEST),
            IONOSPHERE.following(h -> 2e11, h -> 3));
    double radiansPerKm = 1e-16 * 2e11 * 1e3;
    double smear = Math.sin(radiansPerKm * 14.99) / (radiansPerKm * 14.99);
    for (int gate = 100; gate < power.length; gate++) {
      double range = TestRadar.GATES[gate];
      double crest = 0.2 * Math.pow(300 / range, 2) * 2 / (1 + 3);
      assertThat(power[gate])
          .isCloseTo(
              crest * (1 + smear * Math.cos(2 * radiansPerKm * (range - 85))) / 2,
              within(0.005 * crest));
    }
  }

  @Test
  void depthAndOffsetsShiftAndFlattenTheSlabsFringes() {
    Beam beam = new Beam(Pulse.rectangular(100), false, 0, 1e-16, false, 300, 0.7, 25, 3);
    double[] power =
        predict(echo(beam, EchoLanes.FASTEST), IONOSPHERE.following(h -> 2e11, h -> 3));
    double smear = Math.sin(0.02 * 14.99) / (0.02 * 14.99);
    for (int gate = 100; gate < power.length; gate++) {
      double range = TestRadar.GATES[gate] + 3;
      double crest = 0.1 * Math.pow(300 / range, 2);
      double angle = 0.02 * (range - 85) + Math.toRadians(25);
      assertThat(power[gate])
          .isCloseTo(crest * (1 + 0.7 * smear * Math.cos(2 * angle)) / 2, within(0.005 * crest));
    }
  }

  @Property(tries = 3, seed = "1")
  void lanesMatchTheirScalarTwinAndTheSingleEvaluation(@ForAll long seed) {
    Pulse ramp = Pulse.measured("ramp", "time_us,power\n0,0\n30,1\n60,2\n100,0\n".getBytes(UTF_8));
    Dense unknowns = new Dense(IONOSPHERE.unknowns().size(), 20);
    for (int lane = 0; lane < 20; lane++) {
      double[] layer = someLayer(seed + lane);
      for (int k = 0; k < layer.length; k++) {
        unknowns.set(k, lane, layer[k]);
      }
    }
    double[] weights = new SplittableRandom(seed).doubles(TestRadar.GATES.length).toArray();
    Dense[] out = {new Dense(weights.length, 20), new Dense(weights.length, 20)};
    imperfect(ramp, new VectorEcho()).predict(unknowns, weights, weights, out[0]);
    imperfect(ramp, new ScalarEcho()).predict(unknowns, weights, weights, out[1]);
    assertThat(Matrices.rows(out[0])).isDeepEqualTo(Matrices.rows(out[1]));
    double[] single = predict(imperfect(ramp, new ScalarEcho()), someLayer(seed + 17));
    for (int gate = 0; gate < single.length; gate++) {
      assertThat(out[0].get(gate, 17)).isCloseTo(weights[gate] * (single[gate] - 1), within(1e-11));
    }
  }

  /** The longer the pulse, the fewer coefficients can share a lane. */
  @Property(tries = 10, seed = "2")
  void jacobianMatchesCentralDifferencesAndItsTwin(
      @ForAll long seed, @ForAll @IntRange(min = 5, max = 900) int lengthUs) {
    String ramp = "time_us,power\n0,0\n2,1\n" + lengthUs + ",2\n";
    Pulse pulse =
        seed % 2 == 0 ? Pulse.rectangular(lengthUs) : Pulse.measured("ramp", ramp.getBytes(UTF_8));
    Echo echo = imperfect(pulse, new VectorEcho());
    double[] unknowns = someLayer(seed);
    double[][] columns = new double[unknowns.length][TestRadar.GATES.length];
    double[][] plain = new double[unknowns.length][TestRadar.GATES.length];
    echo.jacobian(unknowns, columns);
    imperfect(pulse, new ScalarEcho()).jacobian(unknowns, plain);
    assertThat(columns).isDeepEqualTo(plain);
    for (int k = 0; k < unknowns.length; k++) {
      double[] moved = unknowns.clone();
      moved[k] += 1e-5;
      double[] above = predict(echo, moved);
      moved[k] -= 2e-5;
      double[] below = predict(echo, moved);
      assertThat(columns[k])
          .containsExactly(
              IntStream.range(0, above.length)
                  .mapToDouble(i -> (above[i] - below[i]) / 2e-5)
                  .toArray(),
              within(1e-6));
    }
  }

  @Test
  void characteristicsOfAGaussianLayerAreItsClosedForms() {
    // ln Ne is a parabola, which the spline holds exactly.
    Spline spline = IONOSPHERE.neSpline();
    double[] heights = spline.centres();
    double[][] basis = new double[heights.length][heights.length];
    IntStream.range(0, heights.length).forEach(i -> spline.rows(heights, 0).addRow(i, 1, basis[i]));
    double[] lnNe =
        Arrays.stream(heights).map(h -> Math.log(1e12) - Math.pow((h - 412) / 50, 2) / 2).toArray();
    double[] unknowns = IONOSPHERE.unknowns().start();
    System.arraycopy(
        MatrixUtils.inverse(MatrixUtils.createRealMatrix(basis)).operate(lnNe),
        0,
        unknowns,
        IONOSPHERE.firstNe(),
        heights.length);
    double[] expected = {8.978663, 1e12, 412, 5 * Math.sqrt(2 * Math.PI)};
    for (int r = 0; r < expected.length; r++) {
      Quantity result = new Characteristics(IONOSPHERE).results(List.of("")).get(r);
      double[] gradient = new double[unknowns.length];
      double[] differenced = new double[unknowns.length];
      assertThat(result.evaluate(unknowns, gradient))
          .isCloseTo(expected[r], withinPercentage(1e-5));
      Quantity.of("", "", moved -> result.evaluate(moved, new double[moved.length]))
          .evaluate(unknowns, differenced);
      assertThat(gradient).containsExactly(differenced, within(0.005 * expected[r]));
    }
  }

  @Test
  void withoutTheVectorModuleThereIsOneWarningAndTheSameAnswer()
      throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process scalar =
        new ProcessBuilder(
                java, "-cp", System.getProperty("java.class.path"), OneFit.class.getName())
            .redirectErrorStream(true)
            .start();
    List<String> lines = new String(scalar.getInputStream().readAllBytes(), UTF_8).lines().toList();
    assertThat(scalar.waitFor()).isZero();
    assertThat(lines).hasSize(2).endsWith(OneFit.answer());
    assertThat(lines.get(0)).contains("--add-modules=jdk.incubator.vector");
  }

  /** Prints one fit to its last bit. */
  static final class OneFit {
    private OneFit() {}

    static String answer() {
      return Arrays.toString(
          Fitter.of(TestRadar.settings(""))
              .fit(new TestRadar().measure(0, TestRadar.layer(6e11, 280)))
              .numbers());
    }

    public static void main(String[] args) {
      System.out.println(answer());
    }
  }
}
