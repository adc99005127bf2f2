package io.reflexfit.search;

import io.reflexfit.joint.Finding;
import io.reflexfit.joint.KnownValues;
import io.reflexfit.joint.Testimony;
import io.reflexfit.problem.Apparatus;
import io.reflexfit.problem.Apparatus.Constant;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Tuning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Finds an instrument's constants from one sample. All are free at first, held ones too, so that no
 * constant takes the blame for another. Then each that does not clearly differ goes back to its
 * stated value, which leaves an ideal instrument exactly as it was stated.
 */
final class Tuner {
  static final int FEWEST_FITS = 12;

  /** An earlier finding that rests on fewer fits is measured again, not merely checked. */
  private static final int FITS_TO_STAND = 32;

  private static final double CLEAR_SIGMAS = 3;

  /**
   * Once one constant has moved, another that is held back wrongly would pass its error on to it.
   */
  private static final double LIKELY_SIGMAS = 1.5;

  private static final double SETTLED_SIGMAS = 0.5;
  private static final int MOST_ROUNDS = 12;

  private static final int SCOUTS = 6;
  private static final int SCOUT_STARTS = 3;

  /** A guess must gain this much deviance for each point of each scout. */
  private static final double WORTHWHILE = 0.05;

  private final Apparatus apparatus;
  private final ProbeSet sample;
  private final List<Constant> constants;
  private final double[] stated;
  private final double[] errors;
  private double[] values = {};
  private List<Testimony> testimonies = List.of();
  private int[] heard = {};

  Tuner(Apparatus apparatus, List<Constant> constants, ProbeSet sample) {
    this.apparatus = apparatus;
    this.constants = constants;
    this.sample = sample;
    stated = constants.stream().mapToDouble(Constant::stated).toArray();
    errors = new double[stated.length];
    Arrays.fill(errors, Double.NaN);
  }

  /** What each fit of the sample said at the last round in which all constants were free. */
  List<Testimony> testimonies() {
    return testimonies;
  }

  /** The ranks of those fits. */
  int[] heard() {
    return heard;
  }

  /**
   * Empty if there are too few fits, or no values explain them.
   *
   * @param earlier what was found before, which stands unless the sample clearly differs
   * @param compared observations that another instrument has measured too
   */
  Optional<Finding> find(Optional<Finding> earlier, ProbeSet compared, KnownValues known) {
    double[] start = earlier.map(Finding::basis).orElse(stated);
    moveTo(start);
    if (sample.fitted().size() < FEWEST_FITS) {
      return Optional.empty();
    }
    if (sample.isAstray()) {
      guess();
    }
    boolean[] free = new boolean[stated.length];
    Arrays.fill(free, true);
    double[] first = step(free, true);
    double[] measured =
        Arrays.equals(values, start) && !anyDiffers(first, start)
            ? first
            : settle(first, free, true);
    if (!sample.isExplained()) {
      // What is wrong is none of the constants.
      return Optional.empty();
    }
    compare(compared, known, measured);
    if (earlier.isPresent()
        && earlier.get().witnesses() >= FITS_TO_STAND
        && !anyDiffers(measured, start)) {
      return earlier;
    }
    double[] basis = stated.clone();
    boolean reshaped = isReshaped(a -> differs(measured, stated, a));
    for (int a = 0; a < basis.length; a++) {
      double sigmas =
          reshaped && constants.get(a).shape().isPresent() ? LIKELY_SIGMAS : CLEAR_SIGMAS;
      free[a] = Math.abs(measured[a] - stated[a]) > sigmas * errors[a];
      // What this sample cannot tell stays as it was found before.
      basis[a] = free[a] ? measured[a] : Double.isNaN(errors[a]) ? start[a] : stated[a];
    }
    moveTo(basis);
    if (IntStream.range(0, free.length).anyMatch(a -> free[a])) {
      basis = settle(step(free, false), free, false);
    }
    return Optional.of(finding(basis, measured, earlier));
  }

  private void moveTo(double[] next) {
    if (!Arrays.equals(values, next)) {
      values = next.clone();
      sample.fit(Tuning.exactly(values));
    }
  }

  /** Tries each constant's guesses in turn on a few of the worst fits, each from no solution. */
  private void guess() {
    ProbeSet scouts = sample.worst(SCOUTS);
    Tuning best = Tuning.exactly(values);
    scouts.fit(best, SCOUT_STARTS);
    for (int a = 0; a < constants.size(); a++) {
      for (double guess :
          constants.get(a).shape().map(Apparatus.Shape::guesses).orElse(List.of())) {
        if (guess != values[a] && scouts.isAstray()) {
          ProbeSet others = scouts.afresh();
          others.fit(best.with(a, guess), SCOUT_STARTS);
          if (others.deviance() < scouts.deviance() - WORTHWHILE * SCOUTS) {
            scouts = others;
            best = best.with(a, guess);
          }
        }
      }
    }
    if (!Arrays.equals(values, best.values())) {
      sample.forget();
      moveTo(best.values());
    }
  }

  private double[] settle(double[] first, boolean[] free, boolean measuring) {
    double[] next = first;
    for (int round = 0; round < MOST_ROUNDS && !isSettled(next); round++) {
      moveTo(curbed(next));
      next = step(free, measuring);
    }
    return curbed(next);
  }

