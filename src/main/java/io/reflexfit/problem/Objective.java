package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The sum of squares that a descent minimises for one observation: a residual for each point, then
 * one for each term of the penalty. Its argument, a <i>point</i>, holds only the free unknowns.
 */
@Internal
public final class Objective {
  private static final double DIFFERENCE_STEP = 6e-6; // the cube root of the rounding error
  private static final double DEFAULT_STEP_SHARE = 0.01;

  private final Unknowns unknowns;
  private final Observation observation;
  private final Forward forward;
  private final Whitening whitening;
  private final @Nullable Deviance deviance;
  private final Penalty penalty;
  private final Loss loss;
  private final int[] free;
  private final double[] whole;
  private final double[] start;
  private final double[] lower;
  private final double[] upper;
  private double @Nullable [] scratch;
  private double @Nullable [][] derivatives;
  private double @Nullable [] predicted;
  private double dataSquares = Double.NaN;
  private double variation = Double.NaN;
  private long evaluations;
  private double goal = Double.POSITIVE_INFINITY;

  /** The objective for a whole start vector, which also gives the fixed unknowns their values. */
  public Objective(
      Unknowns unknowns,
      Observation observation,
      Forward forward,
      double[] wholeStart,
      Penalty penalty,
      Loss loss) {
    this.unknowns = unknowns;
    this.observation = observation;
    this.forward = forward;
    this.penalty = penalty;
    this.loss = loss;
    whitening = Whitening.of(observation);
    NoiseLaw noise = observation.noise().orElse(null);
    deviance = noise == null ? null : new Deviance(noise.on(observation), whitening);
    free = unknowns.free();
    whole = wholeStart.clone();
    lower = unknowns.lower();
    upper = unknowns.upper();
    start = point(wholeStart);
  }

  /** Plain least squares with the model's own penalty, from its declared start. */
  public static Objective of(Model model, Observation observation) {
    Unknowns unknowns = Unknowns.of(model);
    return new Objective(
        unknowns,
        observation,
        model.forward(observation),
        unknowns.start(),
        model.penalty(),
        Loss.SQUARED);
  }

  /** The number of free unknowns. */
  public int size() {
    return free.length;
  }

  /** The number of residuals that belong to the data. They come first. */
  public int pointCount() {
    return whitening.size();
  }

  public int residualCount() {
    return whitening.size() + penalty.size();
  }

  /** The observation's own start. */
  public double[] start() {
    return start.clone();
  }

  /** The same as a whole vector. */
  public double[] wholeStart() {
    return whole(start);
  }

  public double lower(int k) {
    return lower[k];
  }

  public double upper(int k) {
    return upper[k];
  }

  /** Moves a point, in place, to the nearest one within the bounds. */
  public void clamp(double[] point) {
    for (int k = 0; k < point.length; k++) {
      if (!(point[k] > lower[k] && point[k] < upper[k])) {
        point[k] = Math.max(lower[k], Math.min(upper[k], point[k]));
      }
    }
  }

  /** A size, above 0, that suits an unknown when its present value says nothing, as at 0. */
  public double typical(int k) {
    double span = upper[k] - lower[k];
    return start[k] != 0 ? Math.min(Math.abs(start[k]), span) : Math.min(1, span);
  }

  /** The grid step that the model declared for an unknown, or else a hundredth of its size. */
  public double step(int k) {
    return unknowns.get(free[k]).step().orElse(DEFAULT_STEP_SHARE * typical(k));
  }

  /** The grid step, grown with the unknown's value unless the model declared it. */
  public double step(int k, double value) {
    return unknowns
        .get(free[k])
        .step()
        .orElse(DEFAULT_STEP_SHARE * Math.max(typical(k), Math.abs(value)));
  }

  /** The value of a fixed unknown, by its index in the whole vector. */
  public double fixed(int index) {
    return whole[index];
  }

  /** The free unknowns of a whole vector, within their bounds. */
  public double[] point(double[] vector) {
    double[] point = new double[free.length];
    for (int k = 0; k < point.length; k++) {
      point[k] = vector[free[k]];
    }
    clamp(point);
    return point;
  }

  /** The whole vector of unknowns at a point. */
  public double[] whole(double[] point) {
    return load(point).clone();
  }

