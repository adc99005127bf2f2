package io.reflexfit.starts;

import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Base images and features for a model that brings none of its own. */
final class SpreadImages {
  private static final int COUNT = 64;
  private static final double DECADES_EACH_WAY = 1.5;

  /** Positive bounds further apart than this ratio are filled evenly in the logarithm. */
  private static final double WIDE_RATIO = 100;

  private static final double GOLDEN_SHARE = 0.618;
  private static final double NOTICEABLE_RATIO = 0.3;

  private SpreadImages() {}

  /** A Halton sequence that fills the bounds, or spreads around the start where there are none. */
  static List<double[]> of(Unknowns unknowns) {
    List<double[]> images = new ArrayList<>();
    for (int n = 1; n <= COUNT; n++) {
      double[] image = unknowns.start();
      BigInteger prime = BigInteger.ONE;
      for (String name : unknowns.names()) {
        prime = prime.nextProbablePrime();
        int first = unknowns.indexOf(name);
        int size =
            unknowns.functions().stream()
                .filter(f -> f.name().equals(name))
                .mapToInt(UnknownFunction::size)
                .findFirst()
                .orElse(1);
        for (int k = first; k < first + size; k++) {
          image[k] = spread(unknowns.get(k), radicalInverse(n, prime.intValue()));
        }
      }
      images.add(image);
    }
    return images;
  }

  /** Logarithmic for large values and linear near 0, so that a difference of 1 is some 30%. */
  static double[] features(Unknowns unknowns, double[] values) {
    return Arrays.stream(unknowns.free())
        .mapToDouble(
            k -> {
              Parameter parameter = unknowns.get(k);
              double size =
                  Math.min(
                      parameter.start() == 0 ? 1 : Math.abs(parameter.start()),
                      parameter.max() - parameter.min());
              double byRatio =
                  Math.copySign(StrictMath.log1p(10 * Math.abs(values[k]) / size), values[k])
                      / NOTICEABLE_RATIO;
              return byRatio + 10 * values[k] / (parameter.max() - parameter.min());
            })
        .toArray();
  }

  private static double spread(Parameter parameter, double share) {
    double min = parameter.min();
    double max = parameter.max();
    double start = parameter.start();
    if (parameter.isFixed()) {
      return start;
    }
    if (Double.isFinite(max - min)) {
      return min > 0 && max > WIDE_RATIO * min
          ? min * StrictMath.pow(max / min, share)
          : min + share * (max - min);
    }
    // Most lie near the start, since a position such as a peak's is seldom off by decades.
    double side = 2 * share - 1;
    double factor = StrictMath.pow(10, DECADES_EACH_WAY * side * (1 + 3 * side * side) / 4);
    return Math.max(min, Math.min(max, start == 0 ? factor - 1 / factor : start * factor));
  }

  private static double radicalInverse(int n, int base) {
    double value = 0;
    double digit = 1;
    // Without scrambled digits, the unknowns with large primes would all rise together.
    long multiplier = Math.round(GOLDEN_SHARE * base);
    for (int left = n; left > 0; left /= base) {
      digit /= base;
      value += digit * (left % base * multiplier % base);
    }
    return value;
  }
}
