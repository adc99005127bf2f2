package io.reflexfit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** How two results vary together from fit to fit. */
record Pairing(int first, int second, double rankCorrelation) {
  /** The pairs of results that vary, the most strongly related first. */
  static List<Pairing> strongest(List<SampledFit> fits, int results, int most) {
    double[][] ranks = new double[results][];
    Arrays.setAll(ranks, k -> centredRanks(values(fits, k)));
    List<Pairing> pairs = new ArrayList<>();
    for (int a = 0; a < results; a++) {
      for (int b = a + 1; b < results; b++) {
        double rho = dot(ranks[a], ranks[b]);
        if (Double.isFinite(rho)) {
          pairs.add(new Pairing(a, b, rho));
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(pair -> -Math.abs(pair.rankCorrelation)));
    return pairs.subList(0, Math.min(most, pairs.size()));
  }

  static double[] values(List<SampledFit> fits, int result) {
    return fits.stream().mapToDouble(fit -> fit.results()[2 * result]).toArray();
  }

  /** Of length 1, with ties at their mean rank and missing values in the middle. NaN if all tie. */
  private static double[] centredRanks(double[] values) {
    double[] sorted = Spread.sortedFinite(values);
    double[] ranks = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      if (Double.isFinite(values[i])) {
        ranks[i] =
            countBelow(sorted, values[i])
                + countBelow(sorted, Math.nextUp(values[i]))
                - sorted.length;
      }
    }
    double length = Math.sqrt(dot(ranks, ranks));
    Arrays.setAll(ranks, i -> ranks[i] / length);
    return ranks;
  }

  private static int countBelow(double[] sorted, double value) {
    int low = 0;
    for (int high = sorted.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}
