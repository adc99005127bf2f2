package io.reflexfit.joint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reflexfit.problem.Apparatus.Constant;
import io.reflexfit.problem.Apparatus.Shape;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** One constant, a slope, beside a level of each curve's own. */
class TestimonyTest {
  private static final List<Constant> SLOPE =
      List.of(
          new Constant(
              "slope",
              "",
              0,
              false,
              false,
              0,
              Optional.of(new Shape(-9, 9, 1e3, List.of())),
              v -> v));

  /** Two points of unit sigma that are a unit apart, and rise by this much. */
  private static Testimony rising(double rise) {
    return Testimony.of(
        new Linearisation(
            new double[] {-3, -3 - rise}, new double[][] {{1, 1}}, new double[][] {{0, 1}}),
        1);
  }

  @Test
  void stepIsTheMeanRiseWithTheErrorOfThatMean() {
    Testimony.Step step =
        Testimony.step(
            List.of(rising(1), rising(2), rising(6)), SLOPE, new double[1], new boolean[] {true});
    assertThat(step.values()[0]).isCloseTo(3, within(1e-4));
    assertThat(step.errors()[0]).isCloseTo(Math.sqrt(2 / 3.0), within(1e-4));
  }

  @Test
  void stepStopsAtABound() {
    assertThat(
            Testimony.step(List.of(rising(50)), SLOPE, new double[1], new boolean[] {true})
                .values())
        .containsExactly(9);
  }

  @Test
  void twoFailedFitsInARowAreNoChangeButThreeAre() {
    for (int first = 1; first <= 44; first++) {
      List<Testimony> fits = new ArrayList<>(Collections.nCopies(48, Testimony.silent(1, 1)));
      Collections.fill(fits.subList(first, first + 2), Testimony.silent(1, 30));
      assertThat(ChangePoint.among(fits, SLOPE)).isEmpty();

      fits.set(first + 2, Testimony.silent(1, 30));
      assertThat(ChangePoint.among(fits, SLOPE).orElseThrow()).isBetween(first - 2, first + 4);
    }
  }

  @Test
  void changeIsFoundWhereThereIsOneAndNowhereElse() {
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 8; step <= 40; step += 4) {
      List<Testimony> steady = new ArrayList<>();
      List<Testimony> stepping = new ArrayList<>();
      for (int i = 0; i < 48; i++) {
        steady.add(rising(Math.sqrt(2) * random.nextGaussian()));
        stepping.add(rising(Math.sqrt(2) * random.nextGaussian() + (i < step ? 0 : 12)));
      }
      assertThat(ChangePoint.among(steady, SLOPE)).isEmpty();
      assertThat(ChangePoint.among(stepping, SLOPE)).hasValue(step);
    }
  }
}
