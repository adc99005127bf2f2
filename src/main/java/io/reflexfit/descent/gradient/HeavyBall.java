package io.reflexfit.descent.gradient;

import io.reflexfit.numeric.Sums;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Integrates μξ″ + γξ′ + ∇F = 0. The ball may climb, and so roll through a shallow minimum. When it
 * turns back instead, it is put at rest at the lowest point that it passed, which saves the long
 * swinging that little friction would bring.
 */
final class HeavyBall implements GradientDescent.Method {
  /** The squared time step over the mass. In the scaled units, a curvature is about 2. */
  private static final double FIRST_PULL = 0.25;

  private static final double GROWTH = 1.2;
  private static final int HALVINGS = 30;
  private static final int IDLE_SWINGS = 2;

  /** Once the cost has fallen to this share, the units and the mass are out of date. */
  private static final double STALE = 0.5;

  /** After this many steps they are too, and a ball that is still climbing gets as many again. */
  private static final int LONGEST_ROLL = 20;

  private static final double COST_ROUNDING = 1e-12;

  private final double friction;

  HeavyBall(double friction) {
    this.friction = friction;
  }

  private record Place(double[] offset, double[] gradient, double cost) {
    static Place at(ScaledObjective objective, double[] offset) {
      double[] gradient = new double[offset.length];
      return new Place(offset, gradient, objective.evaluate(offset, gradient));
    }
  }

  @Override
  public int round(ScaledObjective objective, int budget, double tolerance) {
    Place lowest = Place.at(objective, new double[objective.size()]);
    Ball ball = new Ball(objective, lowest);
    double costAtRest = lowest.cost();
    int idle = 0;
    int iterations = 0;
    while (iterations < budget && idle < IDLE_SWINGS) {
      iterations++;
      boolean rolled = Double.isFinite(lowest.cost()) && ball.roll();
      if (ball.place.cost() < lowest.cost() && rolled) {
        lowest = ball.place;
        if (iterations >= LONGEST_ROLL) {
          break;
        }
      } else if (!rolled || ball.isReturningTo(lowest) || iterations >= 2 * LONGEST_ROLL) {
        if (lowest.cost() < STALE || iterations >= LONGEST_ROLL) {
          break;
        }
        idle = costAtRest - lowest.cost() > tolerance * costAtRest ? 0 : idle + 1;
        costAtRest = lowest.cost();
        ball.restAt(lowest);
      }
    }
    return iterations;
  }

  private final class Ball {
    private final ScaledObjective objective;
    private final Mass mass;
    private Place place;
    private double[] velocity;
    private double pull = FIRST_PULL;

    Ball(ScaledObjective objective, Place place) {
      this.objective = objective;
      this.place = place;
      mass = new Mass(objective.curvature());
      velocity = new double[objective.size()];
    }

    void restAt(Place rest) {
      place = rest;
      velocity = new double[velocity.length];
    }

    /** Takes one time step, shortened until it resolves the curvature. False if there is none. */
    boolean roll() {
      double[] uphill =
          mass.acceleration(
              place.gradient(), IntStream.range(0, velocity.length).filter(this::isFree).toArray());
      double kept = 1 - friction;
      for (int halving = 0; halving < HALVINGS; halving++) {
        double[] move = new double[velocity.length];
        for (int k = 0; k < move.length; k++) {
          move[k] = isFree(k) ? kept * velocity[k] - pull * uphill[k] : 0;
        }
        double[] offset = stopAtBounds(move);
        if (Arrays.equals(offset, place.offset())) {
          return false;
        }
        Place next = Place.at(objective, offset);
        double slope = Sums.dot(move, place.gradient());
        double bend = Sums.dot(move, next.gradient()) - slope;
        double rise = next.cost() - place.cost() * (1 + COST_ROUNDING) - slope;
        if (pull * Math.max(bend, rise) <= mass.energy(move)) {
          place = next;
          velocity = move;
          pull *= GROWTH;
          return true;
        }
        pull /= 2;
        kept /= Math.sqrt(2);
      }
      return false;
    }

    private boolean isFree(int k) {
      return place.offset()[k] != boundAhead(k, -place.gradient()[k]);
    }

    private double boundAhead(int k, double direction) {
      return direction > 0 ? objective.upper(k) : objective.lower(k);
    }

    /** Cuts the move, in place, at the first bound that it meets, and returns where it ends. */
    private double[] stopAtBounds(double[] move) {
      double[] room = new double[move.length];
      Arrays.setAll(
          room, k -> move[k] == 0 ? 0 : (boundAhead(k, move[k]) - place.offset()[k]) / move[k]);
      double share = Arrays.stream(room).filter(r -> r > 0).reduce(1, Math::min);
      double[] offset = new double[move.length];
      for (int k = 0; k < move.length; k++) {
        move[k] *= room[k] > 0 ? share : 0;
        offset[k] = room[k] == share ? boundAhead(k, move[k]) : place.offset()[k] + move[k];
      }
      return offset;
    }

    boolean isReturningTo(Place lowest) {
      return Sums.dot(velocity, place.offset()) <= Sums.dot(velocity, lowest.offset());
    }
  }
}
