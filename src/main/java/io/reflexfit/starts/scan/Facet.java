package io.reflexfit.starts.scan;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import io.reflexfit.numeric.LaneKernels;
import io.reflexfit.problem.Separable;
import io.reflexfit.problem.Whitening;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The parts of a prediction that some shapes move, for sixteen sets of unknowns at a time: the
 * columns of some amplitudes, a second column for each of their phases, and perhaps the base.
 */
final class Facet {
  /** Interpreted vector code is far slower than plain code, so small jobs never start it. */
  private static final long VALUES_BEFORE_VECTORS = 1_000_000;

  /**
   * A phase's second column, which is its amplitude's with the phase moved by a step. The step of a
   * shift in time goes with another shape, its period or frequency, to the power 1 or -1; else 0.
   */
  record Quadrature(int amplitude, int phase, double factor, int shape, int power) {
    double step(double value) {
      return power == 0 ? factor : power > 0 ? factor * value : factor / value;
    }
  }

  private final Landscape landscape;
  private final int[] amplitudes;
  private final List<Quadrature> quadratures;
  private final boolean movesBase;
  private final Separable.Parts inPhase;
  private final Separable.Parts shifted;
  private final double[][] lanes;
  private final boolean weighted;
  private final Mileage mileage;

  /** How many values a scanner has computed in lanes. */
  static final class Mileage {
    private long values;
  }

  Facet(
      Landscape landscape,
      Structure structure,
      BitSet columns,
      boolean movesBase,
      List<Quadrature> quadratures,
      Mileage mileage) {
    this.landscape = landscape;
    this.quadratures = quadratures;
    this.movesBase = movesBase;
    this.mileage = mileage;
    amplitudes = Bits.list(columns);
    int[] all = Bits.list(structure.amplitudes());
    int[] wanted = Arrays.copyOf(amplitudes, amplitudes.length + (movesBase ? 1 : 0));
    Arrays.fill(wanted, amplitudes.length, wanted.length, Separable.BASE);
    inPhase = parts(all, wanted);
    shifted =
        quadratures.isEmpty()
            ? inPhase
            : parts(all, quadratures.stream().mapToInt(Quadrature::amplitude).toArray());
    lanes = new double[landscape.start().length][WIDTH];
    Whitening whitening = landscape.objective().whitening();
    weighted =
        whitening.correlated()
            || DoubleStream.of(whitening.weights()).anyMatch(weight -> weight != 1);
  }

  private Separable.Parts parts(int[] all, int[] wanted) {
    return landscape.objective().forward() instanceof Separable separable
        ? separable.parts(all, wanted)
        : new DifferencedParts(landscape, all, wanted);
  }

  Landscape landscape() {
    return landscape;
  }

  int[] amplitudes() {
    return amplitudes;
  }

  /** The number of columns. The base, if it moves, follows them. */
  int columns() {
    return amplitudes.length + quadratures.size();
  }

  boolean movesBase() {
    return movesBase;
  }

  LaneKernels kernels() {
    return mileage.values < VALUES_BEFORE_VECTORS ? LaneKernels.PLAIN : LaneKernels.fastest();
  }

  /** Room for what {@link #evaluate} writes. */
  double[][] newParts() {
    return new double[columns() + (movesBase ? 1 : 0)][landscape.data().length * WIDTH];
  }

  /** Writes the weighted parts at the first {@code count} points, one in each lane. */
  void evaluate(double[][] points, int count, double[][] parts) {
    landscape.count(count);
    mileage.values += (long) parts.length * parts[0].length;
    for (int lane = 0; lane < WIDTH; lane++) {
      double[] point = points[Math.min(lane, count - 1)];
      for (int k = 0; k < lanes.length; k++) {
        lanes[k][lane] = point[k];
      }
    }
    double[][] first = Arrays.copyOf(parts, amplitudes.length + (movesBase ? 1 : 0));
    if (movesBase) {
      first[amplitudes.length] = parts[columns()];
    }
    inPhase.evaluate(lanes, count, kernels(), first);
    if (!quadratures.isEmpty()) {
      for (Quadrature quadrature : quadratures) {
        for (int lane = 0; lane < WIDTH; lane++) {
          lanes[quadrature.phase()][lane] += quadrature.step(lanes[quadrature.shape()][lane]);
        }
      }
      shifted.evaluate(
          lanes, count, kernels(), Arrays.copyOfRange(parts, amplitudes.length, columns()));
    }
    for (int j = 0; weighted && j < parts.length; j++) {
      weigh(parts[j]);
    }
  }

  private void weigh(double[] part) {
    Whitening whitening = landscape.objective().whitening();
    for (int row : whitening.missing()) {
      Arrays.fill(part, row * WIDTH, (row + 1) * WIDTH, 0);
    }
    if (!whitening.correlated()) {
      kernels().weigh(part, whitening.weights());
      return;
    }
    for (int at = part.length - 1; at >= 0; at--) {
      double before = at < WIDTH ? 0 : whitening.lagged()[at / WIDTH] * part[at - WIDTH];
      part[at] = whitening.weights()[at / WIDTH] * part[at] - before;
    }
  }
}
