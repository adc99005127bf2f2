package io.reflexfit.search;

import static java.util.Objects.requireNonNull;

import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Solution;
import io.reflexfit.descent.StopReason;
import io.reflexfit.errors.Covariance;
import io.reflexfit.errors.Inheritance;
import io.reflexfit.joint.Belief;
import io.reflexfit.joint.Calibration;
import io.reflexfit.joint.Reading;
import io.reflexfit.joint.Smoothing;
import io.reflexfit.memory.ScanRecord;
import io.reflexfit.numeric.Dense;
import io.reflexfit.problem.Drift;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Observation;
import io.reflexfit.problem.Penalty;
import io.reflexfit.problem.Tuning;
import io.reflexfit.starts.Attempt;
import io.reflexfit.starts.Ranking;
import io.reflexfit.starts.Refusal;
import io.reflexfit.starts.Setup;
import io.reflexfit.starts.Start;
import io.reflexfit.starts.Subject;
import io.reflexfit.starts.scan.Scanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The later pass over one batch. It settles each first fit under what other observations say of it
 * (a calibration, shared values, a population), smooths it, and gives it its errors.
 */
final class LaterPass implements Smoothing.Series {
  private static final int MOST_STARTS = 6;

  /**
   * A fit that failed under a loose calibration is mostly junk, and gets only a few more starts.
   */
  private static final int STARTS_AFTER_FAILURE = 2;

  private final Toolkit tools;
  private final Setup setup;
  private final Ranking ranking;
  private final Smoothing smoothing;
  private final Results results;
  private final Neighbourhood around;
  private final Map<Integer, Terms> terms;
  private final Scanner scanner;
  private final List<Calibration> calibrations = new ArrayList<>();

  /** The fits that smoothing can still reach, by index. */
  private final @Nullable Settled[] settled;

  private final Map<Integer, Outcome> failures = new HashMap<>();

  /** By index, the last distance asked for, and the earlier fit that it was measured from. */
  private final double[] steps;

  private final int[] stepsFrom;

  /**
   * {@code terms} are by index, for a model whose curves inform each other; else there are none.
   */
  LaterPass(
      Toolkit tools,
      Ranking ranking,
      Results results,
      Neighbourhood around,
      Map<Integer, Terms> terms) {
    this.terms = terms;
    // Under other shared values a curve has other valleys than the first pass saw.
    scanner =
        terms.isEmpty()
            ? Scanner.idle(tools.setup(), tools.workshop())
            : tools.scanner(ScanRecord.NONE);
    this.tools = tools;
    setup = tools.setup();
    this.ranking = ranking;
    smoothing = tools.smoothing();
    this.results = results;
    this.around = around;
    settled = new Settled[around.fits().size()];
    steps = new double[settled.length];
    stepsFrom = new int[settled.length];
    Arrays.fill(stepsFrom, -1);
    List<Reading> readings = new ArrayList<>(around.earlier());
    around.fits().forEach(fit -> readings.add(fit.reading()));
    readings.addAll(around.later());
    for (int index : setup.drifting()) {
      Drift drift = setup.unknowns().get(index).drift().orElseThrow();
      calibrations.add(
          new Calibration(
              readings, calibrations.size(), drift, setup.options().calibrationNeighbours()));
    }
  }

  List<Fit> run() {
    List<Fit> fits = new ArrayList<>(around.to() - around.from());
    for (int index = around.from(); index < around.to(); index++) {
      fits.add(finish(index));
      if (index >= smoothing.neighbours()) {
        settled[index - smoothing.neighbours()] = null;
      }
    }
    return fits;
  }

  private Fit finish(int index) {
    Observation observation = around.observations().get(index);
    Settled own = settled(index);
    if (own == null) {
      return results.unfitted(
          observation, failures.getOrDefault(index, around.fits().get(index).outcome()));
    }
    try {
      Terms laid = terms.get(index);
      Inheritance inherited =
          laid == null ? Retuning.inheritance(observation, own) : laid.inheritance(own);
      Fit fit = results.of(observation, own, smoothing.at(index, this), inherited);
      Optional<String> objection = objection(fit, own);
      if (objection.isPresent()) {
        fit = results.of(observation, own.refused(objection.get()), Optional.empty(), inherited);
      }
      return laid == null ? fit : laid.judged(fit);
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      return results.unfitted(observation, own.effort().invalid(e));
    }
  }

  /** Why a row that fits is not ok all the same. */
  private Optional<String> objection(Fit fit, Settled own) {
    if (fit.status() != Status.OK && fit.status() != Status.AMBIGUOUS) {
      return Optional.empty();
    }
    double[] unknowns = own.unknowns();
    Optional<String> given =
        fit.observation()
            .tuning()
            .map(Tuning::objection)
            .filter(text -> !text.isEmpty())
            .or(() -> setup.guide().unusable(unknowns, own.subject().observation()));
    if (given.isPresent() || !setup.guide().needsErrors()) {
      return given;
    }
    // The results come first in a row, each before its error.
    double[] numbers = fit.numbers();
    for (int a = 0; a < setup.results().size(); a++) {
      if (!Double.isNaN(numbers[2 * a]) && Double.isNaN(numbers[2 * a + 1])) {
        return Optional.of(
            setup.results().get(a).name() + " has no error, so the data do not determine it");
      }
    }
    return Optional.empty();
  }

