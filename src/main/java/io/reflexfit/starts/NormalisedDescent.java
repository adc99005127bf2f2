package io.reflexfit.starts;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Solution;
import io.reflexfit.problem.Forward;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Unknowns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Descends on the paper's objective, for a model with a shape: every residual has the same weight,
 * and the scale is normalised away. The solution is then given in the caller's terms.
 */
record NormalisedDescent(Descent plain, Descent withoutScale) implements Descent {
  /** The offset's grid step where none is declared, as a share of the data's root mean square. */
  private static final double OFFSET_STEP = 0.002;

  @Override
  public List<String> diagnostics(int size) {
    return plain.diagnostics(size);
  }

  @Override
  public Solution minimize(Objective objective, double[] start) {
    if (!(objective.forward() instanceof Forward.WithShape model)) {
      return plain.minimize(objective, start);
    }
    Forward.WithShape shaped = new GuardedShape(model);
    double[] whole = objective.whole(start);
    double[] unitless = shaped.rescaled(whole, 1, 0);
    int scale = onlyDifference(unitless, shaped.rescaled(whole, 2, 0));
    int offset = onlyDifference(unitless, shaped.rescaled(whole, 1, 1));
    // Such a scale is spread over several unknowns, or is not the fit's to choose.
    if (scale < 0
        || offset < 0
        || objective.unknowns().get(scale).isFixed()
        || objective.size() == 1) {
      return plain.minimize(objective, start);
    }
    NormalisedForward forward = new NormalisedForward(model, offset, objective.observation().y());
    double[] from = whole.clone();
    from[scale] = unitless[scale];
    Objective normalised =
        new Objective(
            stepped(objective.unknowns(), scale, offset, forward.dataRms()),
            evenlyWeighted(objective.observation()),
            forward,
            from,
            objective.penalty(),
            objective.loss());
    Solution found = withoutScale.minimize(normalised, normalised.point(from));
    objective.count(normalised.takeEvaluations() + 1);
    double[] point = objective.point(forward.withScale(normalised.whole(found.point())));
    return new Solution(point, objective.cost(point), found.iterations(), found.stop())
        .withDiagnostics(found.diagnostics());
  }

  /** The index of the one unknown that differs, or -1. */
  private static int onlyDifference(double[] one, double[] other) {
    int[] different = IntStream.range(0, one.length).filter(k -> one[k] != other[k]).toArray();
    return different.length == 1 ? different[0] : -1;
  }

  private static Unknowns stepped(Unknowns unknowns, int scale, int offset, double dataRms) {
    List<Parameter> all = new ArrayList<>();
    for (int k = 0; k < unknowns.size(); k++) {
      all.add(unknowns.get(k));
    }
    all.set(scale, all.get(scale).fixed());
    if (all.get(offset).step().isEmpty() && dataRms > 0 && Double.isFinite(dataRms)) {
      all.set(offset, all.get(offset).withStep(Math.max(Double.MIN_NORMAL, OFFSET_STEP * dataRms)));
    }
    return Unknowns.of(all, List.of());
  }

  /** With the paper's one σ, the root mean square of the points' own. */
  private static Observation evenlyWeighted(Observation observation) {
    if (observation.sigma().isEmpty()) {
      return observation;
    }
    double[] sigma = observation.sigma().get().clone();
    double variance =
        IntStream.range(0, sigma.length)
            .filter(i -> !Double.isNaN(observation.y()[i]))
            .mapToDouble(i -> sigma[i] * sigma[i])
            .average()
            .orElse(1);
    Arrays.fill(sigma, Math.sqrt(variance));
    return observation.withSigma(sigma).withCorrelation(0);
  }
}
