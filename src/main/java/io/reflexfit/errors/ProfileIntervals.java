package io.reflexfit.errors;

import io.reflexfit.Internal;
import io.reflexfit.InvalidInputException;
import io.reflexfit.descent.Descent;
import io.reflexfit.problem.ModelFailure;
import io.reflexfit.problem.Objective;
import io.reflexfit.problem.Quantity;
import io.reflexfit.problem.ResidualTests;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Profile-likelihood intervals at one solution. A result is pulled aside by a stiff spring while
 * every unknown is free. Wherever that comes to rest is the best fit for the value that the result
 * has there, so one method serves parameters and derived results alike.
 */
@Internal
public final class ProfileIntervals {
  /**
   * The spring is this many times stiffer than a likelihood that rises to the limit in one move.
   */
  private static final double STIFFNESS = 30;

  /** An end is found when the root of its rise in cost is within this share of the limit's. */
  private static final double CLOSE = 1e-3;

  /** A move of under this share of the way so far is none. */
  private static final double STUCK = 1e-5;

  /** With an unknown this many times its size from the fit, rounding may feign any cost. */
  private static final double FARTHEST = 1e9;

  /** The first moves stay short, so that the descent keeps to its valley. */
  private static final int CAREFUL_MOVES = 8;

  private static final int MOST_MOVES = 60;

  /**
   * A point of a profile.
   *
   * @param way how far the result has moved, in the direction that is followed
   * @param height the root of the rise in cost, over that of the limit
   */
  private record Station(double[] point, double way, double height) {}

  private final Objective objective;
  private final Descent descent;
  private final List<int[]> ordered;
  private final Uncertainty errors;
  private final double[] best;
  private final double least;
  private final double deviate;
  private boolean foundBetter;

  /** The unknowns of each list in {@code ordered} stay in rising order. */
  public ProfileIntervals(
      Objective objective,
      double[] best,
      Uncertainty errors,
      double level,
      List<int[]> ordered,
      Descent descent) {
    this.objective = objective;
    this.best = best;
    this.errors = errors;
    this.ordered = ordered;
    this.descent = descent;
    least = objective.cost(best);
    deviate = Deviates.of(level, errors.noiseFreedom());
  }

  /**
   * Whether a profile met a fit that is better by a unit of chi-square, so that this one is no
   * best.
   */
  public boolean foundBetter() {
    return foundBetter;
  }

  /** The lower end for a side of -1, and the upper for 1. NaN if nothing bounds it. */
  public double end(Quantity result, int side) {
    double[] gradient = new double[objective.unknowns().size()];
    double value = result.evaluate(objective.whole(best), gradient);
    double error = Math.sqrt(errors.between(gradient, gradient));
    if (!(Double.isFinite(value) && Double.isFinite(deviate * errors.unit()))
        || (Double.isNaN(error) && !errors.isUndetermined(gradient))) {
      return Double.NaN;
    }
    if (errors.unit() * objective.pointCount() <= ResidualTests.rounding(objective)) {
      return value + side * deviate * error;
    }
    double size = value == 0 ? 1 : Math.abs(value);
    return new Side(result, side, value)
        .follow(error > 0 ? Math.min(deviate * error, 10 * size) : size);
  }

  /** Whether an unknown has gone very far in a direction that has no bound. */
  private boolean ranOff(double[] point) {
    for (int k = 0; k < point.length; k++) {
      double bound = point[k] > best[k] ? objective.upper(k) : objective.lower(k);
      if (Double.isInfinite(bound)
          && Math.abs(point[k] - best[k]) > FARTHEST * (Math.abs(best[k]) + objective.typical(k))) {
        return true;
      }
    }
    return false;
  }

  private final class Side {
    private final Quantity result;
    private final int side;
    private final double value;

    Side(Quantity result, int side, double value) {
      this.result = result;
      this.side = side;
      this.value = value;
    }

