package io.reflexfit.starts.scan;

import static io.reflexfit.numeric.LaneKernels.WIDTH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;

/** The lowest places of the misfit over a grid, one for each valley. */
final class Dips {
  private static final int MOST_KEPT = 128;
  private static final int HALVINGS = 3;

  /** Points within so many steps of each other, on every axis, are neighbours on a grid. */
  private static final double ADJACENT = 1.6;

  private static final double APART = 3;
  private static final int FEWEST = 4;

  /**
   * One low place.
   *
   * @param unknowns the whole vector
   * @param reach the grid's step there, on each axis
   */
  record Dip(double[] unknowns, double[] reach, double misfit) {
    boolean isWithin(double steps, double[] other, int[] axes) {
      for (int a = 0; a < axes.length; a++) {
        if (Math.abs(unknowns[axes[a]] - other[axes[a]]) > steps * reach[a]) {
          return false;
        }
      }
      return true;
    }
  }

  private static final Comparator<Dip> LOWEST_FIRST = Comparator.comparingDouble(Dip::misfit);

  private final Grid grid;
  private final Misfits misfits;
  private final Landscape landscape;
  private final double[] context;
  private final Predicate<double[]> allowed;
  private final double[][] points = new double[WIDTH][];
  private final double[] values = new double[WIDTH];

  private Dips(
      Grid grid,
      Misfits misfits,
      Landscape landscape,
      double[] context,
      Predicate<double[]> allowed) {
    this.grid = grid;
    this.misfits = misfits;
    this.landscape = landscape;
    this.context = context;
    this.allowed = allowed;
    Arrays.setAll(points, lane -> context.clone());
  }

  /** Up to sixteen dips, the lowest first. The context gives the unknowns that are no axes. */
  static List<Dip> of(
      Grid grid,
      Misfits misfits,
      Landscape landscape,
      double[] context,
      Predicate<double[]> allowed) {
    Dips dips = new Dips(grid, misfits, landscape, context, allowed);
    if (grid.axes().length == 0) {
      misfits.at(dips.points, 1, dips.values);
      return List.of(new Dip(context, new double[0], dips.values[0]));
    }
    List<Dip> distinct = new ArrayList<>();
    for (Dip dip : dips.sharpened(dips.valleys(dips.lowestInRows()))) {
      if (distinct.stream().noneMatch(lower -> lower.isWithin(0.5, dip.unknowns(), grid.axes()))) {
        distinct.add(dip);
      }
    }
    return distinct;
  }

  private List<Dip> lowestInRows() {
    double[] all = misfitsOfAllPoints();
    PriorityQueue<Dip> kept = new PriorityQueue<>(LOWEST_FIRST.reversed());
    int first = 0;
    for (Grid.Row row : grid.rows()) {
      double[] inner = row.inner();
      for (int i = 0; i < inner.length; i++) {
        double misfit = all[first + i];
        boolean lowest =
            (i == 0 || misfit < all[first + i - 1])
                && (i + 1 == inner.length || misfit <= all[first + i + 1]);
        if (lowest
            && misfit
                < (kept.size() < MOST_KEPT ? Double.POSITIVE_INFINITY : kept.element().misfit())) {
          double[] reach = row.reach().clone();
          reach[0] = inner.length == 1 ? 0 : Math.min(gap(inner, i - 1), gap(inner, i));
          kept.add(new Dip(place(context.clone(), row, i), reach, misfit));
          if (kept.size() > MOST_KEPT) {
            kept.remove();
          }
        }
      }
      first += inner.length;
    }
    return kept.stream().sorted(LOWEST_FIRST).toList();
  }

  private static double gap(double[] nodes, int i) {
    return i < 0 || i + 1 >= nodes.length ? Double.POSITIVE_INFINITY : nodes[i + 1] - nodes[i];
  }

  private double[] misfitsOfAllPoints() {
    double[] all = new double[Math.toIntExact(grid.size())];
    int done = 0;
    int count = 0;
    for (Grid.Row row : grid.rows()) {
      for (int i = 0; i < row.inner().length; i++) {
        place(points[count++], row, i);
        if (count == WIDTH || done + count == all.length) {
          evaluate(count);
          System.arraycopy(values, 0, all, done, count);
          done += count;
          count = 0;
        }
      }
    }
    return all;
  }

  private double[] place(double[] point, Grid.Row row, int i) {
    for (int a = 0; a < grid.axes().length; a++) {
      point[grid.axes()[a]] =
          landscape.clamp(grid.axes()[a], a == 0 ? row.inner()[i] : row.outer()[a]);
    }
    return point;
  }

  private void evaluate(int count) {
    misfits.at(points, count, values);
    for (int lane = 0; lane < count; lane++) {
      values[lane] = allowed.test(points[lane]) ? values[lane] : Double.POSITIVE_INFINITY;
    }
  }

  /**
   * The dips with no lower neighbour and, if those are few, others that lie well away from them.
   */
  private List<Dip> valleys(List<Dip> sorted) {
    List<Dip> valleys = new ArrayList<>();
    for (int i = 0; i < sorted.size() && valleys.size() < WIDTH; i++) {
      if (standsApart(sorted.get(i), sorted.subList(0, i), ADJACENT)) {
        valleys.add(sorted.get(i));
      }
    }
    for (int i = 0; i < sorted.size() && valleys.size() < FEWEST; i++) {
      if (standsApart(sorted.get(i), valleys, APART)) {
        valleys.add(sorted.get(i));
      }
    }
    return valleys;
  }

  private boolean standsApart(Dip dip, List<Dip> others, double steps) {
    for (Dip other : others) {
      if (dip.isWithin(steps, other.unknowns(), grid.axes())
          && other.isWithin(2 * steps, dip.unknowns(), grid.axes())) {
        return false;
      }
    }
    return true;
  }

  /** A compass search from each dip, in a lane of its own, since a grid may miss a dip's floor. */
  private List<Dip> sharpened(List<Dip> rough) {
    List<Dip> dips = new ArrayList<>(rough);
    for (int halving = 1; halving <= HALVINGS && !dips.isEmpty(); halving++) {
      for (int move = 0; move < 2 * grid.axes().length; move++) {
        int k = grid.axes()[move / 2];
        for (int lane = 0; lane < dips.size(); lane++) {
          Dip dip = dips.get(lane);
          double step = Math.scalb(dip.reach()[move / 2], -halving) * (move % 2 == 0 ? 1 : -1);
          points[lane] =
              Landscape.with(dip.unknowns(), k, landscape.clamp(k, dip.unknowns()[k] + step));
        }
        evaluate(dips.size());
        for (int lane = 0; lane < dips.size(); lane++) {
          if (values[lane] < dips.get(lane).misfit()) {
            dips.set(lane, new Dip(points[lane], dips.get(lane).reach(), values[lane]));
          }
        }
      }
    }
    dips.sort(LOWEST_FIRST);
    return dips;
  }
}
