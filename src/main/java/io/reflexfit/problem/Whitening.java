package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.Arrays;

/**
 * Turns predictions into independent residuals of unit variance: {@code weights[i] * predicted[i] -
 * lagged[i] * predicted[i - 1] - offsets[i]}. A missing point has zeros in all three. The arrays
 * are shared: do not change them.
 *
 * @param missing the points that have no weight
 * @param correlated whether any lagged weight may be other than 0
 */
@Internal
public record Whitening(
    double[] weights, double[] lagged, double[] offsets, int[] missing, boolean correlated) {
  private static final int[] NONE = {};
  private static final int MOST_SHARED = 1 << 14;

  /** Curves mostly have one length, so they share the last arrays of ones and of zeros. */
  private static volatile double[] ones = {};

  private static volatile double[] zeros = {};

  public static Whitening of(Observation observation) {
    double[] y = observation.y();
    double[] sigma = observation.sigma().orElse(null);
    double[] weights = sigma == null ? ones(y.length) : reciprocals(sigma);
    int[] missing = missing(y, weights);
    boolean correlated = observation.isCorrelated();
    if (sigma == null && missing.length == 0 && !correlated) {
      return new Whitening(weights, zeros(y.length), y, missing, false);
    }
    weights = sigma == null ? weights.clone() : weights;
    double[] offsets = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      offsets[i] = weights[i] * y[i];
    }
    for (int i : missing) {
      weights[i] = 0;
      offsets[i] = 0;
    }
    double[] lagged = correlated ? new double[y.length] : zeros(y.length);
    Whitening whitening = new Whitening(weights, lagged, offsets, missing, correlated);
    if (correlated) {
      whitening.decorrelate(observation);
    }
    return whitening;
  }

  private static double[] ones(int size) {
    double[] shared = ones;
    if (shared.length != size) {
      shared = new double[size];
      Arrays.fill(shared, 1);
      ones = size <= MOST_SHARED ? shared : ones;
    }
    return shared;
  }

  private static double[] zeros(int size) {
    double[] shared = zeros;
    if (shared.length != size) {
      shared = new double[size];
      zeros = size <= MOST_SHARED ? shared : zeros;
    }
    return shared;
  }

  private static double[] reciprocals(double[] sigma) {
    double[] weights = new double[sigma.length];
    for (int i = 0; i < sigma.length; i++) {
      weights[i] = 1 / sigma[i];
    }
    return weights;
  }

  private static int[] missing(double[] y, double[] weights) {
    int[] missing = NONE;
    int count = 0;
    for (int i = 0; i < y.length; i++) {
      if (Double.isNaN(y[i]) || weights[i] == 0) {
        missing = count == 0 ? new int[y.length - i] : missing;
        missing[count++] = i;
      }
    }
    return count == 0 ? NONE : Arrays.copyOf(missing, count);
  }

  private void decorrelate(Observation observation) {
    double[] y = observation.y();
    for (int i = y.length - 1; i > 0; i--) {
      if (weights[i] != 0 && weights[i - 1] != 0) {
        double correlation = observation.correlationAt(i);
        double innovation = 1 / Math.sqrt(1 - correlation * correlation);
        weights[i] *= innovation;
        lagged[i] = correlation * weights[i - 1] * innovation;
        offsets[i] = weights[i] * y[i] - lagged[i] * y[i - 1];
      }
    }
  }

  public int size() {
    return weights.length;
  }

  /** The number of points that are not missing. */
  public int used() {
    return weights.length - missing.length;
  }

  /** The change in the residuals when every prediction rises by 1. */
  public double[] constant() {
    double[] change = weights.clone();
    for (int i = 0; correlated && i < change.length; i++) {
      change[i] -= lagged[i];
    }
    return change;
  }

  /** Writes the residuals of these predictions. The arrays may be the same. */
  public void residuals(double[] predicted, double[] residuals) {
    if (correlated) {
      System.arraycopy(predicted, 0, residuals, 0, weights.length);
      linear(residuals);
      for (int i = 0; i < weights.length; i++) {
        residuals[i] -= offsets[i];
      }
      return;
    }
    for (int i = 0; i < weights.length; i++) {
      residuals[i] = weights[i] * predicted[i] - offsets[i];
    }
    clearMissing(residuals);
  }

  /** Replaces changes in the predictions by the changes in their residuals. */
  public void linear(double[] values) {
    clearMissing(values);
    if (!correlated) {
      for (int i = 0; i < weights.length; i++) {
        values[i] *= weights[i];
      }
      return;
    }
    double before = 0;
    for (int i = 0; i < weights.length; i++) {
      double value = values[i];
      values[i] = weights[i] * value - lagged[i] * before;
      before = value;
    }
  }

  /** A model may predict anything for a missing point, even NaN, which no weight would cancel. */
  private void clearMissing(double[] values) {
    for (int i : missing) {
      values[i] = 0;
    }
  }

  /** Applies the transpose of {@link #linear}, in place. */
  public void transposed(double[] values) {
    for (int i = 0; i < weights.length; i++) {
      values[i] =
          weights[i] * values[i] - (i + 1 < weights.length ? lagged[i + 1] * values[i + 1] : 0);
    }
  }
}
