package io.reflexfit.joint;

import io.reflexfit.Internal;
import io.reflexfit.problem.Penalty;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** The {@link Evidence} of some curves for their shared values, with their cost and their count. */
@Internal
public final class Schur implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Curves that depend on the same values are summed together, so the size does not grow. */
  private final Map<List<SharedValues.Slot>, Evidence> cells = new LinkedHashMap<>();

  private double cost;
  private double scaledRss;
  private double scaledFreedom;
  private long used;
  private long leftOut;
  private boolean anyAbsolute;

  /** Takes a curve in. One that is junk adds only a constant to the cost. */
  public void add(
      Member member,
      int[] indices,
      List<SharedValues.Slot> slots,
      Profile profile,
      Penalty prior,
      Tolerance tolerance) {
    Linearisation fit =
        tolerance.keeps(profile) ? member.linearised(profile, prior, indices) : null;
    if (fit == null || !fit.isFinite()) {
      cost += tolerance.cap(profile);
      leftOut++;
      return;
    }
    double weight = 1 / tolerance.unit(profile.absolute());
    int rank = cell(slots).add(fit, weight);
    cost += weight * profile.cost();
    used++;
    anyAbsolute |= profile.absolute();
    if (!profile.absolute()) {
      scaledRss += profile.cost();
      scaledFreedom += profile.freedom() + fit.own().length - rank + prior.size();
    }
  }

  /** Adds other sums. The last digits depend on the order. */
  public void add(Schur other) {
    other.cells.forEach((slots, theirs) -> cell(slots).add(theirs));
    cost += other.cost;
    scaledRss += other.scaledRss;
    scaledFreedom += other.scaledFreedom;
    used += other.used;
    leftOut += other.leftOut;
    anyAbsolute |= other.anyAbsolute;
  }

  /** The evidence for all of a family's values. */
  Evidence of(SharedValues family) {
    Evidence total = new Evidence(family.slots().size());
    cells.forEach((slots, cell) -> total.add(cell, family.positions(slots)));
    return total;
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

  private Evidence cell(List<SharedValues.Slot> slots) {
    return cells.computeIfAbsent(slots, unused -> new Evidence(slots.size()));
  }
}
