package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Channels;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.NoiseLaw;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.PoissonNoise;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * An observation that is ready to fit.
 *
 * @param measured as the model prepared it
 * @param observation the same, with its masked points missing
 * @param start its own start, as a whole vector
 * @param absolute whether its sigma is trusted
 */
@Internal
public record Subject(
    Setup setup,
    Observation measured,
    Observation observation,
    int[] masked,
    Forward forward,
    double[] start,
    boolean absolute) {
  /** An unknown that no point depends on is held to its start, so loosely that any prior wins. */
  private static final double ABSENT_SIGMA = 1e3;

  private static final int[] NONE_MASKED = {};
  private static final double[] NO_SIGMA = {};

  public static Subject of(Setup setup, Observation given) {
    usable(given);
    Observation prepared =
        usable(
            ModelFailure.call(
                "Model.prepare", () -> Channels.prepare(setup.model(), given.withHistory(given))));
    NoiseLaw noise =
        setup.options().poisson()
            ? new PoissonNoise(setup.options().errors() == Options.Errors.SCALED)
            : prepared.noise().orElse(null);
    if (noise != null) {
      prepared = usable(noise.weigh(uncorrelated(prepared)));
    }
    if (isComplete(setup, prepared)) {
      requireEnoughPoints(setup, prepared.size());
    } else {
      prepared = withoutGaps(setup, prepared);
    }

    double[] start = setup.guide().start(declaredStart(setup, prepared), prepared);
    boolean absolute =
        switch (setup.options().errors()) {
          case AUTO -> prepared.sigma().isPresent();
          case ABSOLUTE -> true;
          case SCALED -> false;
        };
    return new Subject(
        setup, prepared, prepared, NONE_MASKED, forward(setup, prepared), start, absolute);
  }

  public static Forward forward(Setup setup, Observation prepared) {
    return ModelFailure.call("Model.forward", () -> Channels.forward(setup.model(), prepared));
  }

  /** The model's value at each point, masked ones too. */
  public double[] predict(double[] unknowns) {
    double[] predicted = new double[measured.size()];
    ModelFailure.run("Forward.predict", () -> forward.predict(unknowns, predicted));
    return predicted;
  }

  /** The same subject with these points masked too. */
  public Subject masking(int[] points) {
    if (points.length == 0) {
      return this;
    }
    int[] all =
        IntStream.concat(Arrays.stream(masked), Arrays.stream(points))
            .filter(i -> !Double.isNaN(measured.y()[i]))
            .distinct()
            .sorted()
            .toArray();
    return new Subject(setup, measured, withMissing(measured, all), all, forward, start, absolute);
  }

  /** The objective, with a penalty beyond the model's own. */
  public Objective objective(Penalty more) {
    Penalty penalty = setup.penalty().plus(more);
    for (int index : setup.guide().absent(observation)) {
      penalty = penalty.plus(Penalty.gaussian(index, start[index], ABSENT_SIGMA));
    }
    Objective objective =
        new Objective(
            setup.unknowns(), observation, forward, start, penalty, setup.options().loss());
    objective.aimAt(setup.strategy().goal(this, objective));
    return objective;
  }

  private static Observation uncorrelated(Observation observation) {
    if (IntStream.range(0, observation.size()).anyMatch(i -> observation.correlationAt(i) != 0)) {
      throw new Refusal("noise that follows the fitted value cannot be correlated too");
    }
    return observation;
  }

  private static Observation withMissing(Observation observation, int[] points) {
    double[] y = observation.y().clone();
    Arrays.stream(points).forEach(i -> y[i] = Double.NaN);
    return observation.withY(y);
  }

  private static Observation usable(Observation observation) {
    if (observation.defect().isPresent()) {
      throw new Refusal(observation.defect().get());
    }
    return observation;
  }

  /** A quick test that nothing is missing or amiss, which a sum of squares would show. */
  private static boolean isComplete(Setup setup, Observation observation) {
    double squares = Sums.squares(observation.y()) + Sums.squares(observation.x());
    for (int c = 0; c < setup.columns().size(); c++) {
      double[] column = observation.column(setup.columns().get(c));
      squares += column == observation.x() ? 0 : Sums.squares(column);
    }
    double[] sigma = observation.sigma().orElse(NO_SIGMA);
    for (double own : sigma) {
      if (!(own >= Double.MIN_NORMAL && own <= Double.MAX_VALUE)) {
        return false;
      }
    }
    return Double.isFinite(squares);
  }

  private static Observation withoutGaps(Setup setup, Observation observation) {
    boolean[] present = presentPoints(setup, observation);
    int used = 0;
    for (boolean is : present) {
      used += is ? 1 : 0;
    }
    requireEnoughPoints(setup, used);
    if (used == present.length) {
      return observation;
    }
    boolean keepsGrid = setup.guide().keepsGaps();
    int[] points =
        IntStream.range(0, present.length).filter(i -> present[i] != keepsGrid).toArray();
    return keepsGrid ? withMissing(observation, points) : observation.select(points);
  }

  private static boolean[] presentPoints(Setup setup, Observation observation) {
    double[] y = observation.y();
    boolean[] present = new boolean[y.length];
    for (int i = 0; i < y.length; i++) {
      present[i] = Double.isFinite(y[i]);
    }
    for (int c = 0; c < setup.columns().size(); c++) {
      double[] column = observation.column(setup.columns().get(c));
      for (int i = 0; i < y.length; i++) {
        present[i] &= !Double.isNaN(column[i]);
      }
    }
    // A model may read x without listing it.
    double[] x = observation.x();
    if (!setup.columns().contains("x") && !DoubleStream.of(x).allMatch(Double::isNaN)) {
      for (int i = 0; i < y.length; i++) {
        present[i] &= !Double.isNaN(x[i]);
      }
    }
    double[] sigma = observation.sigma().orElse(null);
    for (int i = 0; sigma != null && i < y.length; i++) {
      if (present[i]
          && !(sigma[i] > 0
              && Double.isFinite(sigma[i])
              && (sigma[i] >= Double.MIN_NORMAL || Double.isFinite(1 / sigma[i])))) {
        throw new Refusal(
            "sigma is %s at x = %s; it must be a finite number above 0"
                .formatted(Double.isNaN(sigma[i]) ? "missing" : sigma[i], observation.x()[i]));
      }
    }
    return present;
  }

  private static void requireEnoughPoints(Setup setup, int used) {
    // A penalty stands in for points: one for a prior, and any number for a function's smoothing.
    int priors = setup.penalty().size();
    for (int k = 0; setup.unknowns().anyPooled() && k < setup.unknowns().size(); k++) {
      priors += setup.unknowns().get(k).population().isPresent() ? 1 : 0;
    }
    int needed =
        setup.unknowns().functions().isEmpty()
            ? Math.max(1, setup.unknowns().free().length - priors)
            : 2;
    if (used < needed) {
      throw new Refusal(
          "too few points: %d usable, and the model needs %d".formatted(used, needed));
    }
  }

  private static double[] declaredStart(Setup setup, Observation observation) {
    double[] start = new double[setup.unknowns().size()];
    for (int i = 0; i < start.length; i++) {
      Parameter parameter = setup.unknowns().get(i);
      start[i] = parameter.start();
      if (parameter.startColumn().isPresent()) {
        String column = parameter.startColumn().get();
        start[i] = observation.constant(column).orElse(Double.NaN);
        if (!Double.isFinite(start[i])) {
          throw new Refusal(
              "the column '%s' gives no start for '%s'".formatted(column, parameter.name()));
        }
      }
    }
    return start;
  }
}