  /** Writes the residuals, and returns their sum of squares: infinite where the model fails. */
  public double residuals(double[] point, double[] residuals) {
    rawResiduals(point, residuals);
    if (!loss.isSquared()) {
      for (int i = 0; i < pointCount(); i++) {
        residuals[i] = loss.soften(residuals[i]);
      }
    }
    for (int row = 0; row < penalty.size(); row++) {
      residuals[pointCount() + row] = penalty.residual(row, whole);
    }
    double cost = Sums.dot(residuals, residuals, residualCount());
    return Double.isNaN(cost) ? Double.POSITIVE_INFINITY : cost;
  }

  public double cost(double[] point) {
    return residuals(point, scratch());
  }

  /** Writes the data's weighted residuals, with no robust loss, at the head of the array. */
  public void rawResiduals(double[] point, double[] residuals) {
    evaluations++;
    // A model may rely on the length of the array that it is given.
    boolean suits =
        residuals.length == pointCount() || (forward instanceof PackedForward && deviance == null);
    double[] values = suits ? residuals : spareCurve();
    predict(load(point), values);
    residualsOf(values, residuals);
  }

  /** Writes the weighted residuals of a prediction. The arrays may be the same. */
  public void residualsOf(double[] values, double[] residuals) {
    if (deviance == null) {
      whitening.residuals(values, residuals);
    } else {
      deviance.residuals(values, residuals);
    }
  }

  /** The prediction at a point. */
  public double[] fitted(double[] point) {
    double[] values = new double[pointCount()];
    evaluations++;
    predict(load(point), values);
    return values;
  }

  /** The residuals to test a fit by: its weighted ones, unless the noise follows the fit. */
  public double[] scores(double[] point, double[] weighted) {
    return deviance == null ? weighted : deviance.scores(fitted(point));
  }

  /**
   * Turns the residuals and the Jacobian at a point into those that errors are found from: with the
   * same gradient, and with Fisher's information as their curvature. Under a known sigma they are
   * that already.
   */
  public void toInformation(double[] point, double[] residuals, double[][] columns) {
    if (deviance != null) {
      double[] fitted = fitted(point);
      double[] slopes = deviance.slopes(fitted);
      double[] sigmas = deviance.sigmas(fitted);
      for (int i = 0; i < fitted.length; i++) {
        double excess = sigmas[i] == 0 ? 1 : slopes[i] * sigmas[i];
        residuals[i] *= excess;
        for (double[] column : columns) {
          column[i] /= excess;
        }
      }
    }
  }

  /** The model's plain prediction at a whole vector. The caller counts the evaluation. */
  public void predict(double[] vector, double[] values) {
    try {
      forward.predict(vector, values);
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      throw ModelFailure.in("Forward.predict", e);
    }
  }

  /** Likewise its own derivatives, where it {@linkplain #hasExactJacobian has them}. */
  public void derivatives(double[] vector, double[][] columns) {
    try {
      ((Forward.WithJacobian) forward).jacobian(vector, columns);
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      throw ModelFailure.in("Forward.jacobian", e);
    }
  }

  private double[] scratch() {
    if (scratch == null) {
      scratch = new double[residualCount()];
    }
    return scratch;
  }

  /** Room for a value at each point, which the next evaluation may overwrite. */
  public double[] spareCurve() {
    if (predicted == null) {
      predicted = new double[pointCount()];
    }
    return predicted;
  }

  public boolean hasExactJacobian() {
    return forward instanceof Forward.WithJacobian;
  }

  /**
   * Writes the derivative of residual i by unknown k to {@code columns[k][i]}: the model's own, or
   * else central differences that stay within the bounds. Returns whether all are finite.
   */
  public boolean jacobian(double[] point, double[][] columns) {
    if (hasExactJacobian()) {
      exactJacobian(point, columns);
    } else {
      FiniteDifferences.jacobian(this, point, DIFFERENCE_STEP, columns);
    }
    double probe = 0;
    for (int k = 0; k < size(); k++) {
      for (int i = 0, count = residualCount(); i < count; i++) {
        probe += columns[k][i] * 0;
      }
    }
    return probe == 0;
  }

  private void exactJacobian(double[] point, double[][] columns) {
    if (derivatives == null) {
      derivatives = new double[whole.length][pointCount()];
    }
    if (!loss.isSquared()) {
      rawResiduals(point, scratch());
    }
    double[] slopes = deviance == null ? null : deviance.slopes(fitted(point));
    evaluations += size();
    derivatives(load(point), derivatives);
    for (int k = 0; k < size(); k++) {
      double[] column = columns[k];
      System.arraycopy(derivatives[free[k]], 0, column, 0, pointCount());
      if (slopes == null) {
        whitening.linear(column);
      } else {
        scale(column, slopes);
      }
      for (int i = 0; !loss.isSquared() && i < pointCount(); i++) {
        column[i] *= loss.slope(scratch()[i]);
      }
      for (int row = 0; row < penalty.size(); row++) {
        column[pointCount() + row] = penalty.rows().entry(row, free[k]);
      }
    }
  }