  /** No constant moves by more than its spread at once, since the slopes hold no further. */
  private double[] curbed(double[] next) {
    double[] curbed = next.clone();
    for (int a = 0; a < next.length; a++) {
      double most =
          constants.get(a).shape().map(Apparatus.Shape::spread).orElse(Double.POSITIVE_INFINITY);
      curbed[a] = Math.max(values[a] - most, Math.min(values[a] + most, next[a]));
    }
    return curbed;
  }

  private boolean isSettled(double[] next) {
    return IntStream.range(0, next.length)
        .noneMatch(a -> Math.abs(next[a] - values[a]) > SETTLED_SIGMAS * errors[a]);
  }

  /** Where the sample's fits would move the free constants. {@code measuring} renews the errors. */
  private double[] step(boolean[] free, boolean measuring) {
    List<Testimony> said = sample.testimonies(constants, free);
    Testimony.Step step = Testimony.step(said, constants, values, free);
    double[] next = step.values();
    double[] ofSample = step.errors();
    apparatus
        .measure(sample.witnesses(KnownValues.NONE))
        .forEach(
            (a, estimate) -> {
              next[a] = free[a] && Double.isFinite(estimate.error()) ? estimate.value() : next[a];
              ofSample[a] = estimate.error();
            });
    if (measuring) {
      testimonies = said;
      heard = sample.fitted().stream().mapToInt(Probe::rank).toArray();
      Arrays.setAll(errors, a -> withBias(a, ofSample[a]));
    }
    return next;
  }

  /** Adds the constants that only another instrument can tell. */
  private void compare(ProbeSet compared, KnownValues known, double[] measured) {
    compared.fit(Tuning.exactly(values));
    List<Apparatus.Witness> witnesses =
        compared.fitted().stream()
            .filter(fit -> fit.best().accepted() && fit.vouches())
            .map(fit -> fit.witness(known))
            .toList();
    for (Map.Entry<Integer, Apparatus.Estimate> found : apparatus.measure(witnesses).entrySet()) {
      int a = found.getKey();
      if (Double.isNaN(errors[a]) && !constants.get(a).ofNoise()) {
        measured[a] = found.getValue().value();
        errors[a] = withBias(a, found.getValue().error());
      }
    }
  }

  private double withBias(int a, double error) {
    return Double.isFinite(error) ? Math.hypot(error, constants.get(a).bias()) : Double.NaN;
  }

  private boolean differs(double[] measured, double[] from, int a) {
    return Math.abs(measured[a] - from[a]) > CLEAR_SIGMAS * errors[a];
  }

  /** Whether any of the constants that a descent finds has moved. */
  private boolean isReshaped(IntPredicate moved) {
    return IntStream.range(0, stated.length)
        .anyMatch(a -> constants.get(a).shape().isPresent() && moved.test(a));
  }

  private boolean anyDiffers(double[] measured, double[] from) {
    return IntStream.range(0, from.length).anyMatch(a -> differs(measured, from, a));
  }

  private Finding finding(double[] basis, double[] measured, Optional<Finding> earlier) {
    double[] used = basis.clone();
    double[] doubts = new double[used.length];
    boolean reshaped = isReshaped(a -> basis[a] != stated[a]);
    List<Finding.Line> lines = new ArrayList<>();
    for (int a = 0; a < used.length; a++) {
      Constant constant = constants.get(a);
      if (Double.isNaN(errors[a]) && earlier.isPresent()) {
        errors[a] = earlier.get().tuning().errors()[a];
      }
      used[a] = constant.held() ? stated[a] : basis[a];
      boolean moved = basis[a] != stated[a];
      if (Double.isFinite(errors[a]) && !constant.ofNoise() && (moved || reshaped)) {
        doubts[a] = constant.held() ? basis[a] - stated[a] : errors[a];
      }
      if (Double.isFinite(errors[a])) {
        lines.add(
            line(constant, used[a], basis[a] == stated[a] ? measured[a] : basis[a], errors[a]));
      }
    }
    int witnesses = sample.fitted().size();
    Observation example =
        Collections.max(sample.fitted(), Comparator.comparingInt(fit -> fit.given().size()))
            .given();
    List<Apparatus.Complaint> complaints =
        apparatus.complaints(example, new Tuning(basis, errors, doubts, ""));
    String objection =
        complaints.stream()
            .filter(Apparatus.Complaint::grave)
            .map(complaint -> "the archive contradicts the setting " + complaint.setting())
            .findFirst()
            .orElse("");
    if (!Arrays.equals(used, basis)) {
      moveTo(used);
    }
    List<Apparatus.Pattern> patterns =
        Apparatus.Pattern.summed(
            sample.witnesses(KnownValues.NONE).stream()
                .flatMap(fit -> apparatus.patterns(fit).stream()));
    return new Finding(
        new Tuning(used, errors, doubts, objection), basis, witnesses, lines, complaints, patterns);
  }

  private static Finding.Line line(Constant constant, double used, double measured, double error) {
    DoubleUnaryOperator shown = constant.shown();
    double step = 1e-3 * error;
    double slope = (shown.applyAsDouble(measured + step) - shown.applyAsDouble(measured)) / step;
    return new Finding.Line(
        constant.name(),
        constant.channel(),
        shown.applyAsDouble(used),
        Math.abs(slope) * error,
        shown.applyAsDouble(measured),
        shown.applyAsDouble(constant.stated()));
  }
}
