package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Dense;
import io.reflexfit.numeric.Kernels;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Penalty;
import java.util.Arrays;

/**
 * The errors of one fit, over the whole vector of unknowns. The covariance C is the sum of a part
 * that the prior P leaves, C P C, and a part that the noise causes. Only the second averages out.
 */
@Internal
public final class Uncertainty {
  /** The prior's part of the errors grows by at most this factor for a rough function. */
  private static final double MOST_PRIOR_INFLATION = 9;

  /** The prior's own size counts as much as this many directions that the data determine. */
  private static final double TRUST_IN_PRIOR = 6;

  /** A function counts as measured where the data resolve it to this many coefficients. */
  private static final double COARSEST_RESOLUTION = 4;

  private final Covariance covariance;
  private final int[] free;
  private final Penalty penalty;
  private final Dense matrix;

  /** The penalty's rows times C. */
  private final Dense pulled;

  private final double freedom;
  private final double scale;
  private final boolean knownNoise;

  private final Inheritance inherited;

  /** Room for the matrices of one fit's errors at a time. */
  @Internal
  public static final class Scratch {
    private final Dense pulled = new Dense(0, 0);
    private final Dense blended = new Dense(0, 0);
  }

  /** {@code noiseLeft} is the share of the noise's variance that smoothing left. */
  public Uncertainty(
      Objective objective,
      Covariance covariance,
      double[] unknowns,
      boolean absolute,
      double misfit,
      double noiseLeft) {
    this(
        objective,
        covariance,
        unknowns,
        absolute,
        misfit,
        noiseLeft,
        Inheritance.NONE,
        new Scratch());
  }

  /** The same, for a fit that was made with shared values held. */
  public Uncertainty(
      Objective objective,
      Covariance covariance,
      double[] unknowns,
      boolean absolute,
      double misfit,
      double noiseLeft,
      Inheritance inherited,
      Scratch scratch) {
    this.inherited = inherited;
    this.covariance = covariance;
    free = objective.unknowns().free();
    penalty = objective.penalty();
    Dense total = overWholeVector(covariance.inverse(), free, unknowns.length);
    pulled = scratch.pulled;
    pulled.resize(penalty.size(), unknowns.length);
    if (penalty.size() > 0) {
      Kernels.FASTEST.times(penalty.rows(), total, pulled, 0);
    }
    double takenByPrior = 0;
    for (int row = 0; row < penalty.size(); row++) {
      double[] weights = penalty.rows().weights()[row];
      for (int k = 0; k < weights.length; k++) {
        takenByPrior += weights[k] * pulled.get(row, penalty.rows().first()[row] + k);
      }
    }
    int determined = free.length - covariance.undetermined().size();
    // Near singularity, rounding can carry the trace out of its range.
    double takenByData = determined - Math.max(0, Math.min(determined, takenByPrior));
    freedom = objective.whitening().used() - takenByData;
    knownNoise = absolute || !Double.isNaN(inherited.variance());
    scale =
        absolute ? 1 : Double.isNaN(inherited.variance()) ? reduced(misfit) : inherited.variance();
    // Where the data show a function to be rougher or smoother than its prior, it is so elsewhere.
    boolean recoversFunctions = absolute && !objective.unknowns().functions().isEmpty();
    double roughness = (penalty.at(unknowns) + TRUST_IN_PRIOR) / (takenByData + TRUST_IN_PRIOR);
    double priorFactor = recoversFunctions ? Math.min(MOST_PRIOR_INFLATION, roughness) : 1;
    matrix =
        penalty.size() == 0 && noiseLeft == 1
            ? total
            : blend(total, noiseLeft, priorFactor, scratch.blended);
  }

  private Dense blend(Dense total, double noiseLeft, double priorFactor, Dense blended) {
    Kernels.FASTEST.gram(pulled, blended);
    double[] fromPrior = blended.data();
    double[] all = total.data();
    for (int at = 0; at < total.rows() * total.stride(); at++) {
      fromPrior[at] = (priorFactor - noiseLeft) * fromPrior[at] + noiseLeft * all[at];
    }
    // A prior on one unknown, such as a calibration, has nothing to do with roughness.
    double[] factor = new double[1];

    for (int row = 0; row < penalty.size(); row++) {
      if (penalty.rows().weights()[row].length == 1) {
        for (int k = 0; k < blended.rows(); k++) {
          factor[0] = (1 - priorFactor) * pulled.get(row, k);
          Kernels.FASTEST.addRows(
              pulled, row, row + 1, factor, -row, 0, fromPrior, k * blended.stride());
        }
      }
    }
    return blended;
  }

