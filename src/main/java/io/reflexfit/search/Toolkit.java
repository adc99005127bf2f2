package io.reflexfit.search;

import io.reflexfit.descent.Descent;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.joint.Smoothing;
import io.reflexfit.joint.SobolevWeights;
import io.reflexfit.numeric.Cholesky;
import io.reflexfit.problem.Model;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Strategy;

/**
 * What both passes work with, for one model and its settings.
 *
 * @param firstDescent the first pass's, which is rougher if the later pass descends again
 * @param cholesky scratch for covariances
 */
record Toolkit(
    Setup setup,
    Descent descent,
    Descent firstDescent,
    SobolevWeights sobolev,
    KnownValues known,
    Smoothing smoothing,
    Cholesky cholesky) {
  private static final double FIRST_PASS_SLACK = 20;

  static Toolkit of(Model model, Settings resolved) {
    Strategy strategy = Strategy.of(resolved);
    Settings settings = strategy.allowed(resolved);
    Setup setup = Setup.of(model, strategy, settings);
    int size = setup.unknowns().free().length;
    Descent descent = Descents.of(settings, size);
    double roughTolerance = Math.min(1, FIRST_PASS_SLACK * settings.number("tolerance"));
    return new Toolkit(
        setup,
        descent,
        setup.drifting().length == 0
            ? descent
            : Descents.of(settings.with("tolerance", roughTolerance), size),
        new SobolevWeights(setup.unknowns(), settings.section("sobolev")),
        KnownValues.of(settings.section("calibration"), setup.results()),
        Smoothing.of(settings.section("smoothing")),
        new Cholesky());
  }
}
