package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.errors.Deviates;
import java.util.Arrays;
import java.util.List;

/**
 * A fitted curve at new points, with the error that the whole covariance gives it. That is the
 * error of the curve, without the noise of a new measurement. Values are NaN where there are none.
 */
public final class Prediction {
  private final double[] x;
  private final List<String> channels;
  private final double[] fitted;
  private final double[] error;
  private final double freedom;

  /** {@code freedom} is that of the noise's estimate: infinite if the noise is known. */
  Prediction(double[] x, List<String> channels, double[] fitted, double[] error, double freedom) {
    this.x = x.clone();
    this.channels = channels;
    this.fitted = fitted;
    this.error = error;
    this.freedom = freedom;
  }

  /** For a fit with no solution. */
  static Prediction empty(double[] x) {
    double[] none = new double[x.length];
    Arrays.fill(none, Double.NaN);
    return new Prediction(x, List.of(), none, none, Double.NaN);
  }

  /** The points: those that were asked for, once for each channel. */
  public double[] x() {
    return x.clone();
  }

  /**
   * The channel of each point, or none. A complex formula has the channels {@code real} and {@code
   * imaginary}.
   */
  public List<String> channels() {
    return channels;
  }

  public double[] fitted() {
    return fitted.clone();
  }

  /** One sigma. */
  public double[] error() {
    return error.clone();
  }

  /** The lower edge of the pointwise band at a level such as 0.95. */
  public double[] lower(double level) {
    return edge(-deviate(level));
  }

  public double[] upper(double level) {
    return edge(deviate(level));
  }

  private double deviate(double level) {
    if (!(level > 0 && level < 1)) {
      throw new InvalidInputException(
          "A band's level must lie between 0 and 1, not " + level + ".");
    }
    return Deviates.of(level, freedom);
  }

  private double[] edge(double sigmas) {
    double[] edge = new double[x.length];
    Arrays.setAll(edge, i -> fitted[i] + sigmas * error[i]);
    return edge;
  }
}