  private static Dense overWholeVector(Dense matrix, int[] free, int size) {
    if (free.length == size) {
      return matrix;
    }
    Dense whole = new Dense(size, size);
    for (int k = 0; k < free.length; k++) {
      for (int j = 0; j < free.length; j++) {
        whole.set(free[k], free[j], matrix.get(k, j));
      }
    }
    return whole;
  }

  /** The points used, less the unknowns that the data determine. */
  public double freedom() {
    return freedom;
  }

  /** The cost of one unit of chi-square. */
  public double unit() {
    return scale;
  }

  /** The degrees of freedom of that unit: infinite if a sigma, or many curves, give it. */
  public double noiseFreedom() {
    return knownNoise ? Double.POSITIVE_INFINITY : freedom;
  }

  /** Whether nothing at all {@linkplain #isUndetermined is undetermined}. */
  boolean determinesAll() {
    return covariance.undetermined().isEmpty() && inherited.responses().length == 0;
  }

  /** Whether a quantity with this gradient depends on free unknowns that nothing determines. */
  public boolean isUndetermined(double[] gradient) {
    return (!covariance.undetermined().isEmpty() && !covariance.determines(byFree(gradient)))
        || Double.isNaN(inherited.between(gradient, gradient));
  }

  private double[] byFree(double[] gradient) {
    double[] byFree = new double[free.length];
    for (int k = 0; k < free.length; k++) {
      byFree[k] = gradient[free[k]];
    }
    return byFree;
  }

  /** A misfit over the degrees of freedom; NaN if there are none. */
  public double reduced(double misfit) {
    return freedom > 1e-6 ? misfit / freedom : Double.NaN;
  }

  /** The covariance of two quantities; NaN if either is undetermined or depends on nothing free. */
  public double between(double[] gradient, double[] other) {
    return estimable(gradient) && (other == gradient || estimable(other))
        ? scale * Covariance.form(gradient, matrix, other) + inherited.between(gradient, other)
        : Double.NaN;
  }

  /** The error of each row's value. */
  public double[] along(BandedRows rows) {
    double[] errors = new double[rows.size()];
    for (int row = 0; row < errors.length; row++) {
      boolean determined = covariance.undetermined().isEmpty() || determines(rows, row);
      errors[row] =
          determined
              ? Math.sqrt(scale * rows.quadratic(row, matrix) + inherited.along(rows, row))
              : Double.NaN;
    }
    return errors;
  }

  /**
   * For each unknown k, how much of a true change in the shape of its bump the fit would recover
   * there: the averaging kernel I − C P applied to that bump.
   */
  public double[] responses(Bumps bumps) {
    double[] lost = new double[bumps.size()];
    double[] lostAlone = new double[lost.length];
    double[] pulls = pulled.data();
    for (int row = 0, at = 0; row < penalty.size(); row++, at += pulled.stride()) {
      double[] weights = penalty.rows().weights()[row];
      int first = penalty.rows().first()[row];
      double[] resisted = bumps.resistedBy(penalty.rows(), row);
      for (int k = 0; k < lost.length; k++) {
        lost[k] += pulls[at + k] * resisted[k];
      }
      for (int j = 0; j < weights.length; j++) {
        lostAlone[first + j] += pulls[at + first + j] * weights[j];
      }
    }
    double[] responses = new double[lost.length];
    for (int k : free) {
      // A bump is also recovered by extrapolation from its flank, where no point sees its top.
      responses[k] =
          Math.max(0, Math.min(1, Math.min(1 - lost[k], COARSEST_RESOLUTION * (1 - lostAlone[k]))));
    }
    return responses;
  }

  private boolean determines(BandedRows rows, int row) {
    return covariance.determines(
        Arrays.stream(free).mapToDouble(k -> rows.entry(row, k)).toArray());
  }

  private boolean estimable(double[] gradient) {
    boolean moves = false;
    for (int k : free) {
      moves |= gradient[k] != 0;
    }
    return (moves || inherited.moves(gradient)) && (determinesAll() || !isUndetermined(gradient));
  }
}
