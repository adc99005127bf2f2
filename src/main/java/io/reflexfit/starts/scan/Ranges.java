package io.reflexfit.starts.scan;

import io.reflexfit.problem.Parameter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Gives each shape of a facet the range worth scanning, where its bounds leave that open. */
record Ranges(Angles angles) {
  private static final double SAME = 1e-3;

  /** An open range that is this many times longer than the data resolve has no end of its own. */
  private static final double ENDLESS = 4;

  private static final double REPEAT_STEP = 0.15;
  private static final double LONGEST_REPEAT = 40;

  /**
   * A shape's arc.
   *
   * @param periodic whether the arc is two repeats of a shape that goes on repeating
   */
  record Range(Arc arc, boolean periodic) {}

  /** The range of shape k. Each context gives the other unknowns values. */
  Range of(int k, List<double[]> contexts) {
    Landscape landscape = angles.landscape();
    Ruler ruler = new Ruler(angles);
    double[] knots = unmirrored(k, Knots.of(landscape, k), contexts);
    if (knots.length < 2) {
      return new Range(
          new Arc(new double[] {contexts.get(0)[k], contexts.get(0)[k]}, new double[1]), false);
    }
    Arc arc = ruler.measure(k, knots, contexts);
    Parameter bounds = landscape.parameter(k);
    double most = landscape.scales().resolvable();
    boolean unbounded = Double.isInfinite(bounds.max() - bounds.min());
    if (arc.length() > ENDLESS * most && (unbounded || landscape.allows(k, 0))) {
      Optional<Arc> repeats =
          unbounded ? repeats(k, contexts, Math.min(LONGEST_REPEAT, most / 2)) : Optional.empty();
      if (repeats.isPresent()) {
        return new Range(repeats.get(), true);
      }
      boolean inwards = quickensInwards(arc) && landscape.allows(k, 0);
      Arc rough = resolvable(arc, bounds, inwards, ENDLESS * most, true).trimmed();
      return new Range(
          resolvable(ruler.refine(k, rough, contexts), bounds, inwards, most, false).trimmed(),
          false);
    }
    return new Range(ruler.refine(k, arc.trimmed(), contexts), false);
  }

  /** Drops the sign that the start lacks, if it only mirrors the other, as a width's does. */
  private double[] unmirrored(int k, double[] knots, List<double[]> contexts) {
    double reach = knots.length == 0 ? 0 : Math.min(-knots[0], knots[knots.length - 1]);
    if (reach <= 0) {
      return knots;
    }
    double sign = angles.landscape().start()[k] < 0 ? -1 : 1;
    List<double[]> these = new ArrayList<>();
    List<double[]> mirrored = new ArrayList<>();
    for (double[] context : contexts) {
      for (double share : new double[] {0.37, 0.83}) {
        double value = share * Math.min(reach, Math.abs(context[k]));
        these.add(Landscape.with(context, k, value));
        mirrored.add(Landscape.with(context, k, -value));
        these.add(Landscape.with(context, k, value));
        mirrored.add(Landscape.with(context, k, value / 2));
      }
    }
    double[] seen = angles.between(these, mirrored);
    boolean matters = false;
    for (int i = 0; i < seen.length; i += 2) {
      if (!(seen[i] < SAME) && !Double.isNaN(seen[i + 1])) {
        return knots;
      }
      matters |= seen[i + 1] > 50 * SAME;
    }
    // The kept side must reach as far as the dropped one, and a bounded amplitude tells signs
    // apart.
    boolean covers =
        sign * (knots[0] + knots[knots.length - 1]) >= -1e-9 * reach
            || Double.isInfinite(
                sign > 0
                    ? angles.landscape().parameter(k).max()
                    : angles.landscape().parameter(k).min());
    return matters && covers && angles.ignoresSigns()
        ? DoubleStream.of(knots).filter(value -> sign * value > 0).toArray()
        : knots;
  }

