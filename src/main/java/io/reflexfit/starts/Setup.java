package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Quantity;
import io.reflexfit.problem.ReportedResults;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.settings.Settings;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All that a model and its settings fix for every observation.
 *
 * @param penalty the model's own, with its parameters' priors
 * @param scans whether doubtful fits are scanned. A model with images or functions has its own ways
 * @param drifting the indices of the unknowns that are calibrated
 */
@Internal
public record Setup(
    Model model,
    Unknowns unknowns,
    Guide guide,
    List<Quantity> results,
    List<String> columns,
    Options options,
    Strategy strategy,
    Penalty penalty,
    int[] drifting,
    boolean scans) {

  public static Setup of(Model model, Strategy strategy, Settings settings) {
    Options options = Options.of(settings);
    Unknowns unknowns = withSteps(Unknowns.of(model), settings.section("steps"));
    if (unknowns.free().length == 0) {
      throw new InvalidInputException("The model has nothing to fit: every parameter is fixed.");
    }
    Penalty penalty = model.penalty();
    for (int index : unknowns.free()) {
      Parameter parameter = unknowns.get(index);
      if (Double.isFinite(parameter.priorSigma())) {
        penalty =
            penalty.plus(Penalty.gaussian(index, parameter.priorMean(), parameter.priorSigma()));
      }
    }
    List<Quantity> results = ReportedResults.of(model).stream().map(Setup::guarded).toList();

    int[] drifting =
        Arrays.stream(unknowns.free())
            .filter(i -> options.calibrationNeighbours() > 0 && unknowns.get(i).drift().isPresent())
            .toArray();
    Guide guide = new GuardedGuide(model.guide(), unknowns.size());
    boolean scans =
        options.scans()
            && !options.linear()
            && unknowns.functions().isEmpty()
            && guide.baseImages().isEmpty();
    return new Setup(
        model,
        unknowns,
        guide,
        results,
        model.columns(),
        options,
        strategy,
        penalty,
        drifting,
        scans);
  }

  /** Whether some function is smoothed by weights that adapt to the solution. */
  public boolean adaptsWeights() {
    for (UnknownFunction function : unknowns.functions()) {
      if (function.isSmoothed()) {
        return true;
      }
    }
    return false;
  }

  private static Quantity guarded(Quantity result) {
    String place = "the result " + result.name();
    return Quantity.withGradient(
        result.name(),
        result.unit(),
        (unknowns, gradient) -> {
          try {
            return result.evaluate(unknowns, gradient);
          } catch (RuntimeException | AssertionError | StackOverflowError e) {
            throw ModelFailure.in(place, e);
          }
        });
  }

  private static Unknowns withSteps(Unknowns unknowns, Settings steps) {
    steps.allowOnly(unknowns.names());
    Map<String, Double> byName = new HashMap<>();
    steps.names().forEach(name -> byName.put(name, steps.positive(Settings.key(name))));
    return unknowns.withSteps(byName);
  }
}
