package io.reflexfit.descent.damped;

import java.util.ArrayList;
import java.util.List;

/**
 * The stopping rule for noisy data of Mazurov, Elesin and Kadyrova (2009). Once progress is slow
 * the unknowns are fitting the noise, so the answer is the earliest iterate that was nearly as
 * good.
 */
final class RollBack {
  private static final double SLOW_GAIN = 0.01;
  private static final int SLOW_ITERATIONS = 3;
  private static final double NEARLY_AS_GOOD = 1.5;

  private final List<Position> iterates = new ArrayList<>();

  /** The iterate from which every later iteration has been slow. */
  private int slowFrom;

  void add(Position iterate) {
    if (!iterates.isEmpty() && iterate.cost() <= (1 - SLOW_GAIN) * cost(iterates.size() - 1)) {
      slowFrom = iterates.size();
    }
    iterates.add(iterate);
  }

  boolean hasSlowed() {
    return iterates.size() - 1 - slowFrom >= SLOW_ITERATIONS;
  }

  /** How many iterations lie between the answer and the last iterate. */
  int stepsBack() {
    int earliest = slowFrom;
    while (earliest > 0 && cost(earliest - 1) < NEARLY_AS_GOOD * cost(slowFrom)) {
      earliest--;
    }
    return Math.max(0, iterates.size() - 1 - earliest);
  }

  Position answer() {
    return iterates.get(iterates.size() - 1 - stepsBack());
  }

  private double cost(int iteration) {
    return iterates.get(iteration).cost();
  }
}
