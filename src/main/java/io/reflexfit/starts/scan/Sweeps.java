package io.reflexfit.starts.scan;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/** Scans some shapes of a fit while the others keep their values, and makes starts of the dips. */
final class Sweeps {
  private static final int MOST_STEP_NODES = 1024;
  private static final int FINE_NODES = 32;

  private final Projection projection;
  private final Landscape landscape;
  private final Structure structure;
  private final Grids grids;
  private final RisingOrder order;
  private final long allowance;
  private double[] target;

  /** No grid gets more points than {@code allowance}. */
  Sweeps(Projection projection, Grids grids, RisingOrder order, long allowance) {
    this.projection = projection;
    this.grids = grids;
    this.order = order;
    this.allowance = allowance;
    landscape = projection.landscape();
    structure = projection.structure();
    target = landscape.data();
  }

  /** From now on, scans data whose outliers from this fit are drawn in, as a robust loss has it. */
  void soften(double[] unknowns) {
    target = landscape.predict(unknowns);
    for (int i = 0; i < target.length; i++) {
      target[i] -= landscape.objective().loss().soften(target[i] - landscape.data()[i]);
    }
  }

  Grid grid(double[] unknowns, BitSet axes, BitSet idle) {
    return grids.of(projection, axes, columns(axes, idle), unknowns, allowance);
  }

  Prospect look(double[] unknowns, BitSet axes, BitSet idle) {
    return look(unknowns, axes, idle, grid(unknowns, axes, idle));
  }

  /** Looks between all the points near a shape that has no slope, such as the place of a step. */
  Prospect lookClosely(double[] unknowns, int k) {
    Grid rough = grid(unknowns, Bits.of(k), new BitSet());
    if (rough.arcs().isEmpty()) {
      return look(unknowns, Bits.of(k), new BitSet(), rough);
    }
    DoubleStream.Builder nodes = DoubleStream.builder();
    DoubleStream.of(rough.arcs().get(0).nodes(Math.min(MOST_STEP_NODES, 4 * target.length)))
        .forEach(nodes);
    for (double[] input : landscape.inputs()) {
      double[] x = DataScales.distinct(input);
      int near = Math.abs(Arrays.binarySearch(x, unknowns[k]));
      for (int i = Math.max(1, near - MOST_STEP_NODES / 2);
          i < Math.min(x.length, near + MOST_STEP_NODES / 2);
          i++) {
        nodes.add(landscape.clamp(k, (x[i - 1] + x[i]) / 2));
      }
    }
    Grid.Row row =
        new Grid.Row(new double[1], new double[1], DataScales.distinct(nodes.build().toArray()));
    return look(
        unknowns,
        Bits.of(k),
        new BitSet(),
        new Grid(
            rough.axes(), rough.pivot(), List.of(), rough.arcs(), List.of(row), rough.coverage()));
  }

  /**
   * Looks at a fine grid around two shapes that have no slope, such as a box's middle and width.
   */
  Prospect lookAround(double[] unknowns, int one, int other, double radians) {
    Grid first = grid(unknowns, Bits.of(one), new BitSet());
    Grid second = grid(unknowns, Bits.of(other), new BitSet());
    if (first.arcs().isEmpty() || second.arcs().isEmpty()) {
      return lookClosely(unknowns, one);
    }
    double[] inner = first.arcs().get(0).around(unknowns[one], radians, FINE_NODES);
    double[] outer = second.arcs().get(0).around(unknowns[other], radians, FINE_NODES);
    double[] reach = {0, outer[1] - outer[0]};
    List<Grid.Row> rows =
        DoubleStream.of(outer)
            .mapToObj(value -> new Grid.Row(new double[] {0, value}, reach, inner))
            .toList();
    return look(
        unknowns,
        Bits.of(one, other),
        new BitSet(),
        new Grid(
            new int[] {one, other}, unknowns, List.of(), List.of(), rows, Grid.Coverage.WHOLE));
  }

  /**
   * The background is the fit's whole Jacobian, not its columns alone, so that a neighbouring term
   * may give way to the new one.
   */
  private Prospect look(double[] unknowns, BitSet axes, BitSet idle, Grid grid) {
    BitSet columns = columns(axes, idle);
    double[] context = unknowns.clone();
    axes.stream().forEach(k -> context[k] = grid.pivot()[k]);
    columns.stream().forEach(k -> context[k] = landscape.clamp(k, 0));
    boolean movesBase = structure.inBase().intersects(axes);
    // The base's other terms are best seen where they are, which may depend on the axes.
    double[] seen = context.clone();
    if (movesBase) {
      axes.stream().forEach(k -> seen[k] = unknowns[k]);
    }
    double[][] effects =
        landscape.effects(
            seen,
            Bits.minus(Bits.either(landscape.free(), structure.amplitudes()), axes),
            structure.amplitudes());
    Basis background = new Basis();
    BitSet others = Bits.minus(Bits.minus(landscape.free(), idle), Bits.either(axes, columns));
    for (int k : Bits.list(others)) {
      if (structure.amplitudes().get(k) || !landscape.onBound(k, unknowns[k])) {
        background.add(effects[k]);
      }
    }
    double[] wanted =
        movesBase ? target.clone() : Basis.difference(target, landscape.predict(seen));
    for (int k : Bits.list(movesBase ? Bits.both(structure.amplitudes(), idle) : columns)) {
      if (seen[k] != 0) {
        Basis.addTo(wanted, movesBase ? -seen[k] : seen[k], effects[k]);
      }
    }
    Misfits misfits =
        new Misfits(grids.facet(projection, axes, columns, grid.quadratures()), background, wanted);
    List<Dips.Dip> dips =
        Dips.of(grid, misfits, landscape, context, order.among(Bits.of(grid.axes())));
    return new Prospect(axes, idle, grid, dips, misfits.total());
  }

  private BitSet columns(BitSet axes, BitSet idle) {
    return Bits.minus(structure.movedBy(axes), idle);
  }

  /** A start at a dip, with its amplitudes fitted and, if that helps, the other shapes moved. */
  double[] start(Prospect prospect, Dips.Dip dip) {
    BitSet amplitudes = Bits.minus(structure.amplitudes(), prospect.idle());
    double[] fitted = projection.solve(dip.unknowns(), amplitudes, target);
    BitSet others = Bits.minus(Bits.minus(landscape.free(), prospect.idle()), prospect.axes());
    if (others.equals(amplitudes)) {
      return fitted;
    }
    double[] moved = projection.step(fitted, others, target);
    // A column whose amplitude is stuck at 0 would give a descent nothing to move.
    boolean stuck =
        columns(prospect.axes(), prospect.idle()).stream().anyMatch(k -> fitted[k] == 0);
    double cost = landscape.cost(moved);
    return Double.isFinite(cost) && (stuck || cost < landscape.cost(fitted)) ? moved : fitted;
  }
}
