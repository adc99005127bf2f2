package io.reflexfit.models.formula;

import static io.reflexfit.numeric.LaneKernels.WIDTH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.SideBySide;
import io.reflexfit.problem.Structured;
import io.reflexfit.search.Engine;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LaneSumsTest {
  private static final int ROWS = 19;
  private static final int SIZE = 3;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a*exp(-b*x*200)",
        "exp(b*x*300) + a",
        "a/(1 + 10^(b - x))",
        "(x/a)^b",
        "a*log(b + x) - sqrt(a*x)",
        "abs(x - 1)*a + b",
        "b*(x - a)^3"
      })
  void compiledLoopGivesTheBitsOfThePassesAndTheSumsOfTheModel(String expression) {
    Model model =
        Engine.of(
                Engine.resolve(
                    Settings.parse(
                        "model = formula, formula { expression = \"%s\", parameters { a.start = 1, b.start = 1 } }"
                            .formatted(expression))))
            .model();
    LaneSums sums = (LaneSums) ((Structured) model).sideBySide().orElseThrow();
    Random random = new Random(1);
    double[] x = random.doubles(ROWS * WIDTH, 0, 2).toArray();
    Arrays.fill(x, 0, WIDTH, 0);
    double[][] unknowns = {
      random.doubles(WIDTH, 0.5, 2).toArray(), random.doubles(WIDTH, 0.5, 2).toArray()
    };
    unknowns[1][0] = 0.5;
    SideBySide.Lanes lanes =
        new SideBySide.Lanes(
            new double[][] {x},
            random.doubles(x.length, 1, 2).toArray(),
            random.doubles(x.length).toArray());
    double[] ofPasses = new double[SIZE * SIZE * WIDTH];
    double[] ofLoop = new double[ofPasses.length];

    sums.byPasses(unknowns, lanes, ROWS, LaneKernels.PLAIN, ofPasses);
    assertThat(sums.compile(lanes)).isTrue();
    sums.byLoop(unknowns, lanes, ROWS, LaneKernels.PLAIN, ofLoop);

    assertThat(Arrays.toString(ofLoop)).isEqualTo(Arrays.toString(ofPasses));
    Observation first =
        Observation.of(
                "first",
                ofFirstLane(i -> x[i]),
                ofFirstLane(i -> lanes.offsets()[i] / lanes.weights()[i]))
            .withSigma(ofFirstLane(i -> 1 / lanes.weights()[i]));
    double[] gradient = new double[2];
    double cost =
        Objective.of(model, first)
            .gradient(new double[] {unknowns[0][0], unknowns[1][0]}, gradient);
    assertThat(ofLoop[8 * WIDTH] / cost).isCloseTo(1, within(1e-11));
    assertThat(2 * ofLoop[5 * WIDTH] / gradient[1]).isCloseTo(1, within(1e-11));
  }

  private static double[] ofFirstLane(IntToDoubleFunction value) {
    return IntStream.range(0, ROWS).map(row -> row * WIDTH).mapToDouble(value).toArray();
  }
}
