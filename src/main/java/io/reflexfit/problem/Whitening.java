package io.reflexfit.problem;

import io.reflexfit.Internal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Turns predictions into independent residuals of unit variance: {@code weights[i] * predicted[i] -
 * lagged[i] * predicted[i - 1] - offsets[i]}. A missing point has zeros in all three.
 *
 * @param missing the points that have no weight
 * @param correlated whether any lagged weight may be other than 0
 */
@Internal
public record Whitening(
    double[] weights, double[] lagged, double[] offsets, int[] missing, boolean correlated) {
  private static final int[] NONE = {};

  public static Whitening of(Observation observation) {
    double[] y = observation.y();
    double[] weights = weights(y.length, observation.sigma().orElse(null));
    double[] offsets = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      offsets[i] = weights[i] * y[i];
    }
    int[] missing = missing(y, weights);
    for (int i : missing) {
      weights[i] = 0;
      offsets[i] = 0;
    }
    Whitening whitening =
        new Whitening(weights, new double[y.length], offsets, missing, observation.isCorrelated());
    if (whitening.correlated) {
      whitening.decorrelate(observation);
    }
    return whitening;
  }

  private static double[] weights(int size, double @Nullable [] sigma) {
    double[] weights = new double[size];
    if (sigma == null) {
      Arrays.fill(weights, 1);
    } else {
      for (int i = 0; i < size; i++) {
        weights[i] = 1 / sigma[i];
      }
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
    linear(values, 0, weights.length);
  }

  /** The same over some points, where nothing before them changes. */
  public void linear(double[] values, int from, int to) {
    clearMissing(values);
    if (!correlated) {
      for (int i = from; i < to; i++) {
        values[i] *= weights[i];
      }
      return;
    }
    double before = 0;
    for (int i = from; i < to; i++) {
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
