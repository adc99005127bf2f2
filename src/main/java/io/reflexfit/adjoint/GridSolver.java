package io.reflexfit.adjoint;

import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Forward;
import java.util.Arrays;
import java.util.Optional;

/**
 * Solves a {@link GridScheme} by Newton's method, and finds gradients by one sweep back through its
 * layers, whatever the number of parameters. It stores every layer, and belongs to one thread.
 */
public final class GridSolver {
  private static final int MAX_NEWTON_STEPS = 60;

  /** Newton's method squares its error, so a step this small leaves about the rounding error. */
  private static final double SETTLED = 1e-7;

  /** A value near 0 is measured against this share of its layer's largest. */
  private static final double NEAR_ZERO = 1e-2;

  private final GridScheme scheme;
  private final LayerMatrix matrix;
  private final double[][] values;
  private final double[] step;
  private double[][] multipliers = new double[0][];

  private GridSolver(GridScheme scheme) {
    int width = scheme.nodes() + scheme.states();
    if (scheme.layers() < 1
        || width < 1
        || Math.min(scheme.bandwidth(), Math.min(scheme.nodes(), scheme.states())) < 0) {
      throw new InvalidInputException(
          "A scheme needs a layer and a value at least, and none of its sizes may be negative.");
    }
    this.scheme = scheme;
    matrix = new LayerMatrix(scheme);
    values = new double[scheme.layers()][width];
    step = new double[width];
  }

  public static GridSolver of(GridScheme scheme) {
    return new GridSolver(scheme);
  }

  /** The values by layer and index, in new arrays. Empty if a layer's solve diverges. */
  public Optional<double[][]> solve(double... parameters) {
    return march(parameters)
        ? Optional.of(Arrays.stream(values).map(double[]::clone).toArray(double[][]::new))
        : Optional.empty();
  }

  /** The misfit at these parameters, or NaN if the solve diverges. */
  public double value(Misfit misfit, double... parameters) {
    return march(parameters) ? misfit.evaluate(reading(parameters)) : Double.NaN;
  }

  /** Returns the misfit and writes its gradient. All are NaN if the solve diverges. */
  public double gradient(Misfit misfit, double[] parameters, double[] gradient) {
    if (!march(parameters)) {
      Arrays.fill(gradient, Double.NaN);
      return Double.NaN;
    }
    return sweepBack(misfit, parameters, gradient);
  }

  /**
   * A new {@link Forward} for a model whose unknowns are the scheme's parameters. With it, {@code
   * lbfgs} and {@code heavy-ball} get their gradients from the adjoint.
   */
  public static Forward.WithAdjoint forward(GridScheme scheme, Readout readout) {
    return new GridForward(of(scheme), readout);
  }

  /** Solves every layer in turn, and returns whether all converged. */
  boolean march(double[] parameters) {
    Layer layer = new Layer(values, parameters);
    for (int n = 0; n < values.length; n++) {
      layer.moveTo(n);
      for (int i = 0; i < step.length; i++) {
        values[n][i] = scheme.guess(layer, i);
      }
      if (!newton(layer, values[n])) {
        return false;
      }
    }
    return true;
  }

  /** The latest solution, for reading only. */
  Trace reading(double[] parameters) {
    return new Trace(values, parameters, new double[0][], new double[0]);
  }

  /** The misfit and its gradient at the latest solution, which must be that of these parameters. */
  double sweepBack(Misfit misfit, double[] parameters, double[] gradient) {
    if (multipliers.length == 0) {
      multipliers = new double[values.length][step.length];
    }
    Arrays.stream(multipliers).forEach(row -> Arrays.fill(row, 0));
    Arrays.fill(gradient, 0);
    // Until its turn, a layer's row gathers what the misfit and the later layers pull on it.
    double value =
        misfit.evaluate(new Trace(values, parameters, multipliers, gradient).weighted(1));
    Layer layer = new Layer(values, parameters);
    for (int n = values.length - 1; n >= 0; n--) {
      layer.moveTo(n);
      layer.evaluate(scheme, matrix.cleared(true), null);
      matrix.solve(multipliers[n]);
      layer.evaluate(scheme, null, new Pull(multipliers[n], multipliers, gradient));
    }
    return value;
  }

  /**
   * Passes a layer's multipliers, whose sign is the opposite of the paper's, to what it involves.
   */
  private record Pull(double[] own, double[][] earlier, double[] gradient)
      implements Layer.Listener {
    @Override
    public void byPast(int equation, int layer, int index, double derivative) {
      earlier[layer][index] -= own[equation] * derivative;
    }

    @Override
    public void byParameter(int equation, int parameter, double derivative) {
      gradient[parameter] -= own[equation] * derivative;
    }
  }

  private boolean newton(Layer layer, double[] current) {
    for (int iteration = 0; iteration < MAX_NEWTON_STEPS; iteration++) {
      double[] correction = layer.evaluate(scheme, matrix.cleared(false), null);
      matrix.solve(correction);
      if (Double.isFinite(largest(correction))) {
        for (int i = 0; i < step.length; i++) {
          step[i] = correction[i];
          current[i] -= step[i];
        }
        if (settled(current)) {
          return true;
        }
      } else if (iteration == 0) {
        return false;
      } else {
        // The last step left the equations' domain, so go back half of it.
        for (int i = 0; i < step.length; i++) {
          step[i] /= 2;
          current[i] += step[i];
        }
      }
    }
    return false;
  }

  private boolean settled(double[] current) {
    double floor = NEAR_ZERO * largest(current) + Double.MIN_NORMAL;
    for (int i = 0; i < step.length; i++) {
      if (Math.abs(step[i]) > SETTLED * (Math.abs(current[i]) + floor)) {
        return false;
      }
    }
    return Double.isFinite(floor);
  }

  /** The largest magnitude, or NaN if any is NaN. */
  private static double largest(double[] numbers) {
    double largest = 0;
    for (double number : numbers) {
      largest = Math.max(largest, Math.abs(number));
    }
    return largest;
  }
}
