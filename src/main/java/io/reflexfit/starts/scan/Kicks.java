package io.reflexfit.starts.scan;

import io.reflexfit.problem.Parameter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.DoubleStream;

/** Starts near a good fit that no scan of one block would reach. */
record Kicks(Projection projection, Sweeps sweeps) {
  private static final double SIGMAS = 4;

  /** A kick that moves the curve by less than this share of its block stays in the valley. */
  private static final double LOOSE = 0.3;

  /** With so few shapes all are kicked, as a kink between two points makes valleys of its own. */
  private static final int FEW_SHAPES = 3;

  private static final double SPLIT_RADIANS = 0.25;
  private static final double SAME_COST = 1e-6;

  List<double[]> from(Landing best) {
    List<double[]> starts = new ArrayList<>();
    addKicked(best, starts);
    List<Structure.Block> blocks = projection.structure().blocks();
    List<int[]> axes =
        blocks.size() < 2
            ? List.of()
            : blocks.stream().map(block -> fastestFirst(block, best.unknowns())).toList();
    for (int i = 0; i < axes.size(); i++) {
      for (int j = 0; j < i; j++) {
        addSwapped(best, axes.get(i), axes.get(j), starts);
      }
    }
    return starts;
  }

  /** Starts in which a spare block shares the signal of a like one: beside it, or within it. */
  List<double[]> splitting(double[] without, Structure.Block spare) {
    Landscape landscape = projection.landscape();
    Precision precision = Precision.at(landscape, projection.structure(), without);
    int[] theirs = fastestFirst(spare, without);
    List<double[]> starts = new ArrayList<>();
    for (Structure.Block block : projection.structure().blocks()) {
      int[] own = fastestFirst(block, without);
      double size =
          block.amplitudes().stream()
              .mapToDouble(k -> Math.abs(without[k]) * precision.effect(k))
              .sum();
      for (int a = 0;
          !block.equals(spare) && own.length == theirs.length && a < Math.min(2, own.length);
          a++) {
        double[] split = without.clone();
        for (int b = 0; b < own.length; b++) {
          double apart = b == a ? SPLIT_RADIANS * size / precision.effect(own[b]) : 0;
          split[own[b]] = landscape.clamp(own[b], without[own[b]] - apart);
          split[theirs[b]] = landscape.clamp(theirs[b], without[own[b]] + apart);
        }
        if (DoubleStream.of(split).allMatch(Double::isFinite)) {
          starts.add(fitted(split));
        }
      }
    }
    return starts;
  }

  /** A shape on a bound goes to the other side, and a loose one a few errors each way. */
  private void addKicked(Landing best, List<double[]> starts) {
    Landscape landscape = projection.landscape();
    Structure structure = projection.structure();
    double[] unknowns = best.unknowns();
    Precision precision = Precision.at(landscape, structure, unknowns);
    double noise = Math.sqrt(landscape.unit(best.cost()));
    for (int k : Bits.list(structure.shapes())) {
      if (landscape.onBound(k, unknowns[k])) {
        starts.add(fitted(Landscape.with(unknowns, k, opposite(k, unknowns))));
        continue;
      }
      double kick = SIGMAS * noise * precision.error(k);
      double size = Math.sqrt(precision.leastExplainedWith(k));
      boolean loose =
          structure.shapes().cardinality() <= FEW_SHAPES
              || kick * precision.effect(k) > LOOSE * size;
      for (int side = -1; loose && Double.isFinite(kick) && side <= 1; side += 2) {
        starts.add(
            fitted(Landscape.with(unknowns, k, landscape.clamp(k, unknowns[k] + side * kick))));
      }
    }
  }

  private double opposite(int k, double[] unknowns) {
    Parameter bounds = projection.landscape().parameter(k);
    boolean low = unknowns[k] <= bounds.min();
    double other = low ? bounds.max() : bounds.min();
    if (Double.isFinite(other)) {
      return other;
    }
    List<Arc> arcs = sweeps.grid(unknowns, Bits.of(k), new BitSet()).arcs();
    return arcs.isEmpty() ? unknowns[k] : arcs.get(0).at(low ? 0.9 : 0.1);
  }

  private int[] fastestFirst(Structure.Block block, double[] unknowns) {
    BitSet own = projection.structure().own(block);
    return own.isEmpty() ? new int[0] : sweeps.grid(unknowns, own, new BitSet()).axes();
  }

  /** Unlike blocks may each have taken the other's signal. */
  private void addSwapped(Landing best, int[] one, int[] other, List<double[]> starts) {
    Landscape landscape = projection.landscape();
    double[] swapped = best.unknowns().clone();
    for (int a = 0; a < Math.min(one.length, other.length); a++) {
      if (a == 0
          && !(landscape.allows(one[a], swapped[other[a]])
              && landscape.allows(other[a], swapped[one[a]]))) {
        return;
      }
      swapped[one[a]] = landscape.clamp(one[a], best.unknowns()[other[a]]);
      swapped[other[a]] = landscape.clamp(other[a], best.unknowns()[one[a]]);
    }
    double[] start = fitted(swapped);
    if (Math.abs(landscape.cost(start) - best.cost()) > SAME_COST * best.cost()) {
      starts.add(start);
    }
  }

  private double[] fitted(double[] unknowns) {
    return projection.solve(
        unknowns, projection.structure().amplitudes(), projection.landscape().data());
  }
}
