package io.reflexfit.starts;

import io.reflexfit.memory.Image;
import io.reflexfit.problem.Forward;
import java.util.Arrays;
import java.util.List;

/**
 * The cached curves of some images for one geometry, averaged over bins of adjacent points. They
 * are stored bin by bin, so that the loop over images vectorises.
 */
final class ShapeBank {
  private static final int MOST_BINS = 200;

  /** An observation's data in the same bins: weights that sum to 1, and values less their mean. */
  record Binned(float[] weights, float[] weightedValues, double mean, double variance) {
    static Binned of(double[] y, double[] pointWeights) {
      int width = binWidth(y.length);
      double[] weights = new double[(y.length + width - 1) / width];
      double[] sums = new double[weights.length];
      double total = 0;
      double mean = 0;
      for (int i = 0; i < y.length; i++) {
        if (pointWeights[i] > 0) {
          weights[i / width] += pointWeights[i];
          sums[i / width] += pointWeights[i] * y[i];
          total += pointWeights[i];
          mean += pointWeights[i] * y[i];
        }
      }
      mean /= total;
      double variance = 0;
      for (int i = 0; i < y.length; i++) {
        variance +=
            pointWeights[i] > 0 ? pointWeights[i] * (y[i] - mean) * (y[i] - mean) / total : 0;
      }
      float[] shares = new float[weights.length];
      float[] values = new float[weights.length];
      for (int bin = 0; bin < weights.length; bin++) {
        shares[bin] = (float) (weights[bin] / total);
        values[bin] = (float) ((sums[bin] - mean * weights[bin]) / total / Math.sqrt(variance));
      }
      return new Binned(shares, values, mean, variance);
    }
  }

  private final float[][] curves;
  private final float[] means;
  private final float[] squares;
  private final float[] products;

  ShapeBank(List<Image> images, Forward.WithShape forward, int points) {
    int width = binWidth(points);
    curves = new float[(points + width - 1) / width][images.size()];
    double[] shape = new double[points];
    for (int image = 0; image < images.size(); image++) {
      forward.predict(forward.rescaled(images.get(image).unknowns(), 1, 0), shape);
      for (int bin = 0; bin < curves.length; bin++) {
        double sum = 0;
        int end = Math.min(points, (bin + 1) * width);
        for (int i = bin * width; i < end; i++) {
          sum += shape[i];
        }
        curves[bin][image] = (float) (sum / (end - bin * width));
      }
    }
    means = new float[images.size()];
    squares = means.clone();
    products = means.clone();
  }

  private static int binWidth(int points) {
    return (points + MOST_BINS - 1) / MOST_BINS;
  }

  /** Compares every image with the data. The methods below then give the results. */
  void compare(Binned data) {
    Arrays.fill(means, 0);
    Arrays.fill(squares, 0);
    Arrays.fill(products, 0);
    for (int bin = 0; bin < curves.length; bin++) {
      accumulate(
          curves[bin], data.weights()[bin], data.weightedValues()[bin], means, squares, products);
    }
  }

  private static void accumulate(
      float[] curve, float weight, float value, float[] means, float[] squares, float[] products) {
    for (int image = 0; image < curve.length; image++) {
      float weighted = weight * curve[image];
      means[image] += weighted;
      squares[image] += weighted * curve[image];
      products[image] += value * curve[image];
    }
  }

  /** The best scale, in units of the data's standard deviation. */
  double scale(int image) {
    return products[image] / ((double) squares[image] - (double) means[image] * means[image]);
  }

  /** The share of the data's variance that is left at the best scale. */
  double unexplained(int image) {
    return 1 - scale(image) * products[image];
  }

  double mean(int image) {
    return means[image];
  }
}
