package io.reflexfit.starts;

import io.reflexfit.numeric.Dense;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.LaneForward;
import java.util.Arrays;

/**
 * A shape whose scale is no unknown: it is whatever gives the prediction the norm of the data, as
 * in the paper's equation (2).
 */
final class NormalisedForward implements LaneForward {
  private final Forward model;
  private final Forward.WithShape shaped;
  private final int offsetIndex;
  private final boolean[] present;
  private final int used;
  private final double dataSquares;
  private final double[] ones;
  private final double[] zeros;
  private final Dense unitless = new Dense(0, 0);

  NormalisedForward(Forward.WithShape model, int offsetIndex, double[] y) {
    this.model = model;
    this.offsetIndex = offsetIndex;
    shaped = new GuardedShape(model);
    present = new boolean[y.length];
    double squares = 0;
    int count = 0;
    for (int i = 0; i < y.length; i++) {
      present[i] = !Double.isNaN(y[i]);
      squares += present[i] ? y[i] * y[i] : 0;
      count += present[i] ? 1 : 0;
    }
    dataSquares = squares;
    used = count;
    zeros = new double[y.length];
    ones = new double[y.length];
    Arrays.fill(ones, 1);
  }

  double dataRms() {
    return Math.sqrt(dataSquares / used);
  }

  /** The unknowns with the scale that the norm gives them; unchanged if none above 0 does. */
  double[] withScale(double[] unknowns) {
    double scale = shape(unknowns, new double[present.length]);
    return scale > 0 && Double.isFinite(scale)
        ? shaped.rescaled(unknowns, scale, unknowns[offsetIndex])
        : unknowns;
  }

  /** Writes the shape, and returns its scale. */
  private double shape(double[] unknowns, double[] shape) {
    shaped.predict(shaped.rescaled(unknowns, 1, 0), shape);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < shape.length; i++) {
      sum += present[i] ? shape[i] : 0;
      squares += present[i] ? shape[i] * shape[i] : 0;
    }
    return scale(sum, squares, unknowns[offsetIndex]);
  }

  /** The positive root of Σ(scale · shape + offset)² = Σy²; NaN if the offset alone exceeds it. */
  private double scale(double sum, double squares, double offset) {
    double left = dataSquares - used * offset * offset;
    return left > 0
        ? (Math.sqrt(offset * offset * sum * sum + squares * left) - offset * sum) / squares
        : Double.NaN;
  }

  @Override
  public void predict(double[] unknowns, double[] predicted) {
    double scale = shape(unknowns, predicted);
    for (int i = 0; i < predicted.length; i++) {
      predicted[i] = scale * predicted[i] + unknowns[offsetIndex];
    }
  }

  /** The unknowns must stand for a scale of 1. */
  @Override
  public void predict(Dense unknowns, double[] weights, double[] offsets, Dense out) {
    int lanes = unknowns.columns();
    int stride = unknowns.stride();
    unitless.copyFrom(unknowns);
    Arrays.fill(unitless.data(), offsetIndex * stride, (offsetIndex + 1) * stride, 0);
    shapes(out);
    double[] values = out.data();
    double[] scales = new double[lanes];
    double[] squares = new double[lanes];
    for (int i = 0; i < present.length; i++) {
      for (int lane = 0, at = i * stride; present[i] && lane < lanes; lane++, at++) {
        scales[lane] += values[at];
        squares[lane] += values[at] * values[at];
      }
    }
    double[] levels =
        Arrays.copyOfRange(unknowns.data(), offsetIndex * stride, offsetIndex * stride + lanes);
    Arrays.setAll(scales, lane -> scale(scales[lane], squares[lane], levels[lane]));
    for (int i = 0; i < present.length; i++) {
      for (int lane = 0, at = i * stride; lane < lanes; lane++, at++) {
        values[at] = weights[i] * (scales[lane] * values[at] + levels[lane]) - offsets[i];
      }
    }
  }

  private void shapes(Dense out) {
    if (model instanceof LaneForward inLanes) {
      inLanes.predict(unitless, ones, zeros, out);
      return;
    }
    double[] vector = new double[unitless.rows()];
    double[] shape = new double[present.length];
    for (int lane = 0; lane < unitless.columns(); lane++) {
      for (int k = 0; k < vector.length; k++) {
        vector[k] = unitless.get(k, lane);
      }
      shaped.predict(vector, shape);
      for (int i = 0; i < shape.length; i++) {
        out.set(i, lane, shape[i]);
      }
    }
  }
}
