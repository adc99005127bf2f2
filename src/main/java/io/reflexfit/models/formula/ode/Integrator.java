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

  /**
   * The explicit method is stable while a step times the fastest rate is below about twice this.
   */
  private static final double NEARLY_UNSTABLE = 3;

  private final int states;
  private final int size;

  private final Stepper explicit;
  private final Stepper implicit;

  /** The {@link Tableau#outputs} of the last step. */
  private final double[] out;

  private final double[] rates;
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
    explicit = new Stepper(Tableau.EXPLICIT, states, size);
    implicit = new Stepper(Tableau.IMPLICIT, states, size);
    out = new double[Tableau.outputs(states, size)];
    rates = new double[size];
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
    int failures = 0;

    stepsLeft++;
    notePeaks(y);
    while (x < to) {
      if (stepsLeft-- <= 0) {
        return false;
      }
      // A sliver before the end would waste a step.
      boolean ends = 1.1 * h >= to - x;
      double step = ends ? to - x : h;
      double excess = attempt(system, x, step, y, (to - x) / step);
      boolean hopeless = !(excess <= 1) && step <= 2 * shortest;
      if (hopeless && !stiff) {
        change(true, step);
      } else if (hopeless && !Double.isFinite(excess)) {
        return false;
      } else if (excess <= 1 || hopeless) {
        failures = 0;
        x = ends ? to : x + step;
        System.arraycopy(out, 0, y, 0, size);
        notePeaks(y);
        h = larger(step * growth(excess), ends ? Math.min(h, end - from) : shortest);
        if (!ends) {
          reconsider(system, x, step, y);
        }
      } else {
        h = Math.max(shortest, step * Math.min(growth(excess), failures++ > 0 ? 0.5 : 1));
      }
    }
    return true;
  }

  /**
   * Tries one of so many {@code steps} to the end of a stretch, and returns its error in units of
   * the tolerance.
   */
  private double attempt(Equations system, double x, double step, double[] y, double steps) {
    if (system.quickStep(stiff ? Tableau.IMPLICIT : Tableau.EXPLICIT, x, step, y, out)) {
      double excess = excess(y, steps);
      if (!Double.isNaN(excess)) {
        return excess;
      }
    }
    (stiff ? implicit : explicit).step(system, x, step, y, out);
    return excess(y, steps);
  }

  private double excess(double[] y, double steps) {
    double worst = 0;
    double roughest = 0;
    double poison = 0;
    for (int block = 0, from = 0; from < size; block++, from += states) {
      double largest = TINY;
      for (int i = from; i < from + states; i++) {
        largest = larger(largest, larger(peaks[i], Math.abs(out[i])));
      }
      for (int i = from; i < from + states; i++) {
        // What leaves 0 as a power of x has the same relative error at any step, so it is judged by
        // the size that it is heading for.
        double own =
            peaks[i] == 0 ? steps * Math.abs(out[i]) : larger(Math.abs(y[i]), Math.abs(out[i]));
        double reach = own + COMMON_FLOOR * largest;
        double scale =
            block == 0
                ? reach + ownFloor * peaks[i]
                : SENSITIVITY_SLACK
                    * (reach + peaks[i] + negligibleShares[block - 1] * peaks[i - from]);
        weights[i] = 1 / (tolerance * scale);
        worst = larger(worst, Math.abs(out[size + i]) * weights[i]);
        roughest = larger(roughest, Math.abs(out[2 * size + i]) * weights[i]);
        poison += 0 * (out[i] + out[size + i]);
      }
    }
    // As Hairer has it: where the errors fall with the order, that of order 8 is smaller still.
    double ratio = stiff || worst == 0 ? 0 : 0.1 * roughest / worst;
    return poison + (ratio == 0 ? worst : worst / Math.sqrt(1 + ratio * ratio));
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

  private void reconsider(Equations system, double x, double step, double[] y) {
    boolean against =
        stiff
            ? h < IMPLICIT_COST * lastExplicitStep
            : end - x > FEW_STEPS * h && step * fastestRate(system, x, y) > NEARLY_UNSTABLE;
    evidence = against ? evidence + 1 : Math.max(0, evidence - 1);
    if (evidence >= EVIDENCE) {
      change(!stiff, step);
    }
  }

  /** From the rates at a step's end and at its last stage, which is at the same x. */
  private double fastestRate(Equations system, double x, double[] y) {
    system.rates(x, y, rates);
    double change = 0;
    double distance = 0;
    for (int i = 0; i < states; i++) {
      distance += weights[i] * Math.abs(y[i] - out[3 * size + i]);
      change += weights[i] * Math.abs(rates[i] - out[3 * size + states + i]);
    }
    return distance > 0 ? change / distance : 0;
  }

  private void change(boolean toImplicit, double step) {
    stiff = toImplicit;
    lastExplicitStep = step;
    evidence = 0;
  }
}
