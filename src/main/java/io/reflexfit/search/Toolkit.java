package io.reflexfit.search;

import io.reflexfit.descent.Descent;
import io.reflexfit.descent.damped.DampedDescents;
import io.reflexfit.descent.lanes.LaneDescent;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.joint.Smoothing;
import io.reflexfit.joint.SobolevWeights;
import io.reflexfit.memory.ScanRecord;
import io.reflexfit.numeric.Cholesky;
import io.reflexfit.problem.Model;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Strategy;
import io.reflexfit.starts.scan.Scanner;
import org.jspecify.annotations.Nullable;

/**
 * What both passes work with, for one model and its settings.
 *
 * @param firstDescent the first pass's, which is rougher if the later pass descends again
 * @param cholesky scratch for covariances
 * @param lanes the first pass's first descent, where the model has one
 */
record Toolkit(
    Setup setup,
    Descent descent,
    Descent firstDescent,
    SobolevWeights sobolev,
    KnownValues known,
    Smoothing smoothing,
    Cholesky cholesky,
    Scanner.Workshop workshop,
    @Nullable LaneDescent lanes) {
  private static final double FIRST_PASS_SLACK = 20;

  /** A scan's descents need only tell valleys apart. The chosen descent finishes the best. */
  private static final double SCAN_TOLERANCE = 1e-6;

  private static final int SCAN_ITERATIONS = 60;

  static Toolkit of(Model model, Settings resolved) {
    Strategy strategy = Strategy.of(resolved);
    Settings settings = strategy.allowed(resolved);
    Setup setup = Setup.of(model, strategy, settings);
    int size = setup.unknowns().free().length;
    Descent descent = strategy.descent(free -> Descents.of(settings, free), size);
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
        new Cholesky(),
        new Scanner.Workshop(
            DampedDescents.of(
                "levenberg-marquardt",
                settings
                    .with("tolerance", SCAN_TOLERANCE)
                    .with("max-iterations", SCAN_ITERATIONS))),
        LaneQueue.lanesFor(setup, settings));
  }

  Toolkit withKnown(KnownValues other) {
    return new Toolkit(
        setup, descent, firstDescent, sobolev, other, smoothing, cholesky, workshop, lanes);
  }

  /** A scanner for one batch, which starts from what earlier scans have shown. */
  Scanner scanner(ScanRecord record) {
    return Scanner.of(setup, workshop, record);
  }
}