  /** Two of the longest period after which the facet comes back, if it does in every context. */
  private Optional<Arc> repeats(int k, List<double[]> contexts, double longest) {
    double period = 0;
    double length = 0;
    for (double[] context : contexts) {
      double step = step(k, context);
      int count = (int) (longest / REPEAT_STEP);
      if (Double.isNaN(step)) {
        continue;
      }
      List<double[]> along =
          IntStream.rangeClosed(1, count)
              .mapToObj(i -> Landscape.with(context, k, context[k] + i * step))
              .toList();
      double[] seen = angles.between(Collections.nCopies(count, context), along);
      int back = 0;
      while (back < count && !(seen[back] > 4 * REPEAT_STEP)) {
        back++;
      }
      while (back < count && !(seen[back] < REPEAT_STEP)) {
        back++;
      }
      double twice = context[k] + 2 * (back + 1.5) * step;
      if (back < count
          && angles.between(List.of(context), List.of(Landscape.with(context, k, twice)))[0]
              < 4 * REPEAT_STEP) {
        period = Math.max(period, (back + 1) * Math.abs(step));
        length = Math.max(length, (back + 1) * REPEAT_STEP);
      }
    }
    Parameter bounds = angles.landscape().parameter(k);
    // Angles cannot tell a column from its negative, so what seems a period may be half of one.
    double from =
        Math.max(bounds.min(), Math.min(bounds.max() - 2 * period, contexts.get(0)[k] - period));
    return period > 0
        ? Optional.of(new Arc(new double[] {from, from + 2 * period}, new double[] {2 * length}))
        : Optional.empty();
  }

  /** A change, away from any bound, that turns the facet by about {@link #REPEAT_STEP}; or NaN. */
  private double step(int k, double[] context) {
    double step = SAME * angles.landscape().scales().spacing();
    step *= Double.isInfinite(angles.landscape().parameter(k).max()) ? 1 : -1;
    for (int round = 0; round < 16; round++) {
      double angle =
          angles
              .between(List.of(context), List.of(Landscape.with(context, k, context[k] + step)))[0];
      if (Math.abs(angle / REPEAT_STEP - 1) < 0.2) {
        return step;
      }
      step *= angle < 0.5 ? Math.min(1000, REPEAT_STEP / angle) : 0.03;
    }
    return Double.NaN;
  }

  /**
   * Whether doubling the shape mostly turns the facet more the nearer to 0 it is, as a period does.
   */
  private static boolean quickensInwards(Arc arc) {
    double[] knots = arc.knots();
    int votes = 0;
    for (int i = 1; i < arc.lengths().length; i++) {
      if (knots[i - 1] * knots[i + 1] > 0 && Math.min(arc.lengths()[i - 1], arc.lengths()[i]) > 1) {
        double before = arc.lengths()[i - 1] / Math.abs(Math.log(knots[i] / knots[i - 1]));
        double after = arc.lengths()[i] / Math.abs(Math.log(knots[i + 1] / knots[i]));
        votes += before > after == knots[i] > 0 ? 1 : -1;
      }
    }
    return votes > 0;
  }

  /**
   * Cuts an endless arc off where the points no longer resolve it: outwards from 0 for a frequency,
   * and inwards for a period. A rough cut keeps the whole interval that crosses that limit.
   */
  private static Arc resolvable(
      Arc arc, Parameter bounds, boolean inwards, double most, boolean rough) {
    double[] knots = arc.knots().clone();
    double[] lengths = arc.lengths().clone();
    for (int sign : new int[] {-1, 1}) {
      boolean rising = (sign > 0) != inwards;
      double left =
          inwards || Double.isInfinite(sign > 0 ? bounds.max() : bounds.min())
              ? most
              : Double.POSITIVE_INFINITY;
      for (int j = 0; j < lengths.length; j++) {
        int i = rising ? j : lengths.length - 1 - j;
        if (Math.max(sign * arc.knots()[i], sign * arc.knots()[i + 1]) > 0) {
          double kept = left <= 0 ? 0 : rough ? lengths[i] : Math.min(left, lengths[i]);
          if (kept > 0 && kept < lengths[i]) {
            int far = rising ? i + 1 : i;
            knots[far] = Knots.between(knots[rising ? i : i + 1], knots[far], kept / lengths[i]);
          }
          lengths[i] = kept;
          left -= kept;
        }
      }
    }
    return new Arc(knots, lengths);
  }
}
