package io.reflexfit.problem;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.numeric.Spline;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * A function that a fit recovers, as a spline. Unless told otherwise, the engine smooths it with
 * the adaptive Sobolev weights. Immutable: each method that changes something returns a copy.
 */
public final class UnknownFunction {
  private final String name;
  private final Spline spline;
  private double start = 1;
  private double min = Double.NEGATIVE_INFINITY;
  private double max = Double.POSITIVE_INFINITY;
  private OptionalDouble first = OptionalDouble.empty();
  private OptionalDouble last = OptionalDouble.empty();
  private OptionalDouble step = OptionalDouble.empty();
  private boolean logarithmic;
  private boolean smoothed = true;
  private String unit = "";

  private UnknownFunction(String name, Spline spline) {
    this.name = name;
    this.spline = spline;
  }

  /** A cubic B-spline on these knots. It has two more coefficients than knots. */
  public static UnknownFunction cubic(String name, double... knots) {
    return of(name, () -> Spline.cubic(knots));
  }

  /** A cubic B-spline on {@code knots} evenly spaced knots. */
  public static UnknownFunction uniform(String name, double from, double to, int knots) {
    return cubic(name, Axis.evenlySpaced(from, to, knots));
  }

  /** A cubic spline with no curvature at its ends. It has one coefficient a knot. */
  public static UnknownFunction naturalCubic(String name, double... knots) {
    return of(name, () -> Spline.naturalCubic(knots));
  }

  /** Straight between the points, so that the coefficients are its values there. */
  public static UnknownFunction piecewiseLinear(String name, double... points) {
    return of(name, () -> Spline.linear(points));
  }

  private static UnknownFunction of(String name, Supplier<Spline> spline) {
    try {
      return new UnknownFunction(name, spline.get());
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException("Function '" + name + "': " + e.getMessage() + ".", e);
    }
  }

  /** Started flat, at this value. The default is 1. */
  public UnknownFunction startingAt(double value) {
    UnknownFunction copy = copy();
    copy.start = value;
    return copy;
  }

  public UnknownFunction between(double lowest, double highest) {
    UnknownFunction copy = copy();
    copy.min = lowest;
    copy.max = highest;
    return copy;
  }

  public UnknownFunction atLeast(double lowest) {
    return between(lowest, max);
  }

  public UnknownFunction atMost(double highest) {
    return between(min, highest);
  }

  /** The spline is the function's logarithm: for one that is positive and spans decades. */
  public UnknownFunction logarithmic() {
    UnknownFunction copy = copy();
    copy.logarithmic = true;
    return copy;
  }

  /** Held at this value at its first knot. */
  public UnknownFunction pinnedAtStart(double value) {
    UnknownFunction copy = copy();
    copy.first = OptionalDouble.of(value);
    return copy;
  }

  /** Held at this value at its last knot. */
  public UnknownFunction pinnedAtEnd(double value) {
    UnknownFunction copy = copy();
    copy.last = OptionalDouble.of(value);
    return copy;
  }

  /** Without the adaptive Sobolev weights: for a model that brings its own penalty. */
  public UnknownFunction unsmoothed() {
    UnknownFunction copy = copy();
    copy.smoothed = false;
    return copy;
  }

  /** With the grid step of its coefficients, for the simplex processors. */
  public UnknownFunction withStep(double gridStep) {
    UnknownFunction copy = copy();
    copy.step = OptionalDouble.of(gridStep);
    return copy;
  }

  public UnknownFunction withUnit(String label) {
    UnknownFunction copy = copy();
    copy.unit = label;
    return copy;
  }

  public String name() {
    return name;
  }

  public String unit() {
    return unit;
  }

  /** The number of its coefficients. */
  public int size() {
    return spline.size();
  }

  public boolean isLogarithmic() {
    return logarithmic;
  }

  public boolean isSmoothed() {
    return smoothed;
  }

  @Internal
  public Spline spline() {
    return spline;
  }

  List<Parameter> coefficients() {
    List<Parameter> coefficients = new ArrayList<>();
    for (int k = 0; k < size(); k++) {
      OptionalDouble pinned = k == 0 ? first : k == size() - 1 ? last : OptionalDouble.empty();
      Parameter coefficient = Parameter.of(name + "[" + k + "]", linked(pinned.orElse(start)));
      coefficient =
          pinned.isPresent() ? coefficient.fixed() : coefficient.between(linked(min), linked(max));
      coefficients.add(step.isPresent() ? coefficient.withStep(step.getAsDouble()) : coefficient);
    }
    return coefficients;
  }

  private double linked(double value) {
    return logarithmic ? Math.log(Math.max(0, value)) : value;
  }

  private UnknownFunction copy() {
    UnknownFunction copy = new UnknownFunction(name, spline);
    copy.start = start;
    copy.min = min;
    copy.max = max;
    copy.first = first;
    copy.last = last;
    copy.step = step;
    copy.logarithmic = logarithmic;
    copy.smoothed = smoothed;
    copy.unit = unit;
    return copy;
  }
}
