package io.reflexfit.models.formula.ode;

import io.reflexfit.Internal;
import java.util.Arrays;

/**
 * Chooses the steps of one solve, and their method: explicit until stability, not accuracy, keeps
 * them short, and implicit for as long as that pays.
 */
@Internal
public final class Integrator {
  /**
   * A state below this share of the largest, such as one that is just leaving 0, needs no more
   * digits.
   */
  private static final double COMMON_FLOOR = 1e-12;

  /** States that are all 0 count as this large, which keeps their weights finite. */
  private static final double TINY = 1e-250;

  /** Sensitivities follow the states' steps. Their own test only guards against a flat state. */
  private static final double SENSITIVITY_SLACK = 10;

  /** A step of this share of x cannot be refined, so it stands: it crosses a jump in the rates. */
  private static final double SHORTEST = 1e-14;

  /** So many steps in a row must speak for the other method. */
  private static final int EVIDENCE = 4;

  /** Implicit steps pay while they are this many times as long as the last explicit one. */
  private static final double IMPLICIT_COST = 1.5;

  /** With fewer explicit steps left than this, a change of method is not worth it. */
  private static final double FEW_STEPS = 20;

  private final int states;
  private final int size;

  private final DormandPrince explicit;
  private final Rosenbrock implicit;
  private final double[] next;
  private final double[] error;
  private final double[] roughError;
  private final double[] peaks;
  private final double[] weights;
  private final double[] negligibleShares;
  private double tolerance;
  private double ownFloor;
  private double end;
  private long stepsLeft;
  private double h;
  private boolean stiff;
  private double lastExplicitStep;
  private int evidence;

  /**
   * What one step may err by.
   *
   * @param tolerance as a share of each state
   * @param floor the share of its own peak below which a state needs no more digits
   */
  @Internal
  public record Accuracy(double tolerance, double floor) {}

  public Integrator(int states, int parameters) {
    this.states = states;

    size = states * (1 + parameters);
    explicit = new DormandPrince(size);
    implicit = new Rosenbrock(states, size);
    next = new double[size];
    error = new double[size];
    roughError = new double[size];
    peaks = new double[size];
    weights = new double[size];
    negligibleShares = new double[parameters];
  }

  /** Starts a solve as far as {@code last}, with these values of the parameters. */
  public void begin(double last, long mostSteps, Accuracy accuracy, double[] parameters) {
    tolerance = accuracy.tolerance();
    ownFloor = accuracy.floor();
    end = last;
    stepsLeft = mostSteps;
    h = Double.POSITIVE_INFINITY;
    stiff = false;
    evidence = 0;
    explicit.forget();
    Arrays.fill(peaks, 0);
    Arrays.setAll(
        negligibleShares, k -> parameters[k] == 0 ? 0 : ownFloor / Math.abs(parameters[k]));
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
        h = larger(step * growth(excess), ends ? Math.min(h, end - from) : shortest);
        prepared = !stiff && x < to;
        if (prepared) {
          explicit.startAt(system, x, y);
        }
        if ((prepared || stiff) && reconsider(x, step)) {
          prepared = false;
        }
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
      explicit.step(system, x, step, y, next, error, roughError);
    }
    return excess(y);
  }

  private double excess(double[] y) {
    double worst = 0;
    double roughest = 0;
    double poison = 0;
    for (int block = 0, from = 0; from < size; block++, from += states) {
      double largest = TINY;
      for (int i = from; i < from + states; i++) {
        largest = larger(largest, larger(peaks[i], Math.abs(next[i])));
      }
      for (int i = from; i < from + states; i++) {
        double reach = larger(Math.abs(y[i]), Math.abs(next[i])) + COMMON_FLOOR * largest;
        double scale =
            block == 0
                ? reach + ownFloor * peaks[i]
                : SENSITIVITY_SLACK
                    * (reach + peaks[i] + negligibleShares[block - 1] * peaks[i - from]);
        weights[i] = 1 / (tolerance * scale);
        worst = larger(worst, Math.abs(error[i]) * weights[i]);
        roughest = larger(roughest, Math.abs(roughError[i]) * weights[i]);
        poison += 0 * (error[i] + next[i]);
      }
    }
    if (Double.isNaN(poison)) {
      explicit.forget();
      return poison;
    }
    // As Hairer has it: where the errors fall with the order, that of order 8 is smaller still.
    return stiff || worst == 0
        ? worst
        : worst / Math.sqrt(1 + 0.01 * (roughest / worst) * (roughest / worst));
  }

  /** Far quicker than {@link Math#max}, which must care for NaN and -0. */
  private static double larger(double a, double b) {
    return a > b ? a : b;
  }

  private void notePeaks(double[] y) {
    for (int i = 0; i < size; i++) {
      peaks[i] = larger(peaks[i], Math.abs(y[i]));
    }
  }

  private double growth(double excess) {
    double fourthRoot = Math.sqrt(Math.sqrt(excess));
    double growth = 0.88 / (stiff ? fourthRoot : Math.sqrt(fourthRoot));
    return growth > 5 ? 5 : growth > 0.1 ? growth : 0.1;
  }

  /** Returns whether the method changed. */
  private boolean reconsider(double x, double step) {
    boolean against =
        stiff
            ? h < IMPLICIT_COST * lastExplicitStep
            : end - x > FEW_STEPS * h && step * explicit.fastestRate(states, next, weights) > 3;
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
