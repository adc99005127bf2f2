package io.reflexfit.problem;

import io.reflexfit.InvalidInputException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One number that a fit finds. Immutable: each method that changes something returns a copy. */
public final class Parameter {
  private final String name;
  private final double start;
  private double min = Double.NEGATIVE_INFINITY;
  private double max = Double.POSITIVE_INFINITY;
  private boolean fixed;
  private @Nullable String startColumn;
  private double priorMean;
  private double priorSigma = Double.POSITIVE_INFINITY;
  private OptionalDouble step = OptionalDouble.empty();
  private String unit = "";
  private @Nullable Drift drift;
  private @Nullable List<String> sharedLabels;
  private @Nullable Distribution population;
  private List<String> populationLabels = List.of();

  private Parameter(String name, double start) {
    this.name = name;
    this.start = start;
    require(Double.isFinite(start), "needs a finite start, not " + start);
  }

  public static Parameter of(String name, double start) {
    return new Parameter(name, start);
  }

  /** Kept from {@code lowest} to {@code highest}. A start outside moves to the nearer bound. */
  public Parameter between(double lowest, double highest) {
    require(lowest <= highest, "has a min of " + lowest + ", above its max of " + highest);
    require(
        lowest < Double.POSITIVE_INFINITY && highest > Double.NEGATIVE_INFINITY,
        "has no finite value between its min and max");
    Parameter copy = copy();
    copy.min = lowest;
    copy.max = highest;
    return copy;
  }

  public Parameter atLeast(double lowest) {
    return between(lowest, max);
  }

  public Parameter atMost(double highest) {
    return between(min, highest);
  }

  /** Held at its start. */
  public Parameter fixed() {
    Parameter copy = copy();
    copy.fixed = true;
    return copy;
  }

  /** Started, for each observation, at the value in this input column. */
  public Parameter startingFrom(String column) {
    Parameter copy = copy();
    copy.startColumn = column;
    return copy;
  }

  /** With a Gaussian prior. */
  public Parameter withPrior(double mean, double sigma) {
    require(
        Double.isFinite(mean) && sigma > 0, "needs a prior with a finite mean and a sigma above 0");
    Parameter copy = copy();
    copy.priorMean = mean;
    copy.priorSigma = sigma;
    return copy;
  }

  /** With the grid step that the simplex processors measure it in. */
  public Parameter withStep(double gridStep) {
    require(gridStep > 0 && Double.isFinite(gridStep), "needs a step above 0, not " + gridStep);
    Parameter copy = copy();
    copy.step = OptionalDouble.of(gridStep);
    return copy;
  }

  public Parameter withUnit(String label) {
    Parameter copy = copy();
    copy.unit = label;
    return copy;
  }

  /** Changing slowly in time, so that observations that determine it calibrate the others. */
  public Parameter drifting(Drift how) {
    Parameter copy = copy();
    copy.drift = how;
    return copy;
  }

  /**
   * With one value for all curves, or one for each group that has the same values of these labels.
   */
  public Parameter shared(String... labels) {
    Parameter copy = copy();
    copy.sharedLabels = Stream.of(labels).distinct().toList();
    return copy;
  }

  /**
   * With a prior that is learned from all the curves, or from each group that has the same values
   * of these labels. The parameters so marked have one joint prior.
   */
  public Parameter inPopulation(Distribution distribution, String... labels) {
    Parameter copy = copy();
    copy.population = distribution;
    copy.populationLabels = Stream.of(labels).distinct().sorted().toList();
    return copy;
  }

  public String name() {
    return name;
  }

  public double start() {
    return Math.max(min, Math.min(max, start));
  }

  public double min() {
    return min;
  }

  public double max() {
    return max;
  }

  public boolean isFixed() {
    return fixed || min == max;
  }

  public Optional<String> startColumn() {
    return Optional.ofNullable(startColumn);
  }

  public double priorMean() {
    return priorMean;
  }

  /** Infinite where there is no prior. */
  public double priorSigma() {
    return priorSigma;
  }

  public OptionalDouble step() {
    return step;
  }

  public String unit() {
    return unit;
  }

  public Optional<Drift> drift() {
    return Optional.ofNullable(drift);
  }

  /** The labels that it is shared by, which may be none; empty if each curve has its own value. */
  public Optional<List<String>> sharedLabels() {
    return Optional.ofNullable(sharedLabels);
  }

  public Optional<Distribution> population() {
    return Optional.ofNullable(population);
  }

  public List<String> populationLabels() {
    return populationLabels;
  }

  private Parameter copy() {
    Parameter copy = new Parameter(name, start);
    copy.min = min;
    copy.max = max;
    copy.fixed = fixed;
    copy.startColumn = startColumn;
    copy.priorMean = priorMean;
    copy.priorSigma = priorSigma;
    copy.step = step;
    copy.unit = unit;
    copy.drift = drift;
    copy.sharedLabels = sharedLabels;
    copy.population = population;
    copy.populationLabels = populationLabels;
    return copy;
  }

  private void require(boolean holds, String complaint) {
    if (!holds) {
      throw new InvalidInputException("Parameter '" + name + "' " + complaint + ".");
    }
  }
}
