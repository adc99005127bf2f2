package io.reflexfit.joint;

import io.reflexfit.numeric.Sums;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * What some fits and priors say of the values that they have in common, once each fit's own
 * unknowns are eliminated: the Schur complement of the normal equations, in units of chi-square.
 * Shared parameters, populations and an instrument's constants are all solved from it.
 */
final class Evidence implements Serializable {
  private static final long serialVersionUID = 1L;

  /** As a share of a value's effect before elimination, a curvature below this is rounding. */
  private static final double NO_CURVATURE = 1e-13;

  private final double[] gradient;
  private final DMatrixRMaj curvature;

  /** The curvature's diagonal before elimination. It gives each value a scale free of units. */
  private final double[] reach;

  /** None yet, of so many values. */
  Evidence(int size) {
    gradient = new double[size];
    curvature = new DMatrixRMaj(size, size);
    reach = new double[size];
  }

  /** Takes a fit in, which is left eliminated. Returns how many own unknowns its data determine. */
  int add(Linearisation fit, double weight) {
    double[][] common = fit.common();
    for (int a = 0; a < size(); a++) {
      reach[a] += weight * Sums.squares(common[a]);
    }
    int rank = fit.eliminate();
    for (int a = 0; a < size(); a++) {
      gradient[a] += weight * Sums.dot(common[a], fit.residuals());
      for (int b = 0; b < size(); b++) {
        curvature.add(a, b, weight * Sums.dot(common[a], common[b]));
      }
    }
    return rank;
  }

  /** Adds evidence of the same values. The last digits depend on the order. */
  void add(Evidence other) {
    add(other, IntStream.range(0, size()).toArray());
  }

  /** Adds evidence of some of these values, which stand here at {@code positions}. */
  void add(Evidence other, int[] positions) {
    for (int a = 0; a < positions.length; a++) {
      gradient[positions[a]] += other.gradient[a];
      reach[positions[a]] += other.reach[a];
      for (int b = 0; b < positions.length; b++) {
        curvature.add(positions[a], positions[b], other.curvature.get(a, b));
      }
    }
  }

  /** Adds a Gaussian prior, whose mean the value exceeds by {@code offset}. Returns its cost. */
  double addPrior(int value, double offset, double sigma) {
    double weight = 1 / (sigma * sigma);
    gradient[value] += weight * offset;
    reach[value] += weight;
    curvature.add(value, value, weight);
    return weight * offset * offset;
  }

  int size() {
    return gradient.length;
  }

  /** Half the slope of chi-square by each value. */
  double[] gradient() {
    return gradient;
  }

  DMatrixRMaj curvature() {
    return curvature;
  }

  /**
   * Whether anything is left of a value's effect, once the fits' own unknowns have made up for it.
   */
  boolean speaksOf(int value) {
    return curvature.get(value, value) > NO_CURVATURE * reach[value];
  }

  /**
   * Of the values that move, with the rest held. It is NaN for those, and for undetermined ones.
   */
  DMatrixRMaj covariance(boolean[] moves) {
    DMatrixRMaj scaled = scaledInverse(moves, 0);
    boolean[] known = new boolean[size()];
    for (int a = 0; a < size(); a++) {
      known[a] = moves[a] && scaled.get(a, a) < 1e-3 / NO_CURVATURE;
    }
    for (int a = 0; a < size(); a++) {
      for (int b = 0; b < size(); b++) {
        scaled.set(
            a, b, known[a] && known[b] ? scaled.get(a, b) * scale(a) * scale(b) : Double.NaN);
      }
    }
    return scaled;
  }

  /** The chi-square that a full step of these values would remove, were there no bounds. */
  double gain(boolean[] moves) {
    return -Sums.dot(step(gradient, moves, 0), gradient);
  }

  /**
   * Where a Levenberg–Marquardt step leads from the values that the evidence was taken at. Those
   * that would pass a bound stop on it, and the rest are solved again.
   */
  double[] stepped(
      double[] from,
      boolean[] moves,
      double damping,
      IntToDoubleFunction min,
      IntToDoubleFunction max) {
    double[] values = from.clone();
    double[] slope = gradient.clone();
    boolean[] moving = moves.clone();
    for (boolean anyStopped = true; anyStopped; ) {
      anyStopped = false;
      double[] step = step(slope, moving, damping);
      for (int a = 0; a < size(); a++) {
        if (moving[a]) {
          double wanted = from[a] + step[a];
          values[a] = Math.max(min.applyAsDouble(a), Math.min(max.applyAsDouble(a), wanted));
          moving[a] = values[a] == wanted;
          anyStopped |= !moving[a];
          for (int b = 0; !moving[a] && b < size(); b++) {
            slope[b] += curvature.get(b, a) * (values[a] - from[a]);
          }
        }
      }
    }
    return values;
  }

  private double[] step(double[] slope, boolean[] moves, double damping) {
    double[] downhill = new double[size()];
    Arrays.setAll(downhill, a -> moves[a] ? -slope[a] * scale(a) : 0);
    double[] step = Symmetric.times(scaledInverse(moves, damping), downhill);
    Arrays.setAll(step, a -> step[a] * scale(a));
    return step;
  }

  private DMatrixRMaj scaledInverse(boolean[] moves, double damping) {
    double[] scales = IntStream.range(0, size()).mapToDouble(this::scale).toArray();
    DMatrixRMaj matrix = new DMatrixRMaj(size(), size());
    for (int a = 0; a < size(); a++) {
      for (int b = 0; b < size(); b++) {
        matrix.set(a, b, moves[a] && moves[b] ? curvature.get(a, b) * scales[a] * scales[b] : 0);
      }
      matrix.set(a, a, moves[a] ? matrix.get(a, a) * (1 + damping) + NO_CURVATURE : 1);
    }
    return Symmetric.inverse(matrix);
  }

  private double scale(int value) {
    return reach[value] > 0 ? 1 / Math.sqrt(reach[value]) : 1;
  }
}
