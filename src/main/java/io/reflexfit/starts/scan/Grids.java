package io.reflexfit.starts.scan;

import io.reflexfit.numeric.Sums;
import io.reflexfit.problem.Separable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Makes the grids of a batch, and keeps them for as long as its curves have the same points. */
final class Grids {
  private static final int MOST_KEPT = 64;
  private static final double LIKE_WEIGHTS = 2;

  private final Facet.Mileage mileage;
  private final boolean waves;
  private final Map<Key, Grid> kept = new HashMap<>();
  private List<double[]> inputs = List.of();
  private double[] weights = {};

  /** All else that a grid depends on: the starts of its axes, the other shapes, the size of y. */
  private record Key(BitSet axes, BitSet columns, List<Double> values) {}

  /** For a model whose valleys may be {@code waves}, which no sweep of one shape would find. */
  Grids(Facet.Mileage mileage, boolean waves) {
    this.mileage = mileage;
    this.waves = waves;
  }

  Facet facet(Projection on, BitSet axes, BitSet columns, List<Facet.Quadrature> quadratures) {
    return new Facet(
        on.landscape(),
        on.structure(),
        columns,
        on.structure().inBase().intersects(axes),
        quadratures,
        mileage);
  }

  /** The grid over some shapes, which move these columns. The other unknowns are as given. */
  Grid of(Projection on, BitSet axes, BitSet columns, double[] unknowns, long allowance) {
    Landscape landscape = on.landscape();
    if (!hasSamePoints(landscape) || kept.size() > MOST_KEPT) {
      kept.clear();
      inputs = landscape.inputs();
      weights = landscape.objective().whitening().weights();
    }
    double[] from = unknowns.clone();
    axes.stream().forEach(k -> from[k] = landscape.start()[k]);
    return kept.computeIfAbsent(
        key(on, axes, columns, from), key -> plan(on, axes, columns, from, allowance));
  }

  private static Key key(Projection on, BitSet axes, BitSet columns, double[] from) {
    Structure structure = on.structure();
    boolean movesBase = structure.inBase().intersects(axes);
    BitSet read = movesBase ? Bits.copy(structure.inBase()) : new BitSet();
    columns.stream().forEach(amplitude -> read.or(structure.column(amplitude)));
    List<Double> values = new ArrayList<>();
    for (int k = 0; k < from.length; k++) {
      values.add(read.get(k) || !on.landscape().free().get(k) ? from[k] : 0);
    }
    values.add(
        Math.floor(Math.getExponent(Sums.squares(on.landscape().data())) / (movesBase ? 2.0 : 16)));
    return new Key(Bits.copy(axes), Bits.copy(columns), values);
  }

  private boolean hasSamePoints(Landscape landscape) {
    List<double[]> others = landscape.inputs();
    double[] otherWeights = landscape.objective().whitening().weights();
    return others.size() == inputs.size()
        && IntStream.range(0, inputs.size())
            .allMatch(j -> Arrays.equals(inputs.get(j), others.get(j)))
        && IntStream.range(0, weights.length)
            .allMatch(
                i ->
                    Math.max(weights[i], otherWeights[i])
                        <= LIKE_WEIGHTS * Math.min(weights[i], otherWeights[i]));
  }

  private Grid plan(Projection on, BitSet axes, BitSet columns, double[] from, long allowance) {
    Landscape landscape = on.landscape();
    BitSet still =
        Bits.minus(on.structure().amplitudes(), on.structure().movedBy(on.structure().shapes()));
    double[][] effects = landscape.effects(from, still, still);
    List<double[]> fixed = still.stream().mapToObj(k -> effects[k]).toList();
    Angles angles = new Angles(facet(on, axes, columns, List.of()), fixed);
    double[] pivot = Pivot.find(angles, Bits.list(axes), from);
    List<Facet.Quadrature> quadratures = new ArrayList<>();
    BitSet gridded = Bits.copy(axes);
    for (int amplitude : Bits.list(columns)) {
      on.phases().quadrature(amplitude, landscape, pivot).ifPresent(quadratures::add);
    }
    quadratures.forEach(quadrature -> gridded.clear(quadrature.phase()));
    if (!quadratures.isEmpty()) {
      angles = new Angles(facet(on, axes, columns, quadratures), fixed);
    }
    // A model that only predicts is called once more for each column.
    boolean inLanes = landscape.objective().forward() instanceof Separable;
    long points = allowance / (inLanes ? 1 : 1 + columns.cardinality() + 2L * quadratures.size());
    return new GridPlan(angles, Bits.list(gridded), pivot)
        .grid(quadratures, Math.max(1, points), waves);
  }
}
