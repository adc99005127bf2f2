package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Penalty;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What some curves say of the shared values once their own unknowns are eliminated: the Schur
 * complement of the normal equations, in units of chi-square. Its size does not grow with theirs.
 */
@Internal
public final class Schur implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A column with less than this share of its length left is a blend of those before it. */
  private static final double INDEPENDENT = 1e-10;

  private final Map<List<SharedValues.Slot>, Cell> cells = new LinkedHashMap<>();
  private double cost;
  private double scaledRss;
  private double scaledFreedom;
  private long used;
  private long leftOut;
  private boolean anyAbsolute;

  /** The sums of the curves that depend on the same values. {@code reach} is before elimination. */
  record Cell(double[] curvature, double[] gradient, double[] reach) implements Serializable {
    Cell(int size) {
      this(new double[size * size], new double[size], new double[size]);
    }
  }

  /** Takes a curve in. One that is junk adds only a constant to the cost. */
  public void add(
      Member member,
      int[] indices,
      List<SharedValues.Slot> slots,
      Profile profile,
      Penalty prior,
      Tolerance tolerance) {
    Member.Slopes slopes = tolerance.keeps(profile) ? member.slopes(profile, prior, indices) : null;
    if (slopes == null
        || !Stream.of(slopes.shared()).allMatch(column -> Double.isFinite(Sums.squares(column)))) {
      cost += tolerance.cap(profile);
      leftOut++;
      return;
    }
    double weight = 1 / tolerance.unit(profile.absolute());
    Cell cell = cells.computeIfAbsent(slots, unused -> new Cell(slots.size()));
    double[][] shared = slopes.shared();
    for (int a = 0; a < shared.length; a++) {
      cell.reach[a] += weight * Sums.squares(shared[a]);
    }
    int rank = eliminate(slopes);
    for (int a = 0; a < shared.length; a++) {
      cell.gradient[a] += weight * Sums.dot(shared[a], slopes.residuals(), shared[a].length);
      for (int b = 0; b < shared.length; b++) {
        cell.curvature[a * shared.length + b] +=
            weight * Sums.dot(shared[a], shared[b], shared[a].length);
      }
    }
    cost += weight * profile.cost();
    used++;
    anyAbsolute |= profile.absolute();
    if (!profile.absolute()) {
      scaledRss += profile.cost();
      scaledFreedom += profile.freedom() + slopes.own().length - rank + prior.size();
    }
  }

  /** Adds other sums. The last digits depend on the order. */
  public void add(Schur other) {
    other.cells.forEach(
        (slots, theirs) -> {
          Cell ours = cells.computeIfAbsent(slots, unused -> new Cell(slots.size()));
          Arrays.setAll(ours.curvature, i -> ours.curvature[i] + theirs.curvature[i]);
          Arrays.setAll(ours.gradient, i -> ours.gradient[i] + theirs.gradient[i]);
          Arrays.setAll(ours.reach, i -> ours.reach[i] + theirs.reach[i]);
        });
    cost += other.cost;
    scaledRss += other.scaledRss;
    scaledFreedom += other.scaledFreedom;
    used += other.used;
    leftOut += other.leftOut;
    anyAbsolute |= other.anyAbsolute;
  }

  Map<List<SharedValues.Slot>, Cell> cells() {
    return cells;
  }

  double cost() {
    return cost;
  }

  long used() {
    return used;
  }

  long leftOut() {
    return leftOut;
  }

  /** The noise's variance from all the curves, where none has a trusted sigma; else empty. */
  OptionalDouble pooledVariance(int sharedUnknowns) {
    double freedom = scaledFreedom - sharedUnknowns;
    return anyAbsolute
        ? OptionalDouble.empty()
        : OptionalDouble.of(freedom >= 0.5 ? scaledRss / freedom : Double.NaN);
  }

  /** Projects the own columns out of the rest and the residuals, in place. Returns their rank. */
  static int eliminate(Member.Slopes slopes) {
    double[][] own = slopes.own();
    double[] lengths = Stream.of(own).mapToDouble(Sums::squares).toArray();
    int rank = 0;
    for (int k = 0; k < own.length; k++) {
      double left = Sums.squares(own[k]);
      if (left > INDEPENDENT * INDEPENDENT * lengths[k] && Double.isFinite(left)) {
        rank++;
        for (int later = k + 1; later < own.length; later++) {
          remove(own[k], left, own[later]);
        }
        remove(own[k], left, slopes.residuals());
        for (double[] column : slopes.shared()) {
          remove(own[k], left, column);
        }
      }
    }
    return rank;
  }

  private static void remove(double[] axis, double squaredLength, double[] column) {
    double share = Sums.dot(axis, column, axis.length) / squaredLength;
    for (int i = 0; i < axis.length; i++) {
      column[i] -= share * axis[i];
    }
  }
}
