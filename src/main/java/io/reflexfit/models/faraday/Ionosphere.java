package io.reflexfit.models.faraday;

import io.reflexfit.numeric.Spline;
import io.reflexfit.problem.Drift;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.settings.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The unknowns of one profile: ln gain and the noise of each channel, then the splines of ln Ne and
 * of Te/Ti.
 */
record Ionosphere(
    List<Parameter> parameters,
    UnknownFunction density,
    UnknownFunction ratio,
    Unknowns unknowns,
    double[] neHeights) {
  static final String NE = "ne_m3";
  static final String TE_TI = "te_ti";

  /** Stands for no electrons, whose logarithm a spline cannot hold. */
  static final double EMPTY_M3 = 1e8;

  private static final double DENSEST_M3 = 2e13;
  private static final int MOST_KNOTS = 100;

  /** A gain that is known worse than this does not calibrate its neighbours. */
  private static final double USEFUL_LN_GAIN_ERROR = 0.2;

  private static final Duration GAIN_TIME_SCALE = Duration.ofHours(2);

  static Ionosphere of(Settings settings, boolean published, boolean sobolev) {
    double[] neKnots = knots(settings, "ne-knots-km");
    double[] ratioKnots = knots(settings, "te-ti-knots-km");
    UnknownFunction density =
        published ? UnknownFunction.naturalCubic(NE, neKnots) : UnknownFunction.cubic(NE, neKnots);
    UnknownFunction ratio =
        published
            ? UnknownFunction.naturalCubic(TE_TI, ratioKnots).pinnedAtStart(1).pinnedAtEnd(1)
            : UnknownFunction.cubic(TE_TI, ratioKnots);
    density =
        density
            .logarithmic()
            .startingAt(1e11)
            .between(EMPTY_M3 / 100, DENSEST_M3)
            .withStep(0.1)
            .withUnit("m⁻³");
    ratio = ratio.startingAt(1).atLeast(1).withStep(0.1);
    density = sobolev ? density : density.unsmoothed();
    ratio = sobolev ? ratio : ratio.unsmoothed();
    Drift drift =
        Drift.of(settings.number("gain-drift", 1e-4, 10), USEFUL_LN_GAIN_ERROR)
            .over(GAIN_TIME_SCALE);
    List<Parameter> parameters = new ArrayList<>();
    for (String suffix : RadarHistory.suffixes(settings)) {
      parameters.add(Parameter.of("ln_gain" + suffix, 0).withStep(0.1).drifting(drift));
      parameters.add(Parameter.of("noise" + suffix, 0));
    }
    return new Ionosphere(
        parameters,
        density,
        ratio,
        Unknowns.of(parameters, List.of(density, ratio)),
        density.spline().centres());
  }

  private static double[] knots(Settings settings, String key) {
    double[] knots = settings.numbers(key);
    boolean rising = IntStream.range(1, knots.length).allMatch(i -> knots[i] > knots[i - 1]);
    settings.require(
        rising
            && knots.length >= 4
            && knots.length <= MOST_KNOTS
            && knots[0] >= 50
            && knots[0] <= 200
            && knots[knots.length - 1] >= 400
            && knots[knots.length - 1] <= 3000,
        key,
        "4 to 100 rising heights, the first from 50 to 200 km and the last from 400 to 3000 km");
    return knots;
  }

  /** Where a channel's ln gain stands among the unknowns. */
  static int lnGain(int channel) {
    return 2 * channel;
  }

  static int noise(int channel) {
    return 2 * channel + 1;
  }

  int firstNe() {
    return parameters.size();
  }

  Spline neSpline() {
    return density.spline();
  }

  /** A copy of the unknowns with this added to ln Ne at every height. */
  double[] denser(double[] from, double lnFactor) {
    double[] denser = from.clone();
    for (int k = 0; k < neHeights.length; k++) {
      denser[firstNe() + k] += lnFactor;
    }
    return denser;
  }

  /** Unknowns that follow these functions of height, with a gain of 1 and no noise. */
  double[] following(DoubleUnaryOperator neM3, DoubleUnaryOperator teTi) {
    double[] vector = unknowns.start();

    double[] ratioHeights = ratio.spline().centres();
    for (int k = 0; k < neHeights.length + ratioHeights.length; k++) {
      if (!unknowns.get(firstNe() + k).isFixed()) {
        vector[firstNe() + k] =
            k < neHeights.length
                ? StrictMath.log(Math.max(EMPTY_M3, neM3.applyAsDouble(neHeights[k])))
                : teTi.applyAsDouble(ratioHeights[k - neHeights.length]);
      }
    }
    return vector;
  }
}