  /** A model may predict anything for a missing point, whose slope is 0. */
  private static void scale(double[] values, double[] slopes) {
    for (int i = 0; i < slopes.length; i++) {
      values[i] = slopes[i] == 0 ? 0 : values[i] * slopes[i];
    }
  }

  /**
   * Returns the cost and writes its gradient, by the model's adjoint where it has one. The cost is
   * infinite, and the gradient of no use, where the model fails.
   */
  public double gradient(double[] point, double[] gradient) {
    double cost =
        forward instanceof Forward.WithAdjoint adjoint
            ? adjointGradient(adjoint, point, gradient)
            : jacobianGradient(point, gradient);
    return Arrays.stream(gradient).allMatch(Double::isFinite) && Double.isFinite(cost)
        ? cost
        : Double.POSITIVE_INFINITY;
  }

  private double adjointGradient(Forward.WithAdjoint adjoint, double[] point, double[] gradient) {
    double[] weights = new double[pointCount()];
    rawResiduals(point, weights);
    double cost = penalty.at(whole);
    for (int i = 0; i < weights.length; i++) {
      double softened = loss.soften(weights[i]);
      cost += softened * softened;
      weights[i] = 2 * softened * loss.slope(weights[i]);
    }
    if (Double.isFinite(cost)) {
      if (deviance == null) {
        whitening.transposed(weights);
      } else {
        scale(weights, deviance.slopes(fitted(point)));
      }
      double[] all = new double[whole.length];
      evaluations++;
      ModelFailure.run("Forward.pullBack", () -> adjoint.pullBack(whole, weights, all));
      for (int row = 0; row < penalty.size(); row++) {
        penalty.rows().addRow(row, 2 * penalty.residual(row, whole), all);
      }
      Arrays.setAll(gradient, k -> all[free[k]]);
    }
    return cost;
  }

  private double jacobianGradient(double[] point, double[] gradient) {
    double[] residuals = new double[residualCount()];
    double[][] columns = new double[size()][residualCount()];
    double cost = residuals(point, residuals);
    if (Double.isFinite(cost)) {
      jacobian(point, columns);
      Arrays.fill(gradient, 0);
      for (int k = 0; k < size(); k++) {
        for (int i = 0; i < residuals.length; i++) {
          gradient[k] += 2 * columns[k][i] * residuals[i];
        }
      }
    }
    return cost;
  }

  /** The forward evaluations so far. An exact Jacobian counts as one for each free unknown. */
  public long evaluations() {
    return evaluations;
  }

  /** Returns the count of evaluations, and starts it again from 0. */
  public long takeEvaluations() {
    long taken = evaluations;
    evaluations = 0;
    return taken;
  }

  /** Counts evaluations that were made without going through this class. */
  public void count(long more) {
    evaluations += more;
  }

  /** The cost above which a solution is of no use. A descent may give up well above it. */
  public double goal() {
    return goal;
  }

  public void aimAt(double cost) {
    goal = cost;
  }

  public Unknowns unknowns() {
    return unknowns;
  }

  public Observation observation() {
    return observation;
  }

  public Forward forward() {
    return forward;
  }

  public Whitening whitening() {
    return whitening;
  }

  /**
   * Present if the noise follows the fit. {@link #whitening} then only comes near the residuals.
   */
  public Optional<Deviance> deviance() {
    return Optional.ofNullable(deviance);
  }

  /** Whether the cost is the plain sum of squares that {@link #whitening} gives. */
  public boolean isLeastSquares() {
    return deviance == null && loss.isSquared();
  }

  /** The weighted sum of the data's squares. */
  public double dataSquares() {
    if (Double.isNaN(dataSquares)) {
      dataSquares = Sums.squares(whitening.offsets());
    }
    return dataSquares;
  }

  /** The same about their mean. */
  public double variation() {
    if (Double.isNaN(variation)) {
      variation = ResidualTests.variation(this);
    }
    return variation;
  }

  public Penalty penalty() {
    return penalty;
  }

  public Loss loss() {
    return loss;
  }

  private double[] load(double[] point) {
    for (int k = 0; k < free.length; k++) {
      whole[free[k]] = point[k];
    }
    return whole;
  }
}
