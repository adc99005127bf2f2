package io.reflexfit.models.formula.ode;

import io.reflexfit.Internal;
import java.util.Arrays;

/**
 * Chooses the steps of one solve, and their method: explicit until stability, not accuracy, keeps
 * them short, and implicit for as long as that pays.
 */
@Internal
public final class Integrator {
  /** A state that has fallen below this share of its own peak needs no more digits than there. */
  private static final double OWN_FLOOR = 1e-4;

  /** Nor does one below this share of the largest state, such as one that is just leaving 0. */
  private static final double COMMON_FLOOR = 1e-12;

  /** Sensitivities follow the states' steps. Their own test only guards against a flat state. */
  private static final double SENSITIVITY_SLACK = 1e3;

  /** A step of this share of x cannot be refined, so it stands: it crosses a jump in the rates. */
  private static final double SHORTEST = 1e-14;

  /** So many steps in a row must speak for the other method. */
  private static final int EVIDENCE = 10;

  /** An implicit step costs about as much as this many explicit ones. */
  private static final double IMPLICIT_COST = 2;

  /** With fewer explicit steps left than this, a change of method is not worth it. */
  private static final double FEW_STEPS = 40;

  private final int states;
  private final int size;
  private final double tolerance;
  private final DormandPrince explicit;
  private final Rosenbrock implicit;
  private final double[] next;
  private final double[] error;
  private final double[] peaks;
  private final double[] weights;
  private final double[] parameterSizes;
  private double end;
  private long stepsLeft;
  private double h;
  private boolean stiff;
  private double lastExplicitStep;
  private int evidence;

  /** For a relative error of {@code tolerance} in each step. */
  public Integrator(int states, int parameters, double tolerance) {
    this.states = states;
    this.tolerance = tolerance;
    size = states * (1 + parameters);
    explicit = new DormandPrince(size);
    implicit = new Rosenbrock(states, size);
    next = new double[size];
    error = new double[size];
    peaks = new double[size];
    weights = new double[size];
    parameterSizes = new double[parameters];
  }

  /** Starts a solve that goes as far as {@code last}, with these values of the parameters. */
  public void begin(double last, long mostSteps, double[] parameters) {
    end = last;
    stepsLeft = mostSteps;
    h = Double.POSITIVE_INFINITY;
    stiff = false;
    evidence = 0;
    Arrays.fill(peaks, 0);
    Arrays.setAll(parameterSizes, k -> Math.abs(parameters[k]));
  }

  /**
   * Carries y across a stretch on which the rates are smooth. The step that ends it is free of the
   * cap. Returns false if the solve fails or runs out of steps.
   */
  public boolean advance(Equations system, double[] y, double from, double to) {
    double shortest = SHORTEST * Math.max(Math.abs(from), Math.abs(to));
    double x = from;
    boolean prepared = false;
    stepsLeft++;
    notePeaks(y);
    while (x < to) {
      if (stepsLeft-- <= 0) {
        return false;
      }
      // A sliver before the end would waste a step.
      boolean ends = 1.05 * h >= to - x;
      double step = ends ? to - x : h;
      double excess = attempt(system, x, step, y, prepared);
      boolean hopeless = !(excess <= 1) && step <= 2 * shortest;
      prepared = true;
      if (hopeless && !stiff) {
        change(true, step);
        prepared = false;
      } else if (hopeless && !Double.isFinite(excess)) {
        return false;
      } else if (excess <= 1 || hopeless) {
        x = ends ? to : x + step;
        System.arraycopy(next, 0, y, 0, size);
        notePeaks(y);
        h = Math.max(step * growth(excess), ends ? Math.min(h, end - from) : shortest);
        prepared = !reconsider(x, step) && !stiff;
        explicit.carryOn();
      } else {
        h = Math.max(shortest, step * growth(excess));
      }
    }
    return true;
  }

  /** Tries one step, and returns its error in units of the tolerance. */
  private double attempt(Equations system, double x, double step, double[] y, boolean prepared) {
    if (stiff) {
      if (!prepared) {
        implicit.startAt(system, x, y);
      }
      implicit.step(system, x, step, y, next, error);
    } else {
      if (!prepared) {
        explicit.startAt(system, x, y);
      }
      explicit.step(system, x, step, y, next, error);
    }
    double excess = 0;
    for (int from = 0; from < size; from += states) {
      double largest = Double.MIN_NORMAL / COMMON_FLOOR;
      for (int i = from; i < from + states; i++) {
        largest = Math.max(largest, Math.max(peaks[i], Math.abs(next[i])));
      }
      for (int i = from; i < from + states; i++) {
        double reach = Math.max(Math.abs(y[i]), Math.abs(next[i])) + COMMON_FLOOR * largest;
        weights[i] = 1 / (from == 0 ? reach + OWN_FLOOR * peaks[i] : slack(i, from, reach));
        excess = Math.max(excess, Math.abs(error[i]) * weights[i]);
      }
    }
    return excess / tolerance;
  }

  private double slack(int i, int block, double reach) {
    double parameter = parameterSizes[block / states - 1];
    double negligible = parameter > 0 ? OWN_FLOOR * peaks[i - block] / parameter : 0;
    return SENSITIVITY_SLACK * (reach + peaks[i] + negligible);
  }

  private void notePeaks(double[] y) {
    for (int i = 0; i < size; i++) {
      peaks[i] = Math.max(peaks[i], Math.abs(y[i]));
    }
  }

  /** Two square roots are far cheaper than a fifth root, and steer the explicit steps as well. */
  private static double growth(double excess) {
    return Double.isNaN(excess)
        ? 0.1
        : Math.max(0.1, Math.min(5, 0.88 / Math.sqrt(Math.sqrt(excess))));
  }

  /** Returns whether the method changed. */
  private boolean reconsider(double x, double step) {
    boolean against =
        stiff
            ? h < IMPLICIT_COST * lastExplicitStep
            : end - x > FEW_STEPS * h && step * explicit.fastestRate(next, weights) > 1;
    evidence = against ? evidence + 1 : Math.max(0, evidence - 1);
    if (evidence < EVIDENCE) {
      return false;
    }
    change(!stiff, step);
    return true;
  }

  private void change(boolean toImplicit, double step) {
    stiff = toImplicit;
    lastExplicitStep = step;
    evidence = 0;
  }
}
