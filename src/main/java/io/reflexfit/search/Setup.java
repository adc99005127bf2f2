package io.reflexfit.search;

import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Descent;
import io.reflexfit.descent.Descents;
import io.reflexfit.numeric.Cholesky;
import io.reflexfit.problem.Guide;
import io.reflexfit.problem.Model;
import io.reflexfit.problem.Parameter;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Quantity;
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
 * @param firstDescent the first pass's, which is rougher if the later pass descends again
 * @param drifting the indices of the unknowns that are calibrated
 * @param cholesky scratch for covariances
 */
record Setup(
    Model model,
    Unknowns unknowns,
    Guide guide,
    List<Quantity> results,
    List<String> columns,
    Options options,
    Descent descent,
    Descent firstDescent,
    Penalty penalty,
    int[] drifting,
    SobolevWeights sobolev,
    KnownValues known,
    Cholesky cholesky) {

  private static final double FIRST_PASS_SLACK = 20;

  static Setup of(Model model, Settings settings) {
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
    List<Quantity> results = model.results();
    int size = unknowns.free().length;
    int[] drifting =
        Arrays.stream(unknowns.free())
            .filter(i -> options.calibrationNeighbours() > 0 && unknowns.get(i).drift().isPresent())
            .toArray();
    Descent descent = Descents.of(settings, size);
    double roughTolerance = Math.min(1, FIRST_PASS_SLACK * settings.number("tolerance"));
    return new Setup(
        model,
        unknowns,
        model.guide(),
        results,
        model.columns(),
        options,
        descent,
        drifting.length == 0
            ? descent
            : Descents.of(settings.with("tolerance", roughTolerance), size),
        penalty,
        drifting,
        new SobolevWeights(unknowns, settings.section("sobolev")),
        KnownValues.of(settings.section("calibration"), results, options.tuned()),
        new Cholesky());
  }

  private static Unknowns withSteps(Unknowns unknowns, Settings steps) {
    steps.allowOnly(unknowns.names());
    Map<String, Double> byName = new HashMap<>();
    steps.names().forEach(name -> byName.put(name, steps.positive(Settings.key(name))));
    return unknowns.withSteps(byName);
  }
}