    /** Marches out from the inside, so that each descent starts in the right valley. */
    double follow(double firstMove) {
      Station inner = new Station(best, 0, 0);
      Station outer = null;
      double move = firstMove;
      for (int i = 0; i < MOST_MOVES; i++) {
        Station next = pulled(inner, move);
        if (next.height() < 1 && ranOff(next.point())) {
          break;
        }
        double gain = next.way() - inner.way();
        if (Math.abs(next.height() - 1) < CLOSE) {
          return at(next.way() / next.height());
        }
        if (!(next.height() < 1)) {
          if (move <= Math.max(CLOSE * inner.way(), STUCK * firstMove)) {
            // The cost jumps here, or the model ends.
            return atBounds(inner).orElse(at(inner.way()));
          }
          outer = gain > 0 ? next : new Station(best, inner.way() + move, next.height());
          move = between(inner, outer);
        } else if (gain > STUCK * Math.max(inner.way(), move)) {
          // An outer point that is met from nearby was not reached in another valley.
          outer = outer != null && outer.way() > (1 + CLOSE) * next.way() ? outer : null;
          double most =
              outer != null
                  ? 0.9 * (outer.way() - next.way())
                  : next.way() * (gain < move / 2 ? 0.5 : i < CAREFUL_MOVES ? 2 : 30);
          move = Math.max(CLOSE / 2 * next.way(), Math.min(most, onward(inner, next)));
          inner = next;
        } else if (move > firstMove + inner.way() && atBounds(next).isEmpty()) {
          move = inner.way();
        } else {
          return atBounds(next).orElse(Double.NaN);
        }
      }
      return outer == null ? Double.NaN : at(inner.way() + between(inner, outer));
    }

    private double at(double way) {
      return value + side * way;
    }

    /** How far beyond the later of two points their line meets the limit. */
    private double onward(Station earlier, Station later) {
      double slope = (later.height() - earlier.height()) / (later.way() - earlier.way());
      return slope > 0 ? (1 - later.height()) / slope : Double.POSITIVE_INFINITY;
    }

    private double between(Station inner, Station outer) {
      double share = (1 - inner.height()) / (outer.height() - inner.height());
      // A wall would make the secant creep.
      boolean straight = outer.height() < 2;
      return (outer.way() - inner.way())
          * (straight ? share : share > 0.25 ? Math.min(share, 0.5) : 0.25);
    }

    /** The result with the unknowns that have all but met their bounds put on them, if any have. */
    private OptionalDouble atBounds(Station station) {
      double[] point = station.point().clone();
      double[] gradient = new double[objective.unknowns().size()];
      result.evaluate(objective.whole(point), gradient);
      boolean bounded = false;
      for (int k = 0; k < point.length; k++) {
        double pull = side * gradient[objective.unknowns().free()[k]];
        double bound = pull > 0 ? objective.upper(k) : objective.lower(k);
        if (pull != 0
            && Double.isFinite(bound)
            && Math.abs(bound - point[k]) <= CLOSE * Math.abs(bound - best[k])) {
          point[k] = bound;
          bounded = true;
        }
      }
      double end = result.evaluate(objective.whole(point), new double[gradient.length]);
      return bounded || Spring.touches(ordered, objective.whole(point), objective.whole(best))
          ? OptionalDouble.of(Double.isFinite(end) ? end : Double.NaN)
          : OptionalDouble.empty();
    }

    private Station pulled(Station from, double move) {
      double limit = deviate * Math.sqrt(errors.unit());
      double weight = STIFFNESS * limit / Math.max(move, from.way() / 10);
      Objective sprung =
          new Spring(objective, result, value + side * (from.way() + move), weight)
              .keeping(ordered, objective.whole(best), STIFFNESS * STIFFNESS * limit)
              .objective(from.point());
      try {
        double[] point = descent.minimize(sprung, from.point()).point();
        double rise = objective.cost(point) - least;
        foundBetter |= rise < -errors.unit() && !ranOff(point);
        double reached =
            result.evaluate(objective.whole(point), new double[objective.unknowns().size()]);
        return new Station(point, side * (reached - value), Math.sqrt(Math.max(0, rise)) / limit);
      } catch (ModelFailure | InvalidInputException undefined) {
        // A profile tries values that no user foresaw.
        return from;
      }
    }
  }
}
