package io.reflexfit.text;

import io.reflexfit.problem.Observation;
import io.reflexfit.text.dialect.TextRow;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts a curve's points in the one form that every layout and order of rows leads to. */
final class Points {
  static final int MOST = TextRow.MOST_POINTS;

  private Points() {}

  static String limitMessage() {
    return "the observation has more than the limit of " + MOST / 1_000_000 + " million points";
  }

  /**
   * An observation with its points sorted, without an empty sigma or optional column, and with one
   * value for a constant column. Each further column has one value, or one for each point.
   */
  static Observation of(
      InputFormat format,
      String id,
      double[] x,
      double[] y,
      double @Nullable [] sigma,
      Map<String, double[]> further) {
    Observation observation = Observation.of(id, x, y);
    if (sigma != null && !isEmpty(sigma)) {
      observation = observation.withSigma(sigma);
    }
    for (Map.Entry<String, double[]> column : further.entrySet()) {
      double[] values = column.getValue();
      if (format.required.contains(column.getKey()) || !isEmpty(values)) {
        observation =
            observation.withColumn(
                column.getKey(), isConstant(values) ? new double[] {values[0]} : values);
      }
    }
    return isIncreasing(x) ? observation : observation.select(order(format, observation));
  }

  /** What stands in for x where the input has none: the model's first column. */
  static double[] standInX(InputFormat format, Map<String, double[]> further, int size) {
    double[] first =
        format.required.stream()
            .filter(further::containsKey)
            .findFirst()
            .map(further::get)
            .orElse(new double[1]);
    return first.length == size ? first : repeated(first[0], size);
  }

  static double[] repeated(double value, int size) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }

  private static int[] order(InputFormat format, Observation curve) {
    Comparator<Integer> order = by(curve.x());
    // Where repeats are split, only the order of the rows tells which observation a point is of.
    if (!format.splitsRepeats) {
      for (double[] values : curve.columns().values()) {
        order = values.length == 1 ? order : order.thenComparing(by(values));
      }
      order = order.thenComparing(by(curve.y())).thenComparing(by(curve.sigma().orElse(curve.y())));
    }
    return IntStream.range(0, curve.size()).boxed().sorted(order).mapToInt(i -> i).toArray();
  }

  private static Comparator<Integer> by(double[] values) {
    return (i, j) -> Double.compare(values[i], values[j]);
  }

  static boolean isIncreasing(double[] values) {
    for (int i = 1; i < values.length; i++) {
      if (!(values[i] > values[i - 1])) {
        return false;
      }
    }
    return true;
  }

  static boolean isMonotonic(double[] values) {
    return isIncreasing(values)
        || IntStream.range(1, values.length).allMatch(i -> values[i] < values[i - 1]);
  }

  private static boolean isEmpty(double[] values) {
    return values.length == 0 || (Double.isNaN(values[0]) && isConstant(values));
  }

  private static boolean isConstant(double[] values) {
    for (double value : values) {
      if (Double.compare(value, values[0]) != 0) {
        return false;
      }
    }
    return values.length > 0;
  }
}
