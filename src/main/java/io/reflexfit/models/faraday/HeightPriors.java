package io.reflexfit.models.faraday;

import io.reflexfit.numeric.BandedRows;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Unknowns;
import java.util.function.DoubleUnaryOperator;

/** What any ionosphere looks like: limits on curvature that depend on height, and weak means. */
final class HeightPriors {
  /** For a layer of {@link #USUAL_LAYER_M3}. */
  static final DoubleUnaryOperator USUAL_TE_TI = byHeight(115, 1, 220, 1.63, 400, 1.63, 1090, 1.57);

  private static final double USUAL_LAYER_M3 = 2.5e11;
  private static final double[] LAYER_HEIGHTS_KM = {275, 325, 375};
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private HeightPriors() {}

  static Penalty of(Unknowns unknowns) {
    DoubleUnaryOperator ratioCurvature =
        byHeightInRatio(85, 1.2e-4, 250, 1.2e-4, 450, 2.5e-5, 1090, 2.5e-6);
    return density(unknowns)
        .plus(term(unknowns, Ionosphere.TE_TI, 2, h -> 0, ratioCurvature, 55))
        .plus(ratioLevel(unknowns))
        .compressed();
  }

  static Penalty density(Unknowns unknowns) {
    // ln Ne bends down below the peak, and up above it, where the scale height grows.
    DoubleUnaryOperator usualCurvature =
        byHeight(170, 0, 230, -3e-5, 300, 0, 400, 0, 480, 1.3e-5, 700, 6.5e-6, 1090, 0);
    DoubleUnaryOperator curvature =
        byHeightInRatio(
            85, 1e-2, 125, 5e-3, 150, 1.5e-3, 220, 7.5e-4, 300, 2.5e-4, 450, 5e-5, 700, 1e-5, 1090,
            5e-6);
    DoubleUnaryOperator topsideSlope = byHeight(450, -7e-3, 700, -3.5e-3);
    DoubleUnaryOperator bottomside =
        byHeightInRatio(85, 1.5e9, 105, 1.4e10, 190, 2.7e10).andThen(StrictMath::log);
    return term(unknowns, Ionosphere.NE, 2, usualCurvature, curvature, 28)
        .plus(
            term(
                unknowns,
                Ionosphere.NE,
                1,
                topsideSlope,
                h -> h > 650 ? 2e-3 : h > 450 ? 3e-3 : UNLIMITED,
                300))
        .plus(term(unknowns, Ionosphere.NE, 0, bottomside, h -> h < 190 ? 2 : UNLIMITED, 50));
  }

  /** Electrons cool by collisions with ions, so Te/Ti is higher where the layer is thin. */
  private static Penalty ratioLevel(Unknowns unknowns) {
    double stepKm = 10;
    double[] heights = Axis.evenlySpaced(90, 1090, 101);
    BandedRows ratio = unknowns.rows(Ionosphere.TE_TI, heights, 0);
    BandedRows layer = unknowns.rows(Ionosphere.NE, LAYER_HEIGHTS_KM, 0);
    DoubleUnaryOperator spread = byHeight(85, 0.01, 115, 0.02, 160, 0.3, 220, 0.55, 1090, 0.45);
    DoubleUnaryOperator coolingPerLnNe = byHeight(115, 0, 250, 0.2, 450, 0.2, 1090, 0.07);
    Penalty penalty = Penalty.none();
    for (int i = 0; i < heights.length; i++) {
      double[] weights = new double[unknowns.size()];
      double cooling = coolingPerLnNe.applyAsDouble(heights[i]);
      ratio.addRow(i, 1, weights);
      for (int j = 0; j < layer.size(); j++) {
        layer.addRow(j, cooling / layer.size(), weights);
      }
      double mean =
          USUAL_TE_TI.applyAsDouble(heights[i]) + cooling * StrictMath.log(USUAL_LAYER_M3);
      double correlationKm = heights[i] < 200 ? 200 : 450;
      penalty =
          penalty.plus(
              Penalty.linear(
                  weights,
                  mean,
                  spread.applyAsDouble(heights[i]) * Math.sqrt(correlationKm / stepKm)));
    }
    return penalty;
  }

  /** A derivative stays within {@code spread} of {@code mean}, independently every so many km. */
  private static Penalty term(
      Unknowns unknowns,
      String function,
      int derivative,
      DoubleUnaryOperator mean,
      DoubleUnaryOperator spread,
      double correlationKm) {
    return Penalty.integral(
        unknowns,
        function,
        derivative,
        mean,
        spread.andThen(sigma -> 1 / (sigma * sigma * correlationKm)));
  }

  /** Straight between pairs of a height and a value, and level beyond them. */
  private static DoubleUnaryOperator byHeight(double... pairs) {
    return height -> {
      int i = 0;
      while (i + 4 < pairs.length && height > pairs[i + 2]) {
        i += 2;
      }
      double share = Math.max(0, Math.min(1, (height - pairs[i]) / (pairs[i + 2] - pairs[i])));
      return pairs[i + 1] + share * (pairs[i + 3] - pairs[i + 1]);
    };
  }

  /** Likewise, straight in the logarithm. */
  private static DoubleUnaryOperator byHeightInRatio(double... pairs) {
    for (int i = 1; i < pairs.length; i += 2) {
      pairs[i] = StrictMath.log(pairs[i]);
    }
    return byHeight(pairs).andThen(StrictMath::exp);
  }
}
