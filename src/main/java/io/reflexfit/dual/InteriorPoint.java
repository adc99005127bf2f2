package io.reflexfit.dual;

import io.reflexfit.Internal;
import java.util.Arrays;

/**
 * Reaches the nonsmooth optimum by Mehrotra's interior-point method, and proves it by the duality
 * gap. Each residual is split as r = over − under, two parts that are not negative.
 */
@Internal
public final class InteriorPoint {
  private static final int MAX_ITERATIONS = 200;
  private static final double SHARE_OF_ROOM = 0.995;

  /** The bound divides any imbalance by alpha, so each solve is refined. */
  private static final int PASSES = 3;

  /** Residuals are differences of numbers as large as y, so no gap can be proved below this. */
  private static final double ROUNDING = 100 * Math.ulp(1.0);

  private final Equation equation;
  private final int points;
  private final double[] z;
  private final double[] multipliers;

  /** The parts of the residuals, every "over" and then every "under", and their dual slacks. */
  private final double[] parts;

  private final double[] slacks;

  private record Move(double[] z, double[] multipliers, double[] parts, double[] slacks) {}

  private InteriorPoint(Equation equation, double[] start) {
    this.equation = equation;
    points = equation.points();
    z = start.clone();
    multipliers = new double[points];
    parts = new double[2 * points];
    slacks = new double[2 * points];
    double[] residuals = equation.residuals(z);
    double margin = Arrays.stream(equation.y()).map(Math::abs).average().orElseThrow();
    for (int j = 0; j < parts.length; j++) {
      parts[j] = Math.max(0, sign(j) * residuals[j % points]) + margin;
      slacks[j] = equation.step() * (1 + 2 * parts[j]);
    }
  }

  /** Solves from z = 0, to a gap of {@code tolerance} times the objective. */
  public static Estimate solve(Equation equation, double tolerance) {
    return new InteriorPoint(equation, new double[equation.spectrum().rank()]).run(tolerance, 0);
  }

  /** Goes on from where another method stopped. */
  public static Estimate finish(Estimate rough, double tolerance) {
    return new InteriorPoint(rough.equation(), rough.coordinates())
        .run(tolerance, rough.iterations());
  }

  private Estimate run(double tolerance, int earlierIterations) {
    double floor = ROUNDING * equation.step() * Arrays.stream(equation.y()).map(Math::abs).sum();
    double[] best = z.clone();
    double least = equation.objective(z);
    double bound = 0;
    int iteration = 0;
    boolean proved = least <= floor;
    while (!proved && iteration < MAX_ITERATIONS) {
      iteration++;
      advance();
      double objective = equation.objective(z);
      if (!Double.isFinite(objective)) {
        break;
      }
      if (objective < least) {
        least = objective;
        best = z.clone();
      }
      bound = Math.max(bound, equation.lowerBound(multipliers));
      proved = least - bound <= tolerance * least + floor;
    }
    return new Estimate(equation, best, least, bound, earlierIterations + iteration, proved);
  }

  private void advance() {
    double[] weights = new double[points];
    Arrays.setAll(weights, i -> 1 / (compliance(i) + compliance(points + i)));
    Ridge ridge = new Ridge(equation.spectrum().rows(), weights, 2 * equation.alpha());
    double[] wanted = new double[parts.length];
    Arrays.setAll(wanted, j -> -parts[j] * slacks[j]);
    Move predictor = newtonMove(ridge, weights, wanted);

    double now = complementarity(predictor, 0);
    double centre = now * Math.pow(complementarity(predictor, room(predictor)) / now, 3);
    for (int j = 0; j < wanted.length; j++) {
      wanted[j] += centre - predictor.parts[j] * predictor.slacks[j];
    }
    Move move = newtonMove(ridge, weights, wanted);
    double length = SHARE_OF_ROOM * room(move);
    add(z, length, move.z);
    add(multipliers, length, move.multipliers);
    add(parts, length, move.parts);
    add(slacks, length, move.slacks);
  }

  /** Newton's move on the optimality conditions, with these changes in each part × slack. */
  private Move newtonMove(Ridge ridge, double[] weights, double[] wanted) {
    double[] mismatch = equation.residuals(z);
    for (int j = 0; j < parts.length; j++) {
      mismatch[j % points] -= sign(j) * (parts[j] + wanted[j] / stiffness(j));
    }
    Move move =
        new Move(
            new double[z.length],
            new double[points],
            new double[parts.length],
            new double[parts.length]);
    Arrays.setAll(move.multipliers, i -> weights[i] * mismatch[i]);
    for (int pass = 0; pass < PASSES; pass++) {
      balance(ridge, weights, move);
    }
    for (int j = 0; j < parts.length; j++) {
      double push = sign(j) * move.multipliers[j % points];
      move.parts[j] = (wanted[j] + parts[j] * push) / stiffness(j);
      move.slacks[j] = 2 * equation.step() * move.parts[j] - push;
    }
    return move;
  }

  /** Corrects a move so that after it 2·alpha·z + Bᵀ·multipliers = 0. */
  private void balance(Ridge ridge, double[] weights, Move move) {
    double[][] rows = equation.spectrum().rows();
    double[] moved = multipliers.clone();
    add(moved, 1, move.multipliers);
    double[] imbalance = Equation.combine(rows, moved);
    add(imbalance, 2 * equation.alpha(), z);
    add(imbalance, 2 * equation.alpha(), move.z);
    double[] correction = ridge.divide(imbalance);
    add(move.z, -1, correction);
    for (int i = 0; i < points; i++) {
      move.multipliers[i] -= weights[i] * Equation.dot(rows[i], correction);
    }
  }

  /**
   * The largest share of a move, up to all of it, that keeps parts and slacks from going below 0.
   */
  private double room(Move move) {
    double overshoot = 1;
    for (int j = 0; j < parts.length; j++) {
      overshoot =
          Math.max(overshoot, Math.max(-move.parts[j] / parts[j], -move.slacks[j] / slacks[j]));
    }
    return 1 / overshoot;
  }

  private double complementarity(Move move, double length) {
    double sum = 0;
    for (int j = 0; j < parts.length; j++) {
      sum += (parts[j] + length * move.parts[j]) * (slacks[j] + length * move.slacks[j]);
    }
    return sum / parts.length;
  }

  private double stiffness(int part) {
    return slacks[part] + 2 * equation.step() * parts[part];
  }

  private double compliance(int part) {
    return parts[part] / stiffness(part);
  }

  private int sign(int part) {
    return part < points ? 1 : -1;
  }

  private static void add(double[] values, double factor, double[] change) {
    Arrays.setAll(values, k -> values[k] + factor * change[k]);
  }
}
