package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.errors.Covariance;
import io.reflexfit.errors.Inheritance;
import io.reflexfit.errors.Uncertainty;
import io.reflexfit.numeric.Cholesky;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.ComplexData;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.NoiseLaw;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Subject;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * A solution, with as little as will give its curve and its errors again. A batch's fits are held
 * together, so their matrices are not kept.
 *
 * @param unknowns the reported solution
 * @param unsmoothed the observation's own, at which the errors were found
 */
record Solved(
    Setup setup,
    int[] masked,
    double[] unknowns,
    double[] unsmoothed,
    Penalty penalty,
    double misfit,
    double noiseLeft,
    Inheritance inherited)
    implements Evaluation {
  /** A difference's step, as a share of an unknown's size and of its error: the smaller counts. */
  private static final double STEP_OF_SIZE = 1e-5;

  private static final double STEP_OF_ERROR = 1e-2;

  Uncertainty errors(
      Objective objective, Covariance covariance, boolean absolute, Uncertainty.Scratch scratch) {
    return new Uncertainty(
        objective, covariance, unsmoothed, absolute, misfit, noiseLeft, inherited, scratch);
  }

  @Override
  public Optional<Curve> curve(Observation given) {
    try {
      Subject subject = Subject.of(setup, given);
      Observation data = subject.measured();
      double[] fitted = subject.predict(unknowns);
      double[] residuals = new double[data.size()];
      NoiseLaw.AtPoints noise = data.noise().map(kind -> kind.on(data)).orElse(null);
      IntToDoubleFunction sigma =
          i ->
              noise != null
                  ? noise.sigma(i, fitted[i])
                  : data.sigma().map(own -> own[i]).orElse(1.0);
      Arrays.setAll(residuals, i -> (data.y()[i] - fitted[i]) / sigma.applyAsDouble(i));
      boolean[] left = new boolean[data.size()];
      Arrays.stream(masked).forEach(i -> left[i] = true);
      return Optional.of(
          new Curve(data.x(), data.y(), fitted, residuals, left, ComplexData.seriesOf(data)));
    } catch (ModelFailure e) {
      // The row is written by now, and stands without its curve.
      return Optional.empty();
    }
  }

  @Override
  public Prediction predict(Observation given, double[] x, Map<String, double[]> columns) {
    try {
      Subject subject = Subject.of(setup, given).masking(masked);
      Objective objective = objective(subject.observation(), subject.forward());
      Solution solution =
          new Solution(objective.point(unsmoothed), misfit, 0, StopReason.COST_CONVERGED);
      Uncertainty errors =
          errors(
              objective,
              Covariance.of(objective, solution, new Cholesky()),
              subject.absolute(),
              new Uncertainty.Scratch());
      Observation points = NewPoints.of(setup.model(), given, x, columns);
      Objective there = objective(points, Subject.forward(setup, points));
      double[] fitted = values(there, unknowns);
      double[][] slopes = slopes(there, errors);
      double[] sigmas = new double[fitted.length];
      for (int i = 0; i < fitted.length; i++) {
        int point = i;
        double[] gradient = Stream.of(slopes).mapToDouble(slope -> slope[point]).toArray();
        boolean pinned = Sums.squares(gradient) == 0;
        double sigma = pinned ? 0 : Math.sqrt(errors.between(gradient, gradient));
        boolean known = Double.isFinite(fitted[i]);
        fitted[i] = known ? fitted[i] : Double.NaN;
        sigmas[i] =
            known && Double.isFinite(sigma) && !setup.options().linear() ? sigma : Double.NaN;
      }

      return new Prediction(
          points.x(), ComplexData.seriesOf(points), fitted, sigmas, errors.noiseFreedom());
    } catch (ModelFailure | Refusal e) {
      throw new InvalidInputException(
          "Cannot predict '" + given.id() + "': " + e.getMessage() + ".", e);
    }
  }

  private Objective objective(Observation observation, Forward forward) {
    return new Objective(
        setup.unknowns(), observation, forward, unsmoothed, penalty, setup.options().loss());
  }

  /** The curve's derivative by each unknown that has an error, held shared ones too. */
  private double[][] slopes(Objective there, Uncertainty errors) {
    double[][] slopes = new double[unknowns.length][there.pointCount()];
    if (there.hasExactJacobian()) {
      there.derivatives(unknowns, slopes);
    }
    for (int k = 0; k < unknowns.length; k++) {
      double[] axis = new double[unknowns.length];
      axis[k] = 1;
      boolean fixed = setup.unknowns().get(k).isFixed();
      if (fixed && !inherited.moves(axis)) {
        Arrays.fill(slopes[k], 0);
      } else if (fixed || !there.hasExactJacobian()) {
        slopes[k] = difference(there, k, Math.sqrt(errors.between(axis, axis)));
      }
    }
    return slopes;
  }

  private double[] difference(Objective there, int k, double error) {
    Parameter parameter = setup.unknowns().get(k);
    double size = Math.max(Math.abs(unknowns[k]), error > 0 ? error : unknowns[k] == 0 ? 1 : 0);
    double step =
        error > STEP_OF_SIZE * STEP_OF_SIZE * size
            ? Math.min(STEP_OF_SIZE * size, STEP_OF_ERROR * error)
            : STEP_OF_SIZE * size;
    double[] above = unknowns.clone();
    double[] below = unknowns.clone();
    above[k] = Math.min(parameter.max(), unknowns[k] + step);
    below[k] = Math.max(parameter.min(), unknowns[k] - step);
    double[] slope = values(there, above);
    double[] lower = values(there, below);
    Arrays.setAll(slope, i -> (slope[i] - lower[i]) / (above[k] - below[k]));
    return slope;
  }

  private static double[] values(Objective there, double[] at) {
    double[] values = new double[there.pointCount()];
    there.predict(at, values);
    return values;
  }
}