  @Override
  public @Nullable Settled okAt(int index) {
    Settled fit = settled(index);
    return fit != null && fit.status() == Status.OK ? fit : null;
  }

  @Override
  public long millisAt(int index) {
    return index < 0 || index >= settled.length
        ? Reading.NO_TIME
        : around.fits().get(index).reading().millis();
  }

  @Override
  public double step(int earlier, int later) {
    if (stepsFrom[later] != earlier) {
      stepsFrom[later] = earlier;
      double[] from = requireNonNull(settled(earlier)).solution().point();
      steps[later] = requireNonNull(settled(later)).distanceTo(from);
    }
    return steps[later];
  }

  private @Nullable Settled settled(int index) {
    if (index < 0 || index >= settled.length) {
      return null;
    }
    if (settled[index] == null
        && around.fits().get(index).solved()
        && !failures.containsKey(index)) {
      settled[index] = settle(index);
    }
    return settled[index];
  }

  private @Nullable Settled settle(int index) {
    FirstFit first = around.fits().get(index);
    Effort effort = new Effort(first.outcome());
    try {
      Terms laid = terms.get(index);
      Subject subject =
          laid == null
              ? Subject.of(setup, around.observations().get(index)).masking(first.masked())
              : laid.subject();
      Penalty smoothness = tools.sobolev().penalty(subject, first.previous());
      return calibrations.isEmpty() && laid == null
          ? asFirstFitted(subject, smoothness, first, effort)
          : informed(
              index,
              subject,
              laid == null ? smoothness : smoothness.plus(laid.placing().prior()),
              effort);
    } catch (Refusal | ModelFailure | InvalidInputException e) {
      failures.put(index, effort.invalid(e));
      return null;
    }
  }

  private Settled asFirstFitted(
      Subject subject, Penalty smoothness, FirstFit first, Effort effort) {
    Objective objective =
        subject.objective(
            smoothness.plus(tools.known().penalty(subject.observation(), first.unknowns())));
    double[] point = objective.point(first.unknowns());
    Solution solution =
        new Solution(point, objective.cost(point), 0, StopReason.COST_CONVERGED)
            .withDiagnostics(first.diagnostics());
    Outcome outcome = first.outcome();
    Covariance covariance =
        setup.options().linear()
            ? nothingDetermined(point.length)
            : Covariance.of(objective, solution, tools.cholesky());
    return new Settled(
        subject,
        objective,
        solution,
        covariance,
        outcome.status(),
        outcome.message(),
        outcome.startOrigin(),
        effort,
        first.reading().millis(),
        null);
  }

  /** The linear solvers minimise an objective of their own, whose errors no curvature gives. */
  private static Covariance nothingDetermined(int size) {
    double[] anyDirection = new double[size];
    Arrays.fill(anyDirection, Double.NaN);
    return new Covariance(
        new Dense(0, 0),
        new Dense(size, size),
        Collections.nCopies(size, anyDirection),
        anyDirection);
  }

  private Settled informed(int index, Subject subject, Penalty prior, Effort effort) {
    FirstFit first = around.fits().get(index);
    int budget = first.status() == Status.POOR_FIT ? STARTS_AFTER_FAILURE : MOST_STARTS;
    Belief belief = Belief.fromNeighbours(calibrations, around.earlier().size() + index);
    Search search =
        new Search(tools, subject, tools.descent(), belief, prior, budget, effort, scanner);
    search.resume(new Start(first.unknowns(), first.outcome().startOrigin()));
    for (int other : new int[] {index + 1, index - 1}) {
      if (isNeighbour(index, other)) {
        search.tryFrom(new Start(around.fits().get(other).unknowns(), Start.NEIGHBOUR));
      }
    }
    search.tryImages(ranking);
    search.tryRivals(first.rival().length == 0 ? List.of() : List.of(first.rival()));
    search.settle();
    Verdict verdict =
        Verdict.of(search, effort).after(first.outcome(), setup.scans() && !scanner.scans());
    if (verdict.status() == Status.INVALID) {
      throw new Refusal(verdict.message());
    }
    Attempt best = search.best();
    Covariance covariance = Covariance.of(best.objective(), best.solution(), tools.cholesky());
    return new Settled(
        search.subject(),
        best.objective(),
        best.solution(),
        covariance,
        verdict.status(),
        verdict.message(),
        best.start().origin(),
        effort,
        first.reading().millis(),
        null);
  }

  private boolean isNeighbour(int index, int other) {
    if (other < 0
        || other >= around.fits().size()
        || around.fits().get(other).status() != Status.OK) {
      return false;
    }
    long millis = around.fits().get(index).reading().millis();
    long otherMillis = around.fits().get(other).reading().millis();
    return millis != Reading.NO_TIME
        && otherMillis != Reading.NO_TIME
        && Math.abs(millis - otherMillis) <= setup.options().neighbourGapMillis();
  }
}
