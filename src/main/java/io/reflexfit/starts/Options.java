package io.reflexfit.starts;

import io.reflexfit.Internal;
import io.reflexfit.descent.LinearDescents;
import io.reflexfit.problem.Loss;
import io.reflexfit.settings.Settings;
import java.util.List;
import java.util.Locale;

/**
 * The search's settings, as typed values.
 *
 * @param neighbourGapMillis negative when the neighbour in time is no start
 * @param maxReducedChi2 NaN for the statistical limit
 * @param intervals the level of the profile intervals; NaN for none
 * @param calibrationNeighbours 0 when there is no self-calibration
 */
@Internal
public record Options(
    boolean remembers,
    boolean learns,
    long neighbourGapMillis,
    int maxStarts,
    int confirmStarts,
    boolean crossover,
    int evolvedImages,
    boolean scans,
    long scanEvaluations,
    Loss loss,
    boolean poisson,
    Errors errors,
    double maxReducedChi2,
    boolean masks,
    int calibrationNeighbours,
    boolean covariance,
    boolean curves,
    double intervals,
    boolean linear) {

  @Internal
  public enum Errors {
    AUTO,
    ABSOLUTE,
    SCALED
  }

  private static double level(Settings settings) {
    String key = "output.intervals";
    double level = settings.has(key) ? settings.number(key) : Double.NaN;
    settings.require(!(level <= 0 || level >= 1), key, "a level between 0 and 1, such as 0.95");
    return level;
  }

  static Options of(Settings settings) {
    boolean remembers = settings.flag("memory.enabled");
    long gapMillis =
        settings.has("memory.neighbour-gap-s")
            ? Math.round(1000 * settings.number("memory.neighbour-gap-s", 0, 1e12))
            : Long.MAX_VALUE;
    int calibrationNeighbours = settings.integer("calibration.neighbours", 1, 100_000);
    String loss = settings.choice("loss", List.of("squared", "huber", "cauchy"));
    String errors = settings.choice("errors", List.of("auto", "absolute", "scaled"));
    return new Options(
        remembers,
        settings.flag("memory.learn") && remembers,
        settings.flag("memory.neighbour") && remembers ? gapMillis : -1,
        settings.integer("memory.max-starts", 1, 1000),
        settings.integer("memory.confirm-starts", 0, 1000),
        settings.flag("memory.crossover"),
        settings.integer("memory.evolution.images", 1, 256),
        settings.flag("scan.enabled") && remembers,
        Math.round(settings.number("scan.max-evaluations", 100, 1e8)),
        new Loss(Loss.Kind.valueOf(loss.toUpperCase(Locale.ROOT)), settings.positive("loss-scale")),
        settings.choice("likelihood", List.of("gaussian", "poisson")).equals("poisson"),
        Errors.valueOf(errors.toUpperCase(Locale.ROOT)),
        settings.has("max-reduced-chi2") ? settings.positive("max-reduced-chi2") : Double.NaN,
        settings.flag("mask-outliers"),
        settings.flag("calibration.enabled") && remembers ? calibrationNeighbours : 0,
        settings.flag("output.covariance"),
        settings.flag("output.curves"),
        level(settings),
        LinearDescents.NAMES.contains(settings.text("descent")));
  }
}
