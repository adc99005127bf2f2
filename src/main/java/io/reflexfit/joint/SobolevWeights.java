package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.numeric.BandedRows;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Axis;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.UnknownFunction;
import io.reflexfit.problem.Unknowns;
import io.reflexfit.settings.Settings;
import io.reflexfit.starts.Subject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The paper's adaptive penalties on each function's slope and curvature, its equations (4) to (6).
 * Each is divided by the previous solution's norm of that derivative, and by the local signal, so
 * that weak signal is smoothed more. The interval counts as 1 long, and the data as of norm 1.
 */
@Internal
public final class SobolevWeights {
  private static final int NORM_POINTS = 128;

  /** A previous solution that is nearly straight must not freeze every later one. */
  private static final double LEAST_NORM_SHARE = 0.02;

  /** The norms of one function, and its penalties for each knot interval and derivative. */
  private record Terms(
      UnknownFunction function,
      double[] knots,
      BandedRows[] derivatives,
      Penalty[][] byInterval,
      Penalty variation,
      double[] fixedNorms) {}

  private final List<Terms> terms = new ArrayList<>();
  private final double strength;
  private final double minVariation;

  public SobolevWeights(Unknowns unknowns, Settings settings) {
    strength = settings.has("strength") ? settings.positive("strength") : Double.NaN;
    minVariation = settings.number("min-variation", 0, Double.POSITIVE_INFINITY);
    Settings norms = settings.section("norms");
    norms.allowOnly(unknowns.functions().stream().map(UnknownFunction::name).toList());
    for (UnknownFunction function : unknowns.functions()) {
      if (function.isSmoothed()) {
        terms.add(terms(unknowns, function, fixedNorms(norms, function)));
      }
    }
  }

  /** Empty where the norms follow the previous solution. */
  private static double[] fixedNorms(Settings norms, UnknownFunction function) {
    String key = Settings.key(function.name());
    if (!norms.has(key)) {
      return new double[0];
    }
    double[] given = norms.numbers(key);
    norms.require(
        given.length == 2 && given[0] > 0 && given[1] > 0,
        key,
        "two numbers above 0: the norms of the slope and of the curvature");
    return given;
  }

  private Terms terms(Unknowns unknowns, UnknownFunction function, double[] fixedNorms) {
    double[] knots = function.spline().knots();
    double length = function.spline().to() - function.spline().from();
    double[] points = Axis.evenlySpaced(knots[0], knots[knots.length - 1], NORM_POINTS);
    BandedRows[] derivatives = new BandedRows[3];
    Arrays.setAll(derivatives, order -> unknowns.rows(function.name(), points, order));
    Penalty[][] byInterval = new Penalty[2][knots.length - 1];
    for (int order = 1; order <= 2; order++) {
      double weight = Math.pow(length, 2 * order - 1);
      for (int i = 0; i + 1 < knots.length; i++) {
        double from = knots[i];
        double to = knots[i + 1];
        byInterval[order - 1][i] =
            Penalty.integral(
                unknowns, function.name(), order, s -> 0, s -> s >= from && s < to ? weight : 0);
      }
    }
    Penalty variation =
        Penalty.integral(unknowns, function.name(), 1, s -> minVariation / length, s -> length);
    return new Terms(function, knots, derivatives, byInterval, variation, fixedNorms);
  }

  boolean applies() {
    return !terms.isEmpty();
  }

  /** The penalty, in the objective's units. {@code previous} is empty if there is no such fit. */
  public Penalty penalty(Subject subject, double[] previous) {
    if (!applies()) {
      return Penalty.none();
    }
    Observation data = subject.measured();
    double[] present = Arrays.stream(data.y()).filter(Double::isFinite).toArray();
    double norm = Math.max(Double.MIN_NORMAL, Math.sqrt(Sums.squares(present) / present.length));
    double noise = noise(data, present, norm);
    double unit = data.sigma().isPresent() ? 1 : noise * noise;
    Penalty penalty = Penalty.none();
    for (Terms each : terms) {
      double size =
          unit
              * (Double.isNaN(strength) ? each.function().size() / 4.0 : strength * present.length);
      double[] norms = norms(each, subject.start(), previous);
      for (int i = 0; i + 1 < each.knots().length; i++) {
        double weight = size * norm / (signal(data, each.knots(), i, norm) + noise);
        for (int order = 0; order < 2; order++) {
          penalty =
              penalty.plus(
                  each.byInterval()[order][i].times(weight / (norms[order] * norms[order])));
        }
      }
      if (previous.length > 0 && mean(each, 1, previous, 1) < minVariation) {
        penalty = penalty.plus(each.variation().times(unit * present.length / norms[0]));
      }
    }
    return penalty;
  }

  /** The norms of the slope and the curvature; with no previous solution, 2‖f‖₁ and 2‖f′‖₁. */
  private static double[] norms(Terms terms, double[] start, double[] previous) {
    if (terms.fixedNorms().length > 0) {
      return terms.fixedNorms();
    }
    double[] known = previous.length > 0 ? previous : start;
    // The size of a logarithm depends on the units, so its range stands in for it.
    double size =
        terms.function().isLogarithmic()
            ? 1 + mean(terms, 1, known, 1) / 2
            : mean(terms, 0, known, 1);
    double slope = 2 * (size > 0 ? size : 1);
    double curvature = 2 * Math.max(slope, mean(terms, 1, known, 1));
    if (previous.length == 0) {
      return new double[] {slope, curvature};
    }
    return new double[] {
      Math.max(LEAST_NORM_SHARE * slope, mean(terms, 1, known, 2)),
      Math.max(LEAST_NORM_SHARE * curvature, mean(terms, 2, known, 2))
    };
  }

  /** The mean size (power 1) or root mean square (power 2) of a derivative on the unit interval. */
  private static double mean(Terms terms, int order, double[] unknowns, int power) {
    double sum = 0;
    for (int i = 0; i < NORM_POINTS; i++) {
      double value = Math.abs(terms.derivatives()[order].dot(i, unknowns));
      sum += (power == 1 ? value : value * value) / NORM_POINTS;
    }
    double length = terms.knots()[terms.knots().length - 1] - terms.knots()[0];
    return StrictMath.pow(length, order) * (power == 1 ? sum : Math.sqrt(sum));
  }

  /** The mean |y| over a knot interval, or the overall norm where no point lies in it. */
  private static double signal(Observation data, double[] knots, int interval, double norm) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < data.size(); i++) {
      if (data.x()[i] >= knots[interval]
          && data.x()[i] < knots[interval + 1]
          && Double.isFinite(data.y()[i])) {
        sum += Math.abs(data.y()[i]);
        count++;
      }
    }
    return count == 0 ? norm : sum / count;
  }

  /** The typical sigma: as given, or else from the median of the third differences. */
  private static double noise(Observation data, double[] present, double norm) {
    double[] sizes = new double[Math.max(0, present.length - 3)];
    Arrays.setAll(
        sizes,
        i ->
            Math.abs(present[i + 3] - 3 * (present[i + 2] - present[i + 1]) - present[i])
                / (0.6745 * Math.sqrt(20)));
    double[] sorted =
        Arrays.stream(data.sigma().orElse(sizes)).filter(Double::isFinite).sorted().toArray();
    return Math.max(1e-9 * norm, sorted.length == 0 ? 0.01 * norm : sorted[sorted.length / 2]);
  }
}
